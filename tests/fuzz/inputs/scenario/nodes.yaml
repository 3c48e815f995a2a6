version: 1
algorithm: leader-election
model: adjacency
seed: 0x10
frames: random
given: [leader, incompressible]
max_rounds: 1e3
shape:
  nodes: [&a [0, 0], {at: [1, 0], compass: 2, chirality: -1}, [1, 1]]
  edges: [[0, 1], [1, 2]]
