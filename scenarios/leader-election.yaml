# 100 anonymous nodes single out one of themselves, with coins and one global circuit.
algorithm: leader-election
seed: 1
shape:
  generate: {family: random-blob, n: 100}
