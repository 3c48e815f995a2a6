# The pair behind the k log k lower bound, shrunk one segment at a time: 355 nodes, 24 rounds.
algorithm: script
shape:
  generate: {family: double-spiral, k: 12}
