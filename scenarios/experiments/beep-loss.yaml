# How often BFS shrinking still succeeds when beeps get lost, and what repeating every beep buys.
version: 1
title: Success under beep loss
algorithm: bfs-shrinking
shape:
  generate: {family: random-tree, n: 100, k: 8}
faults:
  - {kind: beep-loss}
max_rounds: 1500
fault_rates: [0, 0.00001, 0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3]
repeats: [1, 2, 3]
seeds: 1..30
plots:
  - {x: fault_rate, y: success}
