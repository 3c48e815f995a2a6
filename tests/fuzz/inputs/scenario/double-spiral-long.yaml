algorithm: leader-election
shape: {generate: {family: double-spiral-long, k: 4}}
