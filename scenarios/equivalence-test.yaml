# Is the target topologically equivalent to the tree? No: the tip of the hook starts east of the
# first node and would end in its column. With W1 for the target's last move the answer is true.
algorithm: equivalence-test
seed: 1
shape:
  path: E12 N6 W8
target:
  path: E4 N3 W4
