# The whole preprocessing: a leader, then its chirality, then its compass.
algorithm: compass-alignment
seed: 1
shape:
  generate: {family: random-blob, n: 100}
