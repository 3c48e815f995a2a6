algorithm: shape-reduction
shape: {file: sheet.csv}
