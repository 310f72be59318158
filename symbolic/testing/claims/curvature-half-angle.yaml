# The flat plane, in disguise
coordinates: [x, y]
metric: dx^2 + (cos(x) + 2*sin(x/2)^2)*dy^2
claims: [{ id: flat, equation: Riemann = 0 }]
