algorithm: leader-election
shape: {generate: {family: staircase, n: 12, k: 5}}
