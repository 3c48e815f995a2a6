algorithm: target-tree
shape: {generate: {family: random-pair, n: 40, k: 7, seed: 3}}
