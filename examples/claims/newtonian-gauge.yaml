# nullcone check newtonian-gauge.yaml --tex newtonian-gauge.tex reads the same claims from LaTeX.
title: Scalar perturbations of a flat universe, in Newtonian gauge
coordinates: [eta, x, y, z]
functions: { a: [eta], Phi: [eta, x, y, z], Psi: [eta, x, y, z] }
small: [Phi, Psi]
spatial: [i, j]
metric: a^2*(-(1 + 2*Phi)*deta^2 + (1 - 2*Psi)*(dx^2 + dy^2 + dz^2))
domain: [a > 0]
define: { H_cal: 'diff(a,eta)/a' }
tex: { prime: eta, spatial: flat, laplacian: flat }
claims:
  - { label: force, equation: 'Christoffel[^i,_eta,_eta] = partial[_i](Phi)' }
  - label: energy
    equation: a^2*perturbation(Einstein[^eta,_eta]) = 6*H_cal*(diff(Psi,eta) + H_cal*Phi) - 2*laplacian(Psi, dx^2 + dy^2 + dz^2)
  - { label: momentum, equation: 'Einstein[_eta,_i] = 2*partial[_i](diff(Psi,eta) + H_cal*Phi)' }
  - { label: stress, equation: 'Einstein[_x,_y] = diff(Psi - Phi,x,y)' }
  - { label: second-order, order: 2, equation: 'a^2*Metric[^eta,^eta] = -1 + 2*Phi - 4*Phi^2' }
