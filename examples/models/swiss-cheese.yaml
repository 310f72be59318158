# One hole of Swiss cheese, by its density today: a void out to r = inner, and a dense shell out to
# r = outer that makes up its mass. Beyond that it is exactly the background. abs(x)/x is the sign of x.
kind: density
parameters: { depth: 0.6, inner: 300, outer: 400, excess: depth*inner^3/(outer^3 - inner^3) }
background: { H0: 70, Om0: 0.3, Ode0: 0.7 }
rho: >-
  rho0*(1 - (depth + excess)*(1 - abs(r - inner)/(r - inner))/2 + excess*(1 - abs(r - outer)/(r - outer))/2)
