# a = b = c = 1 satisfies the assumption
coordinates: [x, y]
constants: [a, b, c]
metric: dx^2 + dy^2
assume: [a^3+b^3+c^3 = 3*a*b*c]
claims:
  - { id: claim, equation: a+b+c = 0, expect: refuted }
