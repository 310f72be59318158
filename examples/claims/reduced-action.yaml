title: The Friedmann equations from the reduced action
coordinates: [t, r, theta, phi]
constants: [k]
functions: { N: [t], a: [t], p: [t], V: [p] }
metric: -N^2*dt^2 + a^2*(dr^2/(1 - k*r^2) + r^2*(dtheta^2 + sin(theta)^2*dphi^2))
domain: [N > 0, a > 0, k*r^2 < 1]
define:
  kinetic: diff(p,t)^2/(2*N^2)
  gravity: 3*(k*N*a - a*diff(a,t)^2/N)/(8*pi)
  L: gravity + N*a^3*(kinetic - V)
claims:
  - {
      id: up-to-a-boundary-term,
      equation: 'N*a^3*RicciScalar/(16*pi) = gravity + diff(3*a^2*diff(a,t)/(8*pi*N), t)',
    }
  - { id: by-the-lapse, equation: 'diff(L, N) = a^3*(Einstein[_t,_t]/(8*pi*N^2) - kinetic - V)' }
  - {
      id: by-the-scale-factor,
      equation: 'diff(L, diff(a,t), t) - diff(L, a) = 3*N*a^2*(Einstein[^r,_r]/(8*pi) - kinetic + V)',
    }
  - { id: by-the-field, equation: 'diff(L, diff(p,t), t) - diff(L, p) = N*a^3*(diff(V,p) - box(p))' }
