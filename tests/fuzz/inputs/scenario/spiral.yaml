algorithm: leader-election
shape: {generate: {family: spiral, n: 30, k: 6}}
