algorithm: equivalence-test
shape: &s {grid: ["###", ".#."]}
target: *s
