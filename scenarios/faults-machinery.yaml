# Processes are killed and messages go astray. The digest is that of bfs-shrinking.yaml.
algorithm: bfs-shrinking
seed: 40
shape:
  generate: {family: random-tree, n: 200, k: 50}
faults:
  - {kind: kill-agent, round: 40}
  - {kind: kill-node, rate: 0.05}
  - {kind: pause-agent, round: 90, milliseconds: 200}
  - {kind: drop-message, rate: 0.05}
  - {kind: delay-message, rounds: [100, 105]}
  - {kind: duplicate-message, rate: 0.05}
