# The pair behind the log^2 n lower bound, shrunk one segment at a time: 455 nodes, 13 rounds.
algorithm: script
shape:
  generate: {family: double-spiral-long, k: 6}
