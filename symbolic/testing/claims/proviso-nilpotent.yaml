# eps^2 = 0 means eps = 0, and not first order
coordinates: [x]
constants: [eps]
metric: dx^2
assume: [eps^2 = 0]
claims: [{ id: wrong-coefficient, equation: (1 + eps)^2 = 1 + 7*eps }]
