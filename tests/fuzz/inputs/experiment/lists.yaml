algorithms: [bfs-shrinking, incompressible-bfs]
shape:
  generate: {family: comb, n: [10, 20], k: 4}
seeds: 1..2
