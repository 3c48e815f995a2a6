# Reduction to a target, on the same pairs: the paper's O(k log n + log² n) rounds against the
# O(log n) of target halving.
version: 1
algorithms: [target-tree, target-halving]
given: [chirality, compass, leader]
family: random-pair
seeds: 1..3
grids:
  - {n: [100, 300, 1000, 3000, 10_000, 30_000, 100_000], k: 8}
  - {n: 5000, k: {from: 4, to: 128, times: 2}}
plots:
  - {name: tree-by-n, title: Target tree, x: n, where: {algorithm: target-tree}}
  - {name: tree-by-k, title: Target tree, x: k, where: {algorithm: target-tree}}
  - {name: both-by-n, title: Target halving against target tree, x: n, y_scale: log}
  - {name: both-by-k, title: Target halving against target tree, x: k, y_scale: log}
