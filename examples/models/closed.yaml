# An inhomogeneous closed model. f touches -1 at the equator, r = 1500 pi, where W changes sign.
kind: lt
M: 2400*sin(r/3000)^3*(1 + 0.1*cos(r/3000)^2)
f: -sin(r/3000)^2
a: 0
lambda: 0
t0: 6000
