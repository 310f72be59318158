# False for x < 0
coordinates: [x, y]
constants: [n]
metric: dx^2 + dy^2
assume: [n = 3]
claims:
  - { id: claim, equation: abs(x^n) = x^n, expect: refuted }
