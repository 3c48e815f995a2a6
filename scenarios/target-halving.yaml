# A zigzag shrinks to its target while its tip stays beside the wall. If each segment halved its own
# surplus, the tip would run into the wall; halving every node's distance from its place cannot.
algorithm: target-halving
seed: 1
shape:
  path: S6 E12 N2 E11 N2 W22
target:
  path: S3 E3 N1 E2 N1 W4
