# Given the incompressible nodes, compression and then BFS shrinking take O(log n + k log k) rounds.
version: 1
title: Incompressible tree, then BFS shrinking
algorithm: incompressible-bfs
given: [chirality, compass, incompressible]
families: [spiral, random-tree]
seeds: 1..3
grids:
  - {n: [100, 300, 1000, 3000, 10_000, 30_000, 100_000], k: 8}
  - {n: 20_000, k: {from: 4, to: 128, times: 2}}
