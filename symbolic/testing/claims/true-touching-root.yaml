# The assumption holds at double roots alone
coordinates: [x, y]
constants: [a]
metric: dx^2 + dy^2
assume: [cos(a) = 1]
claims:
  - { id: claim, equation: sin(a) = 0 }
