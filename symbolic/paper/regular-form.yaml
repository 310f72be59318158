# The regular form of the inversion (docs/method.md) is equivalent to the paper's phiDEB, MzDE and WMC.
# Everything is a function of z on the observer's cone, so the metric plays no part.
title: The regular form of the inversion
coordinates: [z]
metric: dz^2
constants: [Lambda]
functions: { C: [z], B: [z], mu: [z], n: [z] }
domain: [z > 0, C > 0, B > 0]
define: { kappa: 8*pi, s: kappa*mu*n }
tex: { subscripts: derivatives, hats: ignore }
claims:
  # What the solver integrates satisfies the printed equations.
  - functions: { P: [z], N: [z] }
    define:
      b: (1 + z)*diff(C,z)/P
      varphi: b/B
      V: (1 + z)*N/C
      W: V + P/(1 + z)
      J: N + P*C/(2*(1 + z)^2)
      M: C/2 - Lambda*C^3/6 - P*J
    assume:
      - diff(P,z) = -(1 + z)*s/(2*C)
      - diff(N,z) = b/(2*(1 + z))*(1 - P^2/(1 + z)^2 - Lambda*C^2) + P*C/(1 + z)^3
    claims:
      - id: regular-gives-phiDEB
        label: phiDEB
        equation: >-
          diff(varphi,z) = varphi*(1/(1 + z) - diff(B,z)/B + diff(C,z,z)/diff(C,z)
          + kappa*mu*n*B*varphi/(2*C*diff(C,z)))
      - { id: regular-gives-MzDE, label: MzDE, equation: 'diff(M,z) = kappa*mu*n*W/2' }
      - id: regular-gives-WMC
        label: WMC
        equation: W = B*varphi/(2*diff(C,z))*(1 - 2*M/C - Lambda*C^2/3) + diff(C,z)/(2*B*varphi)
      - { id: regular-gives-LTev, equation: V^2 = 2*M/C + W^2 - 1 + Lambda*C^2/3 }
      - { id: regular-gives-J, equation: 'diff(J,z) = ((1 - Lambda*C^2)*b/2 - s/4)/(1 + z)' }
      - { kind: definition, id: regular-meets-ObsAHCond, equation: 6*M + Lambda*C^3 - 3*C = -6*P*J }

  # Any solution of the printed equations satisfies what the solver integrates.
  - functions: { varphi: [z], M: [z] }
    define:
      b: B*varphi
      W: B*varphi/(2*diff(C,z))*(1 - 2*M/C - Lambda*C^2/3) + diff(C,z)/(2*B*varphi)
      P: (1 + z)*diff(C,z)/b
      N: C*(W - P/(1 + z))/(1 + z)
    assume:
      - >-
        diff(varphi,z) = varphi*(1/(1 + z) - diff(B,z)/B + diff(C,z,z)/diff(C,z)
        + kappa*mu*n*B*varphi/(2*C*diff(C,z)))
      - diff(M,z) = kappa*mu*n*W/2
    claims:
      - { id: printed-gives-P, equation: 'diff(P,z) = -(1 + z)*s/(2*C)' }
      - {
          id: printed-gives-N,
          equation: 'diff(N,z) = b/(2*(1 + z))*(1 - P^2/(1 + z)^2 - Lambda*C^2) + P*C/(1 + z)^3',
        }

  # The redshift drift, from the observer metric. A comoving source has 1 + z = A(w,0) / A(w,y), and
  # with A(w,0) = 1 the drift is the w derivative of that. Dust and Lambda are all that is assumed.
  - coordinates: [w, y, theta, phi]
    constants: [Lambda]
    functions: { A: [w, y], B: [w, y], C: [w, y] }
    indices: [a, c]
    metric: -A^2*dw^2 + 2*A*B*dw*dy + C^2*(dtheta^2 + sin(theta)^2*dphi^2)
    domain: [A > 0, B > 0, C > 0, 'diff(A,y) < 0']
    define:
      z: 1/A - 1
      drift: diff(z,w)
      kappa_rho: Einstein[_w,_w]/A^2 - Lambda
      M: C/2*(1 - partial[_a](C)*partial[^a](C)) - Lambda*C^3/6
      b: B/diff(z,y)
      s: kappa_rho*C^2*b
    tensors: { 'u[^a]': { w: 1/A } }
    assume:
      - diff(B,w) = -diff(A,y)
      - Einstein[_a,_c] + Lambda*Metric[_a,_c] = kappa_rho*u[_a]*u[_c]
    claims:
      - id: driftDE
        equation: diff(drift/(1 + z),y)/diff(z,y) = (b*(2*M/C^3 + Lambda/3) - s/(2*C^2))/(1 + z)
