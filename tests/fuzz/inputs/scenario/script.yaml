algorithm: script
on_collision: refuse
shape: {path: E2 N1 W2}
script:
  - [{node: 0, beeps: [0]}, {node: 1, sets: [0, 1, 2, 3, 1, 0, 6, 7]}]
  - [{node: 1, op: {grow: 1, handover: [0]}}]
  - [{node: 3, op: {absorb: 3}}, {node: 0, op: {grow: 2}}]
