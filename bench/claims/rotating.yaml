claims:
  - id: kerr-de-sitter
    coordinates: [t, r, theta, phi]
    constants: [M, a, L]
    define:
      S: r^2 + a^2*cos(theta)^2
      D: (r^2 + a^2)*(1 - L*r^2/3) - 2*M*r
      T: 1 + L*a^2*cos(theta)^2/3
    metric: -D/S*(dt - a*sin(theta)^2*dphi)^2 + T*sin(theta)^2/S*((r^2 + a^2)*dphi - a*dt)^2 + S/D*dr^2 + S/T*dtheta^2
    equation: Ricci = L*Metric
  # In five dimensions, with two spins.
  - id: myers-perry
    coordinates: [t, r, theta, phi, psi]
    constants: [m, a, b]
    define:
      S: r^2 + a^2*cos(theta)^2 + b^2*sin(theta)^2
      D: (r^2 + a^2)*(r^2 + b^2) - m*r^2
    metric: >-
      -dt^2 + m/S*(dt - a*sin(theta)^2*dphi - b*cos(theta)^2*dpsi)^2 + r^2*S/D*dr^2 + S*dtheta^2
      + (r^2 + a^2)*sin(theta)^2*dphi^2 + (r^2 + b^2)*cos(theta)^2*dpsi^2
    equation: Ricci = 0
coordinates: [x]
metric: dx^2
