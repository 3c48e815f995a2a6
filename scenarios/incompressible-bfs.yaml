# A tree with few turning points is compressed first, so BFS shrinking has little left to do.
algorithm: incompressible-bfs
seed: 1
given: [incompressible]
shape:
  path: E30 N14 W26 S11 E21 N8 W15 S5 E9
