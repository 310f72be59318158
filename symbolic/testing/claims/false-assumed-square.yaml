# False for x < 0
coordinates: [x, y]
constants: [n]
metric: dx^2 + dy^2
assume: [n = 2]
claims:
  - { id: claim, equation: sqrt(x^n) = x, expect: refuted }
