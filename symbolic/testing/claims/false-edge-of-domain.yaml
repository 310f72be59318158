# M = Q = 0, k = 1 lies in the closed domain and satisfies the assumption
coordinates: [x, y]
constants: [k, M, Q]
metric: dx^2 + dy^2
domain: [M >= 0]
assume: [k*(M+Q^2) = 0]
claims:
  - { id: claim, equation: k = 0, expect: refuted }
