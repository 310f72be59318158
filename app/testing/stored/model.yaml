# A void with an edge: outside r = 2000 Mpc the model is exactly Einstein-de Sitter.
kind: lt
M: 2e-8*r^3
f: 2e-8*r^2*max(0, 1 - (r/2000)^2)^4
a: 0
lambda: 0
t0: 3500
