# Off by pi at x = y = 100.5
coordinates: [x, y]
metric: dx^2 + dy^2
domain: [0 < x < 101, 0 < y < 101]
claims:
  - { id: claim, equation: atan(x/100)+atan(y/100) = atan(100*(x+y)/(10000-x*y)), expect: refuted }
