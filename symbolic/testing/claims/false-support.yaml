# max(x-1,0)*f = 0 says nothing of f for x < 1
coordinates: [x, y]
functions:
  f: [x]
metric: dx^2 + dy^2
assume: ['max(x-1,0)*f = 0']
claims:
  - { id: claim, equation: f = 0, expect: refuted }
