# a = 1, b = 1 satisfies the assumption
coordinates: [x, y]
constants: [a, b]
metric: dx^2 + dy^2
assume: [abs(a)*b = a*b]
claims:
  - { id: claim, equation: b = 0, expect: refuted }
