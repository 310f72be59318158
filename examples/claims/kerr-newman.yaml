title: The horizon, first law and Weyl scalar of Kerr-Newman
coordinates: [t, r, theta, phi]
constants: [rp, a, Q]
# The outer horizon rp is the parameter, and the mass follows from it.
define:
  M: (rp^2 + a^2 + Q^2)/(2*rp)
  Sigma: r^2 + a^2*cos(theta)^2
  Delta: r^2 - 2*M*r + a^2 + Q^2
  area: 4*pi*(rp^2 + a^2)
  kappa: (rp - M)/(rp^2 + a^2)
  Omega: a/(rp^2 + a^2)
  Phi: Q*rp/(rp^2 + a^2)
  J: a*M
metric: -Delta/Sigma*(dt - a*sin(theta)^2*dphi)^2 + sin(theta)^2/Sigma*((r^2 + a^2)*dphi - a*dt)^2 + Sigma/Delta*dr^2 + Sigma*dtheta^2
domain: [rp > 0, rp > M, r > rp, 0 < theta < pi]
claims:
  - { id: horizon, locus: Delta = 0, equation: 'Metric[^r,^r] = 0' }
  - id: area
    equation: 2*pi*integral(at(sqrt(Metric[_theta,_theta]*Metric[_phi,_phi]), r, rp), theta, 0, pi) = area
  - { id: first-law, equation: dM = kappa/(8*pi)*d(area) + Omega*dJ + Phi*dQ }
  - { id: temperature, equation: 'diff(M, area, hold(J, Q)) = kappa/(8*pi)' }
  - { id: rotation, equation: 'limit(-Metric[_t,_phi]/Metric[_phi,_phi], r, rp) = Omega' }
  - id: weyl-scalar
    imaginary: i
    indices: [A, B, C, D]
    define: { rho: r + i*a*cos(theta) }
    # Kinnersley's null tetrad.
    tensors:
      l[^A]: [(r^2 + a^2)/Delta, 1, 0, a/Delta]
      n[^A]: [(r^2 + a^2)/(2*Sigma), -Delta/(2*Sigma), 0, a/(2*Sigma)]
      m[^A]: [i*a*sin(theta)/(sqrt(2)*rho), 0, 1/(sqrt(2)*rho), i/(sqrt(2)*rho*sin(theta))]
    equation: Weyl[_A,_B,_C,_D]*l[^A]*m[^B]*conj(m[^C])*n[^D] = -(M - Q^2/rho)/conj(rho)^3
