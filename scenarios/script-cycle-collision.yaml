# Only the bottom of a ring shrinks, so the ring cannot close. Ends in cycle-collision (exit 1).
algorithm: script
shape:
  grid: |
    ####
    #..#
    ####
script:
  - [{node: 7, op: {absorb: 0}}]
