# Every node learns on which side of the leader's column and row it lies. Holes do no harm.
algorithm: spatial-pasc
seed: 1
shape:
  grid: |
    ..##########....
    .####....####...
    ####......######
    ####......##..##
    .####....###..##
    ..##############
