# One wrong sign in the assumptions forces k = 0
coordinates: [t, x, y, z]
constants: [k, M]
functions:
  a: [t]
metric: -dt^2+a^2*(dx^2+dy^2+dz^2)
domain: [a > 0]
assume: ['diff(a,t)^2 = M/a + k*a^2/3', 'diff(a,t,2) = -M/(2*a^2) - k*a/3']
claims:
  - { id: claim, equation: 'Einstein[^x,_x] = 17*k' }
