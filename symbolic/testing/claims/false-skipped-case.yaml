# At a = 0, x = 101 the second equation is false, and the first divides by zero
coordinates: [x, y]
constants: [a, b]
metric: dx^2 + dy^2
assume: [a*(a-1) = 0]
claims:
  - id: claim
    equation: [b/a = b, 'min(x,100)*(1-a) = x*(1-a)']
    expect: refuted
