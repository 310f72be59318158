# m = r^3 inside r = a is a counterexample
coordinates: [t, r, theta, phi]
constants: [a]
functions:
  m: [r]
metric: -(1-2*m/r)*dt^2 + dr^2/(1-2*m/r) + r^2*(dtheta^2+sin(theta)^2*dphi^2)
domain: [r > 0, a > 0]
assume: ['max(r-a,0)*diff(m,r) = 0']
claims:
  - { id: claim, equation: 'Einstein[^t,_t] = 0', expect: refuted }
