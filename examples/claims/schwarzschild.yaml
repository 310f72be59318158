title: Schwarzschild in three charts
coordinates: [t, r, theta, phi]
constants: [M]
define: { dOmega2: dtheta^2 + sin(theta)^2*dphi^2 }
metric: -(1 - 2*M/r)*dt^2 + dr^2/(1 - 2*M/r) + r^2*dOmega2
domain: [M > 0, r > 2*M]
claims:
  - { id: vacuum, equation: Ricci = 0 }
  - { id: kretschmann, equation: Kretschmann = 48*M^2/r^6 }
  - { id: not-flat, equation: Riemann = 0, expect: refuted }
  # A change of coordinates: define the new ones, and compare line elements.
  - id: to-eddington-finkelstein
    define: { v: t + r + 2*M*log(r/(2*M) - 1) }
    equation: LineElement = -(1 - 2*M/r)*dv^2 + 2*dv*dr + r^2*dOmega2

  - coordinates: [v, r, theta, phi]
    constants: [M]
    metric: -(1 - 2*M/r)*dv^2 + 2*dv*dr + r^2*(dtheta^2 + sin(theta)^2*dphi^2)
    claims:
      - { id: eddington-finkelstein-vacuum, equation: Ricci = 0 }
      - { id: eddington-finkelstein-kretschmann, equation: Kretschmann = 48*M^2/r^6 }

  - coordinates: [T, r, theta, phi]
    constants: [M]
    indices: [a, b]
    metric: -dT^2 + (dr + sqrt(2*M/r)*dT)^2 + r^2*(dtheta^2 + sin(theta)^2*dphi^2)
    domain: [M > 0, r > 0]
    tensors:
      u[^a]: { T: 1, r: -sqrt(2*M/r) }
    claims:
      - { id: painleve-gullstrand-vacuum, equation: Ricci = 0 }
      - { id: painleve-gullstrand-kretschmann, equation: Kretschmann = 48*M^2/r^6 }
      - { id: rain-is-geodesic, equation: 'u[^a]*nabla[_a](u[^b]) = 0' }
