# Claims with one integral or limit. The benchmark takes the median of their times.
coordinates: [t, r, theta, phi]
constants: [M, b]
metric: -(1 - 2*M/r)*dt^2 + dr^2/(1 - 2*M/r) + r^2*(dtheta^2 + sin(theta)^2*dphi^2)
domain: [M > 0, b > 0, r > 2*M]
claims:
  - { id: horizon, equation: 'at(Kretschmann, r, 2*M) = 3/(4*M^4)' }
  - { id: mass, equation: 'limit(r*(Metric[_r,_r] - 1)/2, r, infinity) = M' }
  - { id: decay, equation: 'limit(r^2*exp(-r/b), r, infinity) = 0' }
  - { id: area, equation: '2*pi*integral(r^2*sin(theta), theta, 0, pi) = 4*pi*r^2' }
  - { id: tortoise, equation: 'integral(Metric[_r,_r], r, 3*M, r) = r - 3*M + 2*M*log(r/M - 2)' }
  - { id: deflection, equation: 'integral(2*M*b/(b^2 + s^2)^(3/2), s, -infinity, infinity) = 4*M/b' }
  - { id: infall, equation: 'integral(1/sqrt(2*M/s - 1), s, 0, 2*M) = pi*M' }
