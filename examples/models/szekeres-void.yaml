# A small dip in the density at z = 1000, which grows into a void about 300 Mpc wide.
# S shifts its shells against each other, so the wall is denser on one side.
kind: density
parameters: { depth: 0.002, size: 300, shift: 0.4 }
background: { H0: 70, Om0: 0.3, Ode0: 0.7 }
zi: 1000
ai: 1/(1 + zi)
define:
  x: (r/size)^2
rho: rhoi*(1 - depth*(1 - 2*x/3)*exp(-x))
S: exp(shift*x/(1 + x))
