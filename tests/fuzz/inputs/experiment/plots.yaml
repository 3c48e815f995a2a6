scenario: comb.json
grids:
  - {n: [20, 30], k: 4}
  - {n: 30, k: {from: 4, to: 8, times: 2}}
title: Combs
plots:
  - {x: n, y: beeps, bound: n log n, x_scale: log}
  - {name: by-k, x: k, where: {n: 30}, bound: {incompressible-tree: k log n + log^2 n}}
