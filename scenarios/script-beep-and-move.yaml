# A fixed schedule on a line of three nodes. Frames are aligned, so side 0 is east and side 1 north.
algorithm: script
shape: {path: E2}
script:
  # Node 1 wires its west side to its east side, so the beep of node 0 reaches node 2.
  - [{node: 0, beeps: [0]}, {node: 1, sets: [0, 1, 2, 3, 1, 0, 6, 7]}]
  # Node 1 grows node 3 to the north and hands it the edge to the east: node 2 rides along.
  - [{node: 1, op: {grow: 1, handover: [0]}}]
  # One round may mix growth and absorption.
  - [{node: 1, op: {absorb: 2}}, {node: 3, op: {grow: 0}}]
target:
  grid: |
    ###
    #..
