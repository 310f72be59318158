title: A scalar field with any potential, in a flat universe
coordinates: [t, x, y, z]
functions: { a: [t], phi: [t], V: [phi] }
indices: [mu, nu, sigma]
metric: [-1, a^2, a^2, a^2]
domain: [a > 0]
define: { H: 'diff(a,t)/a' }
tensors:
  T[_mu,_nu]: partial[_mu](phi)*partial[_nu](phi) - Metric[_mu,_nu]*(partial[_sigma](phi)*partial[^sigma](phi)/2 + V)
claims:
  - { id: divergence, equation: 'nabla[_mu](T[^mu,_nu]) = (box(phi) - diff(V,phi))*partial[_nu](phi)' }
  - { id: wave-operator, equation: 'box(phi) = -diff(phi,t,t) - 3*H*diff(phi,t)' }
  - assume: [Einstein = 8*pi*T]
    domain: ['diff(phi,t) != 0']
    claims:
      - { id: friedmann, equation: '3*H^2 = 8*pi*(diff(phi,t)^2/2 + V)' }
      - { id: slowing, equation: 'diff(H,t) = -4*pi*diff(phi,t)^2' }
      - { id: klein-gordon, equation: 'box(phi) = diff(V,phi)' }
