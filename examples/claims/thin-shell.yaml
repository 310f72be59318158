title: Israel's junction conditions for a static shell, flat inside and Schwarzschild outside
coordinates: [t, r, theta, phi]
constants: [M, R]
indices: [a, b, c]
define:
  f: 1 - 2*M/r
  F: 1 - 2*M/R
  sphere: r^2*(dtheta^2 + sin(theta)^2*dphi^2)
  inside: -F*dt^2 + dr^2 + sphere
  sigma: (1 - sqrt(F))/(4*pi*R)
  p: ((1 - M/R)/sqrt(F) - 1)/(8*pi*R)
metric: -f*dt^2 + dr^2/f + sphere
domain: [M > 0, R > 2*M, r > 2*M]
tensors:
  h[_a,_b]: induced(r)
  jump[_a,_b]: extrinsic(r) - extrinsic(r, inside)
  u[^a]: { t: 1/sqrt(f) }
  S[_a,_b]: (sigma + p)*u[_a]*u[_b] + p*h[_a,_b]
claims:
  - { id: one-induced-metric, equation: 'pullback(LineElement, r, R) = pullback(inside, r, R)' }
  - { id: jump-in-curvature, locus: r = R, equation: 'jump[_a,_b] - jump[^c,_c]*h[_a,_b] = -8*pi*S[_a,_b]' }
  - { id: curvature-of-the-shell, equation: 'RicciScalar(pullback(LineElement, r, R)) = 2/R^2' }
  - { id: positive-energy, equation: sigma > 0 }
