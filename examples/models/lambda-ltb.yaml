# A void in a Lambda-CDM background, with the curvature profile of W. Valkenburg's VoidDistances
# (github.com/valkenburg/vd2020). Beyond r = L it is exactly the background.
kind: lt
parameters: { L: 800, kmax: 2 }
background: { H0: 69, Om0: 0.3, Ode0: 0.7 }
M: Om0*(H0/c)^2*r^3/2
f: (H0*r/c)^2*(Ok0 + 3*Om0*kmax/(4*pi)*(1 - exp(-max(1 - r/L, 0)^3/max(r/L, 1e-9))))
a: 0
