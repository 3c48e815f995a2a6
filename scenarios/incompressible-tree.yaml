# A spiral loses every column and row that holds no turning point, and keeps its topology.
# Take `given` out, and the nodes first find those columns and rows themselves.
algorithm: incompressible-tree
seed: 1
given: [incompressible]
shape:
  path: E30 N14 W26 S11 E21 N8 W15 S5 E9
