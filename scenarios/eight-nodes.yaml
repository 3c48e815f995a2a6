# A tree small enough to give each node a container: `docker compose --profile direct up direct`.
algorithm: bfs-shrinking
seed: 1
shape:
  path: E4 N2 W1
