# Nodes with random frames elect a leader and take over its sense of rotation.
algorithm: chirality-agreement
seed: 1
shape:
  generate: {family: random-blob, n: 100}
