# A tree of 200 nodes, each with a random compass and chirality, shrinks to a single node.
algorithm: bfs-shrinking
seed: 40
shape:
  generate: {family: random-tree, n: 200, k: 50}
