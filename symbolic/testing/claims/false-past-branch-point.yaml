# False for 0.7072 < x < 0.75, 6% of the domain
coordinates: [x, y]
metric: dx^2 + dy^2
domain: [0 < x < 0.75]
claims:
  - { id: claim, equation: 2*asin(x) = asin(2*x*sqrt(1-x^2)), expect: refuted }
