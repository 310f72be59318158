title: f(R) gravity in a flat universe
coordinates: [t, x, y, z]
functions: { a: [t], f: [R] }
indices: [mu, nu]
metric: [-1, a^2, a^2, a^2]
domain: [a > 0]
define: { R: RicciScalar, F: 'diff(f,R)', H: 'diff(a,t)/a' }
tensors:
  E[_mu,_nu]: F*Ricci[_mu,_nu] + Metric[_mu,_nu]*(box(F) - f/2) - nabla[_mu,_nu](F)
claims:
  - { id: friedmann, equation: 'E[_t,_t] = 3*F*H^2 - (F*R - f)/2 + 3*H*diff(f,R,R)*diff(R,t)' }
  - { id: trace, equation: 'E[^mu,_mu] = F*R - 2*f + 3*box(F)' }
  - { id: conserved, equation: 'nabla[_mu](E[^mu,_nu]) = 0' }
