# False on the whole quadrant x, y > 20
coordinates: [x, y]
metric: dx^2 + dy^2
claims:
  - { id: claim, equation: 'max(x-20,0)*max(y-20,0) = 0', expect: refuted }
