# False at every point, by less than 1e-60
coordinates: [x, y]
metric: dx^2 + dy^2
domain: [x > 20]
claims:
  - { id: claim, equation: erf(x) = 1, expect: refuted }
