# If the incompressible nodes have to be found first, the incompressible form takes O(k log n) rounds.
version: 1
title: Incompressible tree, flags not given
algorithm: incompressible-tree
given: [chirality, compass, leader]
family: random-tree
seeds: 1..3
grids:
  - {n: [100, 300, 1000, 3000, 10_000, 30_000, 100_000], k: 8}
  - {n: 5000, k: {from: 4, to: 128, times: 2}}
