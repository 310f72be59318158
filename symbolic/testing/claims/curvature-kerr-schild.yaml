# Kerr, with r given by a quartic
coordinates: [t, x, y, z]
indices: [i, j, k1, k2, k3, k4]
constants: [M, a]
functions:
  r: [x, y, z]
metric: -dt^2+dx^2+dy^2+dz^2+2*M*r^3/(r^4+a^2*z^2)*(dt+(r*x+a*y)/(r^2+a^2)*dx+(r*y-a*x)/(r^2+a^2)*dy+z/r*dz)^2
domain: [r > 0]
assume: [(x^2+y^2)/(r^2+a^2)+z^2/r^2 = 1]
claims:
  - { id: vacuum, equation: Ricci = 0 }
