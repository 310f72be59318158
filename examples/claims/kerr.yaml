title: Kerr in Boyer-Lindquist coordinates
coordinates: [t, r, theta, phi]
constants: [M, a]
indices: [i, j]
define:
  Sigma: r^2 + a^2*cos(theta)^2
  Delta: r^2 - 2*M*r + a^2
metric: >-
  -Delta/Sigma*(dt - a*sin(theta)^2*dphi)^2 + sin(theta)^2/Sigma*((r^2 + a^2)*dphi - a*dt)^2
  + Sigma/Delta*dr^2 + Sigma*dtheta^2
tensors:
  xi[^i]: { t: 1 }
claims:
  - { id: vacuum, equation: Ricci = 0 }
  - id: kretschmann
    equation: Kretschmann = 48*M^2*(r^2 - a^2*cos(theta)^2)*(Sigma^2 - 16*r^2*a^2*cos(theta)^2)/Sigma^6
  - { id: stationary, equation: 'nabla[_i](xi[_j]) + nabla[_j](xi[_i]) = 0' }
