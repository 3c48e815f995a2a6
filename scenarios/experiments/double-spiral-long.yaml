# The pairs that need Ω(log² n) rounds of shrinking, under the schedule that halves one segment at a
# time. Nothing in them is random, and n follows from k.
version: 1
title: "Lower bound: the long double spiral"
algorithm: script
family: double-spiral-long
k: 4..14
plots:
  - {x: n}
