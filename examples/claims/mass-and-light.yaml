title: The mass of a charged star from afar, and the bending of light
coordinates: [t, r, theta, phi]
constants: [M, Q, b]
indices: [m, n]
define:
  f: 1 - 2*M/r + Q^2/r^2
  sphere: r^2*(dtheta^2 + sin(theta)^2*dphi^2)
metric: -f*dt^2 + dr^2/f + sphere
domain: [M > 0, r > 2*M, b > 0, 0 < theta < pi]
claims:
  # The ADM mass compares the spheres of a slice with those of flat space.
  - id: adm
    tensors:
      k[_m,_n]: extrinsic(r, dr^2/f + sphere)
      k0[_m,_n]: extrinsic(r, dr^2 + sphere)
    define: { excess: '2*(k0[_theta,_theta] - k[_theta,_theta])/r^2' }
    equation: limit(integral(integral(excess*r^2*sin(theta), theta, 0, pi), phi, 0, 2*pi), r, infinity)/(8*pi) = M
  - id: komar
    tensors: { 'xi[^m]': { t: 1 } }
    define:
      { komar: 'integral(integral(nabla[^r](xi[^t])*r^2*sin(theta), theta, 0, pi), phi, 0, 2*pi)/(4*pi)' }
    equation: [komar = M - Q^2/r, 'limit(komar, r, infinity) = M']
  - { id: far-field, equation: 'Metric[_r,_r] = 1 + 2*M/r + O(1/r^2)' }
  - { id: energy-density, equation: 'Einstein[_t,_t] >= 0' }
  - id: conserved-along-a-ray
    geodesics: { u: 0 }
    equation: ['along(f*u[^t], u) = 0', 'along(r^2*sin(theta)^2*u[^phi], u) = 0']
  # Without charge, for a ray whose closest approach is r = b, and with s = b/r.
  - id: bending
    small: [M]
    equation: 2*integral(1/sqrt(1 - s^2 - 2*M/b*(1 - s^3)), s, 0, 1) - pi = 4*M/b
