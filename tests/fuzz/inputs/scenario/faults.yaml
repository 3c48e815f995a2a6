algorithm: script
shape: {path: E3}
script: [[{node: 0, beeps: [0]}], [{node: 3, op: {grow: 0}}], []]
faults:
  - {kind: beep-loss, rate: 0.5}
  - {kind: stuck-pin, round: 1, node: 1, pin: 2}
  - {kind: link-cut, round: 2}
  - {kind: operation-failure, rate: 0.5}
