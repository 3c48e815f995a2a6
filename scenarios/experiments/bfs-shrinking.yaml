# Any tree shrinks to a single node in O(k log n) rounds. A spiral is a hard case, since only its
# two ends can shrink; a random tree has many leaves that work at once.
version: 1
title: BFS shrinking
algorithm: bfs-shrinking
given: [chirality]
families: [spiral, random-tree]
seeds: 1..3
grids:
  - {n: [100, 300, 1000, 3000, 10_000, 30_000, 100_000], k: 8}
  - {n: 20_000, k: {from: 4, to: 128, times: 2}}
