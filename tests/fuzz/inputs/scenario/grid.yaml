---
algorithm: BFS_Shrinking
shape:
  grid: |
    o-o-o
    |   |
    o o-o
