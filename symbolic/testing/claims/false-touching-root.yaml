# a = 0 is a root at which the sign does not change
coordinates: [x, y]
constants: [a, b]
metric: dx^2 + dy^2
assume: [b*(1-cos(a)) = 0]
claims:
  - { id: claim, equation: b = 0, expect: refuted }
