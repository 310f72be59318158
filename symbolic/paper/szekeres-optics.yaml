# The equations that src/spacetime/rays/optics.ts solves, derived from the Szekeres metric.
title: Rays and beams in a quasi-spherical Szekeres model
coordinates: [t, r, p, q]
constants: [Lambda]
functions: { R: [t, r], M: [r], W: [r], S: [r], P: [r], Q: [r] }
indices: [a, b, c, d]
define:
  E: ((p - P)^2 + (q - Q)^2 + S^2)/(2*S)
  # The unit vector with the polar angles theta and phi, and the dipole.
  n1: (p - P)/E
  n2: (q - Q)/E
  n3: 1 - S/E
  nu1: diff(P,r)/S
  nu2: diff(Q,r)/S
  nu3: diff(S,r)/S
  shift: nu1*n1 + nu2*n2 + nu3*n3
  B: (diff(R,r) + R*shift)/W
  Hpar: diff(B,t)/B
  Hperp: diff(R,t)/R
  matter: (diff(M,r) + 3*M*shift)/(W*R^2*B)
  tide: (diff(M,r) - 3*M*diff(R,r)/R)/(W*R^2*B)
metric: -dt^2 + (diff(R,r) - R*diff(E,r)/E)^2/W^2*dr^2 + R^2*(dp^2 + dq^2)/E^2
domain: [R > 0, S > 0, W != 0]
claims:
  - { id: dipole, equation: 'diff(E,r)/E = -shift' }
  - assume: ['diff(R,t)^2 = 2*M/R + W^2 - 1 + Lambda*R^2/3']
    domain: ['diff(R,t) != 0']
    claims:
      - { id: density, equation: 'Einstein[_t,_t] - Lambda = 2*matter' }
      - id: tidal
        equation:
          ['Weyl[^r,_t,_r,_t] = 2*tide/3', 'Weyl[^p,_t,_p,_t] = -tide/3', 'Weyl[^q,_t,_q,_t] = -tide/3']
      # A ray at the angle alpha from the normal, in the plane of r and p, and the two axes of its screen.
      - constants: [alpha]
        tensors:
          k[^a]: { t: -1, r: cos(alpha)/B, p: sin(alpha)*E/R }
          first[^a]: { r: -sin(alpha)/B, p: cos(alpha)*E/R }
          second[^a]: { q: E/R }
        claims:
          - id: focusing
            equation:
              - -Riemann[_a,_b,_c,_d]*first[^a]*k[^b]*first[^c]*k[^d] = -matter - tide*sin(alpha)^2
              - -Riemann[_a,_b,_c,_d]*second[^a]*k[^b]*second[^c]*k[^d] = -matter + tide*sin(alpha)^2
              - Riemann[_a,_b,_c,_d]*first[^a]*k[^b]*second[^c]*k[^d] = 0
  # A ray with the rates kr, kp and kq for each unit of lookback time. Its acceleration is that of a null geodesic.
  - constants: [kr, kp, kq]
    tensors:
      k[^a]: { t: -1, r: kr, p: kp, q: kq }
    define:
      mu: B*kr
      h: Christoffel[^t,_a,_b]*k[^a]*k[^b]
      ar: -Christoffel[^r,_a,_b]*k[^a]*k[^b] - h*kr
      ap: -Christoffel[^p,_a,_b]*k[^a]*k[^b] - h*kp
      aq: -Christoffel[^q,_a,_b]*k[^a]*k[^b] - h*kq
      D1: mu*n1 + R*(kp*diff(n1,p) + kq*diff(n1,q))
      D2: mu*n2 + R*(kp*diff(n2,p) + kq*diff(n2,q))
      D3: mu*n3 + R*(kp*diff(n3,p) + kq*diff(n3,q))
      # It is 1 for light.
      square: D1^2 + D2^2 + D3^2
      bend: (1 - W)/R - (Hpar - Hperp)*mu
      spin1: bend*(n2*D3 - n3*D2) + kr*((1 - W)/W*(n2*nu3 - n3*nu2) - nu2)
      spin2: bend*(n3*D1 - n1*D3) + kr*((1 - W)/W*(n3*nu1 - n1*nu3) + nu1)
      spin3: bend*(n1*D2 - n2*D1) + kr*(1 - W)/W*(n1*nu2 - n2*nu1)
    claims:
      - { id: light, equation: 'Metric[_a,_b]*k[^a]*k[^b] = square - 1' }
      - { id: redshift, equation: h = Hperp*square + mu^2*(Hpar - Hperp) }
      - id: position
        equation:
          - k[^a]*partial[_a](n1) = (D1 - mu*n1)/R + kr*(shift*n1 - nu1 + nu1*n3)
          - k[^a]*partial[_a](n2) = (D2 - mu*n2)/R + kr*(shift*n2 - nu2 + nu2*n3)
          - k[^a]*partial[_a](n3) = (D3 - mu*n3)/R + kr*(shift*n3 - nu3 - nu1*n1 - nu2*n2)
      # The last term vanishes for light.
      - id: direction
        equation:
          - k[^a]*partial[_a](D1) + ar*B*n1 + R*(ap*diff(n1,p) + aq*diff(n1,q)) = spin2*D3 - spin3*D2 + (1 - square)*(Hperp*D1 + (Hpar - Hperp)*mu*n1)
          - k[^a]*partial[_a](D2) + ar*B*n2 + R*(ap*diff(n2,p) + aq*diff(n2,q)) = spin3*D1 - spin1*D3 + (1 - square)*(Hperp*D2 + (Hpar - Hperp)*mu*n2)
          - k[^a]*partial[_a](D3) + ar*B*n3 + R*(ap*diff(n3,p) + aq*diff(n3,q)) = spin1*D2 - spin2*D1 + (1 - square)*(Hperp*D3 + (Hpar - Hperp)*mu*n3)
