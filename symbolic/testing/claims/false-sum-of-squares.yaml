# a = b = 0, c = 1 satisfies the assumption
coordinates: [x, y]
constants: [a, b, c]
metric: dx^2 + dy^2
assume: [c*(a^2+b^2) = 0]
claims:
  - { id: claim, equation: c = 0, expect: refuted }
