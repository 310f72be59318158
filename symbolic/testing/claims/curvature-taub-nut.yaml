# A vacuum in which theta/2 meets theta
coordinates: [t, r, theta, phi]
indices: [i, j, k1, k2, k3, k4]
constants: [M, l]
define: { f: (r^2-2*M*r-l^2)/(r^2+l^2) }
metric: -f*(dt+4*l*sin(theta/2)^2*dphi)^2+dr^2/f+(r^2+l^2)*(dtheta^2+sin(theta)^2*dphi^2)
claims:
  - { id: vacuum, equation: Ricci = 0 }
