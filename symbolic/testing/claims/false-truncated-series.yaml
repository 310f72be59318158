# A truncated series, false by less than 1e-140
coordinates: [x, y]
constants: [l]
metric: dx^2 + dy^2
domain: [0 < l < 1e-35, x > 1]
claims:
  - { id: claim, equation: sqrt(1+l^2/x^2) = 1+l^2/(2*x^2), expect: refuted }
