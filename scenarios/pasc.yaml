# A line of 45 nodes writes 101101 into its first six, and marks its first 22.
algorithm: pasc
seed: 1
shape:
  path: E44
