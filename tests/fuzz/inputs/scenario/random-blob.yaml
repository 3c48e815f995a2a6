algorithm: leader-election
shape: {generate: {family: random-blob, n: 20}}
