# A domain wall: flat for z != 0 only
coordinates: [t, x, y, z]
constants: [k]
metric: (1-k*abs(z))^2*(-dt^2+exp(2*k*t)*(dx^2+dy^2))+dz^2
domain: [k > 0]
claims:
  - { id: claim, equation: Riemann = 0 }
