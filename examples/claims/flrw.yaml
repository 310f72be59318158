title: The Friedmann equations
coordinates: [t, r, theta, phi]
constants: [k, Lambda]
functions: { a: [t], rho: [t], p: [t] }
indices: [i, j]
metric: -dt^2 + a^2*(dr^2/(1 - k*r^2) + r^2*(dtheta^2 + sin(theta)^2*dphi^2))
domain: [a > 0]
define: { H: 'diff(a,t)/a' }
tensors:
  u[^i]: [1, 0, 0, 0]
  T[^i,^j]: (rho + p)*u[^i]*u[^j] + p*Metric[^i,^j]
tex: { dot: t }
claims:
  - { id: conformally-flat, equation: Weyl = 0 }
  - { id: ricci-scalar, label: 'eq:scalar', equation: 'RicciScalar = 6*(diff(a,t,t)/a + H^2 + k/a^2)' }
  - assume: [Einstein + Lambda*Metric = 8*pi*T]
    claims:
      - { id: friedmann, label: 'eq:friedmann', equation: H^2 = 8*pi*rho/3 - k/a^2 + Lambda/3 }
      - {
          id: acceleration,
          label: 'eq:acceleration',
          equation: 'diff(a,t,t)/a = -4*pi*(rho + 3*p)/3 + Lambda/3',
        }
      - { id: conservation, label: 'eq:conservation', equation: 'diff(rho,t) = -3*H*(rho + p)' }
