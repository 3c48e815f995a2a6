# Why the segments must wait for each other: halving them all at once lifts the free end into the
# spiral around it. Ends in node-collision (exit 1). Without `script`, the run ends in the target.
#
#       o-o-o-o-o
#       |       |
#       o o-o-o o      23 is the corner at the right end of this short row
#       | |   | |
#       o o   o o      24
#       | |   | |
#       o-o   o o      25
#             | |
#     o-o-o-o-o o      30 29 28 27 26
#               |
#   o-o-o-o-o-o-o
algorithm: script
shape:
  generate: {family: double-spiral, k: 5}
script:
  - - {node: 23, op: {absorb: 3}}
    - {node: 26, op: {absorb: 1}}
    - {node: 27, op: {absorb: 2}}
    - {node: 29, op: {absorb: 2}}
