# A family of models for: nullcone gate --task forward --model lambda-ltb-ranges.yaml -- COMMAND
# It is the profile of models/lambda-ltb.yaml. The solver may read just `parameters` and `background`.
kind: lt
parameters: { L: [200, 3000], kmax: [-0.5, 4] }
background: { H0: [60, 75], Om0: [0.2, 0.4], Ode0: 1 - Om0 }
M: Om0*(H0/c)^2*r^3/2
f: (H0*r/c)^2*(Ok0 + 3*Om0*kmax/(4*pi)*(1 - exp(-max(1 - r/L, 0)^3/max(r/L, 1e-9))))
a: 0
