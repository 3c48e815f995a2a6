algorithm: script
shape: {generate: {family: double-spiral, k: 4}}
