# Given the incompressible nodes, a tree reaches its incompressible form in O(log n) rounds,
# whatever k is.
version: 1
title: Incompressible tree, flags given
algorithm: incompressible-tree
given: [chirality, compass, incompressible]
families: [spiral, random-tree]
seeds: 1..3
grids:
  - {n: [100, 300, 1000, 3000, 10_000, 30_000, 100_000], k: 8}
  - {n: 20_000, k: {from: 4, to: 128, times: 2}}
