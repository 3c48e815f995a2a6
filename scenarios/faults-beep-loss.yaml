# One beep in a thousand is lost, and the run fails. `beepgrid minimize` on this file finds the one
# loss that is to blame; faults-repeated-beeps.yaml survives ten times as many.
algorithm: bfs-shrinking
seed: 40
shape:
  generate: {family: random-tree, n: 200, k: 50}
faults:
  - {kind: beep-loss, rate: 0.001}
