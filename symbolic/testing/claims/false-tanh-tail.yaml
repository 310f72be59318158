# False at every point, by less than 1e-60
coordinates: [x, y]
metric: dx^2 + dy^2
domain: [x > 100]
claims:
  - { id: claim, equation: tanh(x) = 1, expect: refuted }
