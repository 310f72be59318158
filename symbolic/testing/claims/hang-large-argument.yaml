# False for x < -500, with arguments on which decimal.js is slow
coordinates: [x, y]
metric: dx^2 + dy^2
claims:
  - { id: acosh-cosh, equation: acosh(cosh(x+500)) = x+500, expect: refuted }
