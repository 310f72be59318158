title: A static star, and the Tolman-Oppenheimer-Volkoff equation
coordinates: [t, r, theta, phi]
functions: { nu: [r], m: [r], rho: [r], p: [r] }
indices: [a, b]
tetrad: [exp(nu)*dt, dr/sqrt(1 - 2*m/r), r*dtheta, r*sin(theta)*dphi]
domain: [r > 0, r > 2*m]
tensors:
  u[^a]: { t: exp(-nu) }
  T[^a,^b]: (rho + p)*u[^a]*u[^b] + p*Metric[^a,^b]
assume: [Einstein = 8*pi*T]
claims:
  - { id: mass, equation: 'm = integral(4*pi*r^2*rho, r, 0, r)' }
  - { id: potential, equation: 'diff(nu,r) = (m + 4*pi*r^3*p)/(r*(r - 2*m))' }
  - { id: equilibrium, equation: 'diff(p,r) = -(rho + p)*(m + 4*pi*r^3*p)/(r*(r - 2*m))' }
