algorithm: target-halving
shape: {path: E5 N3 W2}
target: {path: [e2, north 2, W]}
