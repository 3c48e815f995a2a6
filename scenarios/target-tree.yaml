# The paper's reduction to a target. No segment gets longer, but the gap between the two tips must
# widen from 1 edge to 10, so the tree grows before it shrinks.
algorithm: target-tree
seed: 1
shape:
  path: W10 S4 E21 N8 W10
target:
  path: W2 S2 E14 N4 W2
