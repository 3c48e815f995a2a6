algorithm: leader-election
shape: {generate: {family: square, n: 16}}
