# One beep in a hundred is lost, but each is sent four times, and a node misses it only if it misses
# all four. With `repeat: 1` the run fails.
algorithm: bfs-shrinking
seed: 40
repeat: 4
shape:
  generate: {family: random-tree, n: 200, k: 50}
faults:
  - {kind: beep-loss, rate: 0.01}
