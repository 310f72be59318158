# x = 11, f = 0 satisfies the assumption
coordinates: [x, y]
functions:
  f: [x]
metric: dx^2 + dy^2
assume: ['max(x-10,0)*f = 0']
claims:
  - { id: claim, equation: 'max(x-10,0) = 0', expect: refuted }
