# In a square, the two lower nodes grow north together, but one of the growths fails. The other
# alone would tear the cycle, so the round is refused; the run goes on, and the second try works.
algorithm: script
on_collision: refuse
shape:
  nodes: [[0, 0], [1, 0], [0, 1], [1, 1]]
script:
  - [{node: 0, op: {grow: 1}}, {node: 1, op: {grow: 1}}]
  - [{node: 0, op: {grow: 1}}, {node: 1, op: {grow: 1}}]
faults:
  - {kind: operation-failure, round: 1, node: 1}
