# In the adjacency model any shape shrinks to a single node in O(log n) rounds, whatever k is.
# Nothing is given here, so the runs also measure the O(log n) rounds of preprocessing.
version: 1
title: Shape reduction
algorithm: shape-reduction
seeds: 1..4
grids:
  - {families: [line, random-blob], n: [100, 300, 1000, 3000, 10_000, 30_000, 100_000]}
  - {families: [staircase, random-tree], n: 5000, k: {from: 4, to: 1024, times: 4}}
plots:
  - {x: n}
  - {x: k, where: {family: [staircase, random-tree]}}
  - {x: n, y: preprocessing, title: "Preprocessing: a leader, a chirality and a compass"}
