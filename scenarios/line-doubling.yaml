# Growth: a line of 2 nodes doubles five times. Each new node is a new process.
algorithm: line-doubling
seed: 1
shape:
  path: E1
