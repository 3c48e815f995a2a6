# The pairs that need Ω(k log k) rounds of shrinking, under the schedule that halves one segment at a
# time. Nothing in them is random, and n follows from k.
version: 1
title: "Lower bound: the double spiral"
algorithm: script
family: double-spiral
k: [4, 6, 8, 12, 16, 24, 32, 40, 48, 56, 64, 72, 80, 88]
plots:
  - {x: k, x_scale: linear, y_scale: linear}
