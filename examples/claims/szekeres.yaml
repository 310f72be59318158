title: Quasi-spherical Szekeres dust
coordinates: [t, r, x, y]
constants: [Lambda]
functions: { R: [t, r], f: [r], M: [r], S: [r], P: [r], Q: [r] }
indices: [a, b]
define:
  E: S/2*(1 + ((x - P)/S)^2 + ((y - Q)/S)^2)
  stretch: diff(R,r) - R*diff(E,r)/E
  density: 2*(diff(M,r) - 3*M*diff(E,r)/E)/(R^2*stretch)
metric: -dt^2 + stretch^2/(1 + f)*dr^2 + R^2/E^2*(dx^2 + dy^2)
domain: [R > 0, S > 0, f > -1]
assume: ['diff(R,t)^2 = 2*M/R + f + Lambda*R^2/3']
tensors:
  u[^a]: { t: 1 }
claims:
  - { id: dust, equation: 'Einstein[^a,^b] + Lambda*Metric[^a,^b] = density*u[^a]*u[^b]' }
  - { id: not-spherical, equation: 'diff(density,x) = 0', expect: refuted }
