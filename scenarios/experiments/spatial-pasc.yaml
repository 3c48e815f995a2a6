# Every node learns where it lies from a given one in O(log n) rounds, whatever k is.
version: 1
title: Spatial PASC
algorithm: spatial-pasc
given: [chirality, compass, leader]
families: [staircase, random-tree]
seeds: 1..3
grids:
  - {n: [100, 300, 1000, 3000, 10_000, 30_000, 100_000], k: 8}
  - {n: 20_000, k: {from: 4, to: 1024, times: 4}}
