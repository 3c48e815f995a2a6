algorithm: pasc
shape: {generate: {family: line, n: 9}}
faults:
  - {kind: kill-agent, round: 40}
  - {kind: bit-flip, rate: 1e-3, field: leader}
