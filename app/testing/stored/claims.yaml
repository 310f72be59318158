title: The Lemaitre-Tolman field equations
coordinates: [t, r, theta, phi]
constants: [Lambda]
functions: { R: [t, r], f: [r], M: [r] }
define: { V2: 2*M/R + f + Lambda*R^2/3 }
metric: -dt^2 + diff(R,r)^2/(1+f)*dr^2 + R^2*(dtheta^2 + sin(theta)^2*dphi^2)
domain: [R > 0, f > -1]
assume: ['diff(R,t)^2 = V2']
claims:
  - { id: density, equation: 'Einstein[_t,_t] - Lambda = 2*diff(M,r)/(R^2*diff(R,r))' }
  - { id: no-radial-pressure, equation: 'Einstein[^r,_r] = -Lambda' }
  - { id: no-tangential-pressure, equation: 'Einstein[^theta,_theta] = -Lambda' }
  - { id: no-flux, equation: 'Einstein[_t,_r] = 0' }
  - { id: not-vacuum, equation: Ricci = 0, expect: refuted }
