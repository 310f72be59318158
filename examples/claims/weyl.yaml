title: The Curzon-Chazy vacuum, a static Weyl metric
coordinates: [t, rho, z, phi]
constants: [m]
define:
  R: sqrt(rho^2 + z^2)
  psi: -m/R
  gamma: -m^2*rho^2/(2*R^4)
metric: -exp(2*psi)*dt^2 + exp(-2*psi)*(exp(2*gamma)*(drho^2 + dz^2) + rho^2*dphi^2)
domain: [rho > 0]
claims:
  - { id: vacuum, equation: Ricci = 0 }
  - id: any-harmonic-potential
    functions: { psi: [rho, z], gamma: [rho, z] }
    assume:
      - diff(gamma,rho) = rho*(diff(psi,rho)^2 - diff(psi,z)^2)
      - diff(gamma,z) = 2*rho*diff(psi,rho)*diff(psi,z)
      - diff(psi,rho,2) + diff(psi,rho)/rho + diff(psi,z,2) = 0
    equation: Ricci = 0
