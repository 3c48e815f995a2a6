# A tree finds out in O(k log n) rounds whether its target is topologically equivalent.
version: 1
title: Equivalence test
algorithm: equivalence-test
given: [chirality, compass, leader]
family: random-pair
seeds: 1..3
grids:
  - {n: [100, 300, 1000, 3000, 10_000, 30_000], k: 8}
  - {n: 2000, k: {from: 4, to: 128, times: 2}}
