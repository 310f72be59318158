# The assumption holds at a = b = 0 alone
coordinates: [x, y]
constants: [a, b]
metric: dx^2 + dy^2
assume: [a^2+b^2 = 0]
claims:
  - { id: claim, equation: a = 0 }
