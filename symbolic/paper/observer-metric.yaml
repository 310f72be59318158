# Every displayed equation of C. Hellaby and A. H. A. Alfedeel, "Solving the Observer Metric" (2009).
#
# `label` cites an equation of the paper's source, and `equation` is that equation as printed.
# `restates` cites one that is checked in another form, such as an integral by its derivative.
# An unlabelled equation is cited by its `offset` from a label, and its id is LABEL+OFFSET.
title: Hellaby & Alfedeel, "Solving the Observer Metric"
coordinates: [w, y, theta, phi]
constants: [Lambda]
functions: { A: [w, y], B: [w, y], C: [w, y], rho: [w, y] }
indices: [a, b, c, d]
metric: -A^2*dw^2 + 2*A*B*dw*dy + C^2*dOmega2
domain: [A > 0, B > 0, C > 0, rho > 0, sin(theta) > 0]
define:
  kappa: 8*pi
  dOmega2: dtheta^2 + sin(theta)^2*dphi^2
  # Here W and M only abbreviate. That they are constant along worldlines is claimed below.
  W: diff(C,w)/A + diff(C,y)/B
  M: (C*diff(C,w)^2/A^2 - C*(W^2 - 1) - C^3*Lambda/3)/2
  f: W^2 - 1
  V: diff(C,w)/A
  sign: V/abs(V)
tensors:
  u[^a]: { w: 1/A }
  k[_a]: { w: 1 }
  T[^a,^b]: rho*u[^a]*u[^b]
tex:
  subscripts: derivatives
  hats: ignore
  sign: sign
  symbols: { 'd\Omega^2': dOmega2, K: Kretschmann }

claims:
  # The metric and the dust
  - { kind: definition, label: ObsMetric, equation: LineElement = -A^2*dw^2 + 2*A*B*dw*dy + C^2*dOmega2 }
  - {
      kind: definition,
      id: ObsMetric+1,
      label: ObsMetric,
      offset: 1,
      equation: dOmega2 = dtheta^2 + sin(theta)^2*dphi^2,
    }
  - {
      kind: definition,
      id: ObsMetric+2,
      restates: ObsMetric,
      offset: 2,
      note: 'A, B and C depend on w and y',
    }
  - { id: ObsMetric+3, restates: ObsMetric, offset: 3, equation: 'Metric[_y,_y] = 0' }
  - { kind: definition, label: Tab, equation: 'T[^a,^b] = rho*u[^a]*u[^b]' }
  - { label: ua, relation: 1, equation: 'u[^a] = Metric[^a,_w]/A' }
  - { label: ua, relation: 2, equation: ['u[_w] = -A', 'u[_y] = B', 'u[_theta] = 0', 'u[_phi] = 0'] }
  - { label: ua, relation: 3, equation: 'u[^a]*u[_a] = -1' }
  - { label: ka, relation: 1, equation: 'k[_a] = Metric[^w,_a]', also: 'k[^a]*nabla[_a](k[^b]) = 0' }
  - { label: ka, relation: 2, equation: ['k[^w] = 0', 'k[^y] = 1/(A*B)', 'k[^theta] = 0', 'k[^phi] = 0'] }
  - { label: ka, relation: 3, equation: 'k[^a]*k[_a] = 0' }
  - id: ka.4
    note: The text after ka says that K(y) times k is geodesic for any K. That holds for K(w).
    functions: { K_y: [y], K_w: [w] }
    equation: K_y*k[^a]*nabla[_a](K_y*k[^b]) = 0
    expect: refuted
    correction:
      - K_w*k[^a]*nabla[_a](K_w*k[^b]) = 0
      - K_y*k[^a]*nabla[_a](K_y*k[^b]) = K_y*diff(K_y,y)/(A*B)^2*Metric[^b,_y]

  # The geodesic equations: what the acceleration is, then what its vanishing gives
  - id: ka+1.2
    equation: u[^a]*nabla[_a](u[^w]) = u[^w]*diff(u[^w],w) + (diff(A,w)/A + diff(B,w)/B + diff(A,y)/B)*u[^w]^2
  - id: yGeodEq.2
    equation: u[^a]*nabla[_a](u[^y]) = A/B*(diff(B,w)/B + diff(A,y)/B)*u[^w]^2
  - id: yGeodEq.3
    equation: ['u[^a]*nabla[_a](u[^theta]) = 0', 'u[^a]*nabla[_a](u[^phi]) = 0']
  - assume: ['u[^a]*nabla[_a](u[^b]) = 0']
    claims:
      - id: ka+1
        label: ka
        offset: 1
        equation: u[^w]*diff(u[^w],w) = -(diff(A,w)/A + diff(B,w)/B + diff(A,y)/B)*u[^w]^2
      - { label: yGeodEq, equation: '0 = A/B*(diff(B,w)/B + diff(A,y)/B)*u[^w]^2' }
      - { label: Geody, equation: 'diff(B,w) = -diff(A,y)' }

  # The Einstein tensor and the divergence of T, from the line element alone
  - label: Gww
    relation: 1
    equation: Einstein[^w,^w] = 2/(A^2*B^2)*(diff(A,y)*diff(C,y)/(A*C) + diff(B,y)*diff(C,y)/(B*C) - diff(C,y,y)/C)
  - label: Gwy
    relation: 1
    equation: >-
      Einstein[^w,^y] = 2/(A^2*B^2)*(diff(C,w,y)/C + diff(C,w)*diff(C,y)/C^2 + A*diff(C,y)^2/(2*B*C^2)
      + diff(A,y)*diff(C,y)/(B*C) - A*B/(2*C^2))
  - label: Gyy
    relation: 1
    equation: >-
      Einstein[^y,^y] = 2/(A^2*B^2)*(diff(A,w)*diff(C,w)/(A*C) + diff(B,w)*diff(C,w)/(B*C) - diff(C,w,w)/C
      + diff(A,y)*diff(C,w)/(B*C) + A*diff(B,w)*diff(C,y)/(B^2*C) + A*diff(C,w)*diff(C,y)/(B*C^2)
      + A*diff(A,y)*diff(C,y)/(B^2*C) + A^2*diff(C,y)^2/(2*B^2*C^2) - A^2/(2*C^2))
  - label: Gthth
    relation: 1
    equation: >-
      Einstein[^theta,^theta] = 1/(A*B*C^2)*(2*diff(C,w,y)/C + diff(A,w,y)/A + diff(B,w,y)/B
      - diff(A,w)*diff(A,y)/A^2 - diff(B,w)*diff(B,y)/B^2 + A*diff(C,y,y)/(B*C) + diff(A,y,y)/B
      - diff(A,y)*diff(B,y)/B^2 + diff(A,y)*diff(C,y)/(B*C) - A*diff(B,y)*diff(C,y)/(B^2*C))
  - id: Gthth.3
    note: The components that are not printed vanish, or follow from the printed ones.
    equation:
      - Einstein[^phi,^phi] = Einstein[^theta,^theta]/sin(theta)^2
      - Einstein[^w,^theta] = Einstein[^w,^phi] = Einstein[^theta,^phi] = 0
      - Einstein[^y,^theta] = Einstein[^y,^phi] = 0
  - label: DivTw
    relation: 1
    equation: nabla[_b](T[^w,^b]) = diff(rho,w)/A^2 + rho/A^2*(2*diff(C,w)/C + 2*diff(B,w)/B + diff(A,y)/B)
  - { label: DivTy, relation: 1, equation: 'nabla[_b](T[^y,^b]) = rho*(diff(B,w) + diff(A,y))/(A*B^2)' }
  - { id: DivTy.3, equation: 'nabla[_b](T[^theta,^b]) = nabla[_b](T[^phi,^b]) = 0' }

  # Steps that need only Geody
  - assume: ['diff(B,w) = -diff(A,y)']
    claims:
      - label: Ww
        relation: 1
        equation: >-
          A^2*B*C/2*Einstein[^w,^y] - A*B^2*C/2*Einstein[^y,^y]
          = diff(C,w,y)/B - diff(B,w)*diff(C,y)/B^2 + diff(C,w,w)/A - diff(A,w)*diff(C,w)/A^2
      - { id: Wsoln+1, label: Wsoln, offset: 1, relation: 1, equation: 'diff(C,y) = B*(W - diff(C,w)/A)' }

  # The field equations. The conservation equations are not assumed: they follow.
  - assume: ['Einstein[^a,^b] = kappa*T[^a,^b] - Lambda*Metric[^a,^b]']
    claims:
      - label: Gww
        relation: 2
        equation: 2/(A^2*B^2)*(diff(A,y)*diff(C,y)/(A*C) + diff(B,y)*diff(C,y)/(B*C) - diff(C,y,y)/C) = kappa*rho/A^2
      - label: Gwy
        relation: 2
        equation: >-
          2/(A^2*B^2)*(diff(C,w,y)/C + diff(C,w)*diff(C,y)/C^2 + A*diff(C,y)^2/(2*B*C^2)
          + diff(A,y)*diff(C,y)/(B*C) - A*B/(2*C^2)) = -Lambda/(A*B)
      - label: Gyy
        relation: 2
        equation: >-
          2/(A^2*B^2)*(diff(A,w)*diff(C,w)/(A*C) + diff(B,w)*diff(C,w)/(B*C) - diff(C,w,w)/C
          + diff(A,y)*diff(C,w)/(B*C) + A*diff(B,w)*diff(C,y)/(B^2*C) + A*diff(C,w)*diff(C,y)/(B*C^2)
          + A*diff(A,y)*diff(C,y)/(B^2*C) + A^2*diff(C,y)^2/(2*B^2*C^2) - A^2/(2*C^2)) = -Lambda/B^2
      - label: Gthth
        relation: 2
        equation: >-
          1/(A*B*C^2)*(2*diff(C,w,y)/C + diff(A,w,y)/A + diff(B,w,y)/B
          - diff(A,w)*diff(A,y)/A^2 - diff(B,w)*diff(B,y)/B^2 + A*diff(C,y,y)/(B*C) + diff(A,y,y)/B
          - diff(A,y)*diff(B,y)/B^2 + diff(A,y)*diff(C,y)/(B*C) - A*diff(B,y)*diff(C,y)/(B^2*C)) = -Lambda/C^2
      - label: DivTw
        relation: 2
        equation: diff(rho,w)/A^2 + rho/A^2*(2*diff(C,w)/C + 2*diff(B,w)/B + diff(A,y)/B) = 0
      - { label: DivTy, relation: 2, equation: 'rho*(diff(B,w) + diff(A,y))/(A*B^2) = 0' }

  # The solution of the field equations, with Geody
  - assume:
      - diff(B,w) = -diff(A,y)
      - Einstein[^a,^b] = kappa*T[^a,^b] - Lambda*Metric[^a,^b]
    claims:
      - label: Ww
        relation: 2
        equation: diff(C,w,y)/B - diff(B,w)*diff(C,y)/B^2 + diff(C,w,w)/A - diff(A,w)*diff(C,w)/A^2 = 0
      - { id: Ww+1, label: Ww, offset: 1, equation: 'diff(diff(C,w)/A + diff(C,y)/B, w) = 0' }
      - { label: Wsoln, equation: 'diff(C,w)/A + diff(C,y)/B = W', also: 'diff(W,w) = 0' }
      - id: Wsoln+1.2
        label: Wsoln
        offset: 1
        relation: 2
        equation: diff(C,w,y) = diff(B,w)*(W - diff(C,w)/A) - B/A^2*(A*diff(C,w,w) - diff(A,w)*diff(C,w))
      - id: Wsoln+2
        label: Wsoln
        offset: 2
        equation: >-
          -B^2*C^2*diff(C,w)*Einstein[^y,^y] = diff(C,w)^3/A^2 + 2*C*diff(C,w)*diff(C,w,w)/A^2
          - 2*C*diff(C,w)^2*diff(A,w)/A^3 - diff(C,w)*(W^2 - 1) = C^2*diff(C,w)*Lambda
      - id: Wsoln+3
        label: Wsoln
        offset: 3
        equation: diff(C*diff(C,w)^2/A^2 - C*(W^2 - 1) - C^3*Lambda/3, w) = 0
      - label: Msoln
        equation: C*diff(C,w)^2/A^2 - C*(W^2 - 1) - C^3*Lambda/3 = 2*M
        also: diff(M,w) = 0
      - id: Msoln+1
        label: Msoln
        offset: 1
        equation: >-
          kappa*rho*B*W = (Einstein[^w,^w] + Lambda*Metric[^w,^w])*A^2*B*W
          - (Einstein[^w,^y] + Lambda*Metric[^w,^y])*A*B*diff(C,y)
          = -2*diff(C,w)*diff(C,y)^2/(A*B*C^2) - diff(C,y)^3/(B^2*C^2) + diff(C,y)/C^2 - diff(C,y)*Lambda
          + 2*diff(B,y)*diff(C,w)*diff(C,y)/(A*B^2*C) - 2*diff(C,w)*diff(C,y,y)/(A*B*C)
          + 2*diff(A,y)*diff(C,w)*diff(C,y)/(A^2*B*C) + 2*diff(B,y)*diff(C,y)^2/(B^3*C)
          - 2*diff(C,y)*diff(C,w,y)/(A*B*C) - 2*diff(C,y)*diff(C,y,y)/(B^2*C) = 2*diff(M,y)/C^2
      - { label: rhoOC, equation: 'kappa*rho = 2*diff(M,y)/(C^2*B*W)' }
      - {
          kind: definition,
          id: KretschOC.2,
          restates: KretschOC,
          relation: 1,
          note: 'K is the square of the Riemann tensor',
        }
      - id: KretschOC
        label: KretschOC
        relation: 2
        equation: >-
          Kretschmann = 48*M^2/C^6 + 8*Lambda^2/3 - 32*M*diff(M,y)/(C^5*B*W)
          + 12*diff(M,y)^2/(C^4*B^2*W^2) + 8*Lambda*diff(M,y)/(3*C^2*B*W)
      - id: Ai+1+1
        label: Ai+1
        offset: 1
        define: { rho_bar: rho*C^2*B }
        equation:
          - diff(rho,w)/rho = -(2*diff(C,w)/C + diff(B,w)/B)
          - rho = rho_bar/(C^2*B)
          - rho_bar = 2*diff(M,y)/(kappa*W)
        also: diff(rho_bar,w) = 0

  # The first integrals, rearranged. The paper takes W > 0, which holds up to the equator of a closed model.
  - domain: [W > 0]
    claims:
      - { label: CwA, equation: 'diff(C,w)/A = sign*sqrt(2*M/C + f + Lambda*C^2/3)' }
      - { kind: definition, id: f.2, label: f, relation: 1, equation: f = W^2 - 1 }
      - { id: f, label: f, relation: 2, equation: W = sqrt(1 + f) }
      - { label: CyB, equation: 'diff(C,y)/B = sqrt(1 + f) - sign*sqrt(2*M/C + f + Lambda*C^2/3)' }
      - { kind: definition, id: munrho+1, restates: munrho, offset: 1, note: the apparent horizon }
      - assume: ['diff(C,y) = 0']
        claims:
          - { id: ObsAHCond, label: ObsAHCond, relation: 2, equation: 6*M + Lambda*C^3 - 3*C = 0 }
          - {
              id: ObsAHCond.2,
              label: ObsAHCond,
              relation: 1,
              equation: sqrt(2*M/C + f + Lambda*C^2/3) = sqrt(1 + f),
            }
      - { kind: definition, id: Cw.3, restates: Cw, relation: 1, note: an Euler step }
      - { kind: definition, id: Cw, label: Cw, relation: 2, equation: 'diff(C,w) = A*V' }
      - { id: Cw.2, label: Cw, relation: 3, equation: V = sign*sqrt(2*M/C + W^2 - 1 + Lambda*C^2/3) }
      - label: Ai+1
        equation: A = diff(C,w)/(W - diff(C,y)/B) = A*V/(W - diff(C,y)/B)
        tex:
          symbols:
            {
              'A_{i+1}': A,
              'B_{i+1}': B,
              'V_{i+1}': V,
              '(C_w)_{i+1}': 'diff(C,w)',
              '(C_y)_{i+1}': 'diff(C,y)',
            }

      # Proper time, along worldlines that are geodesic
      - functions: { t: [w, y], alpha: [y], Q: [w, y] }
        define: { r: y, beta: 'B + diff(t,y)', t_new: t + alpha, beta_new: 'B + diff(t_new,y)' }
        charts: [{ w: t, y: r }]
        assume: ['diff(t,w) = A', 'u[^a]*nabla[_a](u[^b]) = 0']
        claims:
          - {
              kind: definition,
              id: tDef.2,
              restates: tDef,
              relation: 1,
              note: t is the integral of A along a worldline,
            }
          - { id: tDef, restates: tDef, relation: 2, equation: 'diff(Q,w) = A*diff(Q,t)' }
          - id: C-t-int
            restates: C-t-int
            equation: diff(C,t)/(sign*sqrt(2*M/C + f + Lambda*C^2/3)) = diff(t - alpha, t)
          - { kind: definition, id: Atw.2, restates: Atw, relation: 1, note: tDef again }
          - { kind: definition, id: Atw, label: Atw, relation: 2, equation: 'A = diff(t,w)' }
          - { id: Bty, label: Bty, relation: 3, equation: 'B = -diff(t,y) + beta', also: 'diff(beta,w) = 0' }
          - { id: Bty.2, label: Bty, relation: 1, equation: 'diff(B,w) = -diff(A,y)' }
          - { id: Bty.3, label: Bty, relation: 2, equation: '-diff(A,y) = -diff(t,w,y)' }
          - { kind: definition, id: Bw.2, restates: Bw, relation: 1, note: an Euler step }
          - { id: Bw, label: Bw, relation: 2, equation: 'diff(B,w) = -diff(A,y)' }
          - { kind: definition, id: tmap.2, label: tmap, relation: 1, equation: t_new = t + alpha }
          - id: tmap
            label: tmap
            relation: 2
            note: B = -t_y + beta must not change when t does, so beta gains alpha_y.
            equation: beta_new = beta - diff(alpha,y)
            expect: refuted
            correction: beta_new = beta + diff(alpha,y)
          - { kind: definition, id: rDef.3, label: rDef, relation: 1, equation: r = r }
          - { kind: definition, id: rDef.4, label: rDef, relation: 2, equation: r = y }
          - { kind: definition, id: rDef, label: rDef, relation: 3, equation: 'diff(r,w) = 0' }
          - { kind: definition, id: rDef.2, label: rDef, relation: 4, equation: 'diff(r,y) = 1' }
          - id: beta0.2
            label: beta0
            relation: 2
            equation: >-
              Metric[^a,^b]*partial[_a](t)*partial[_b](r)
              = (diff(t,w)*diff(r,y) + diff(t,y)*diff(r,w))/(A*B) + diff(t,y)*diff(r,y)/B^2
          - id: beta0.3
            label: beta0
            relation: 3
            equation: (diff(t,w)*diff(r,y) + diff(t,y)*diff(r,w))/(A*B) + diff(t,y)*diff(r,y)/B^2 = A/(A*B) + (beta - B)/B^2
          - {
              label: CyTransf,
              relation: 1,
              equation: 'diff(C,y) = diff(C,t)*diff(t,y) + diff(C,r)*diff(r,y)',
            }
          - assume: ['Metric[^a,^b]*partial[_a](t)*partial[_b](r) = 0']
            claims:
              - {
                  kind: gauge,
                  id: beta0.4,
                  label: beta0,
                  relation: 1,
                  equation: '0 = Metric[^a,^b]*partial[_a](t)*partial[_b](r)',
                }
              - { id: beta0, label: beta0, relation: 4, equation: beta = 0 }
              - label: CyTransf
                relation: 2
                equation: diff(C,t)*diff(t,y) + diff(C,r)*diff(r,y) = -diff(C,t)*B + diff(C,r)
              - { label: B, equation: 'B = diff(C,r)/sqrt(1 + f)' }
              - { label: tyDE, equation: 'diff(t,y) = -diff(C,r)/sqrt(1 + f)' }
          - {
              kind: definition,
              id: GettingCofwy,
              restates: GettingCofwy,
              note: 'C in the coordinates (w, y)',
            }

  # Redshift and distances. Ao is A at the observer, and k.u is the frequency that the dust measures.
  - constants: [Ao, period]
    domain: [Ao > 0, period > 0]
    define: { z: 'Ao*k[_a]*u[^a] - 1', To: Ao*period, Te: 'sqrt(-Metric[_w,_w])*period' }
    tex: { symbols: { '\hat{A}_o': Ao, '\hat{A}_e': A, T_o: To, T_e: Te, dw: period } }
    claims:
      - { id: zA, label: zA, relation: 3, equation: A = Ao/(1 + z) }
      - { id: zA.2, label: zA, relation: 1, equation: 1 + z = To/Te }
      - { id: zA.3, label: zA, relation: 2, equation: To/Te = Ao*period/(A*period) }
      - { kind: definition, id: dD.2, restates: dD, relation: 1, note: the diameter distance }
      - id: dD
        label: dD
        relation: 2
        constants: [delta]
        define: { D: 'sqrt(Metric[_theta,_theta])*delta', dD: D/delta }
        equation: dD = C
        tex: { symbols: { d_D: dD, '\hat{C}_e': C } }
      - { kind: definition, id: dL.2, restates: dL, relation: 1, note: the luminosity distance }
      - id: dL
        label: dL
        relation: 2
        constants: [L, ell, d10, m_tilde]
        define: { m: m_tilde + 5/2*log10(L/ell) }
        domain: [L > 0, ell > 0]
        equation: sqrt(L/ell)*d10 = 10^((m - m_tilde)/5)*d10
        tex: { symbols: { 'd_{10}': d10 } }
      # Reciprocity. The width of any narrow beam along the ray obeys the focusing equation. C is the
      # beam from the observer, and U the one that passes the observer with width 1.
      - functions: { U: [w, y] }
        define:
          rateC: k[^a]*partial[_a](C)
          rateU: k[^a]*partial[_a](U)
          focusing: Ricci[_a,_b]*k[^a]*k[^b]/2
          wronskian: U*rateC - C*rateU
        assume: ['k[^a]*partial[_a](rateU) = -focusing*U']
        claims:
          - { id: rcprct.2, equation: ['k[^a]*partial[_a](rateC) = -focusing*C', 'diff(wronskian, y) = 0'] }
          - id: rcprct
            label: rcprct
            note: >-
              The flux falls with the area of the source's beam, the energy of a photon and their rate of
              arrival. At a regular centre the factor "scale" is 1, and it is constant along the ray.
              So d_L is larger than d_D, not smaller.
            constants: [L]
            domain: [L > 0, wronskian > 0]
            define:
              frequency: k[_a]*u[^a]
              # The mixture of C and U that leaves the source through one radian, where it meets the observer
              width: frequency*C/wronskian
              flux: L/(4*pi*width^2)/(Ao*frequency)*Te/To
              d_L: sqrt(L/(4*pi*flux))
              d_D: sqrt(Metric[_theta,_theta])
              scale: Ao*wronskian
            equation: d_D = d_L*(1 + z)^2
            expect: refuted
            correction: [d_D = scale*d_L/(1 + z)^2, 'diff(scale, y) = 0']

  # Source counts
  - { kind: definition, id: rcprct+1, restates: rcprct, offset: 1, note: mu and n }
  - { kind: definition, id: rcprct+2, restates: rcprct, offset: 2, note: the edges of a volume element }
  - id: rcprct+3
    restates: rcprct
    offset: 3
    equation: sqrt(abs(MetricDeterminant))*u[^w] = sqrt(abs(-A^2*B^2*C^4*sin(theta)^2))/A = B*C^2*sin(theta)
  - {
      id: rcprct+4,
      restates: rcprct,
      offset: 4,
      equation: 'rho*sqrt(abs(MetricDeterminant))*u[^w] = rho*B*C^2*sin(theta)',
    }
  - {
      kind: gauge,
      id: ObsAHCond+1,
      restates: ObsAHCond,
      offset: 1,
      note: 'w = t at the centre, so A = 1 there',
    }
  - { kind: gauge, id: athtau+1, restates: athtau, offset: 1, note: w = t at the centre }

  # On the observer's cone, with z in the place of y
  - functions: { mu: [w, y], Q: [w, y], t: [w, y] }
    define:
      z: k[_a]*u[^a] - 1
      varphi: 1/diff(z,y)
      n: rho*sqrt(abs(MetricDeterminant))*u[^w]/sin(theta)*varphi/mu
    charts: [{ y: z }]
    tex: { symbols: { '\varphi_1': varphi, '\varphi_2': varphi } }
    claims:
      - { label: munrho, equation: 'mu*n = rho*B*C^2*diff(y,z)' }
      - { kind: definition, label: phiDef, equation: 'varphi = diff(y,z)' }
      - id: phiDef+1
        label: phiDef
        offset: 1
        equation:
          [
            'diff(Q,y) = diff(Q,z)/varphi',
            'diff(Q,y,y) = diff(Q,z,z)/varphi^2 - diff(Q,z)*diff(varphi,z)/varphi^3',
          ]
      - { kind: definition, id: yzint, restates: yzint, equation: 'diff(y,z) = varphi' }
      - { kind: definition, id: tau, restates: tau, note: the time since the bang }
      - kind: definition
        label: athtau
        functions: { a: [y] }
        define: { tau: t - a }
        note: tau is the integral in C-t-int, which is t - a.
        equation: a = t - tau
        tex: { symbols: { a(z): a, '\hat{t}(z)': t, '\tau(z)': tau } }
      - label: MzDE
        assume: ['diff(B,w) = -diff(A,y)', 'Einstein[^a,^b] = kappa*T[^a,^b] - Lambda*Metric[^a,^b]']
        equation: diff(M,z) = kappa*mu*n*W/2
      # Only the constraints hold here, since a gauge for y can be imposed on one cone alone.
      - assume: ['rho = A^2*Einstein[^w,^w]/kappa', 'diff(t,y) = -B']
        claims:
          - id: phiDef+2
            label: phiDef
            offset: 2
            equation: >-
              diff(A,z)*diff(C,z)/(A*C) + diff(B,z)*diff(C,z)/(B*C) - diff(C,z,z)/C
              + diff(C,z)*diff(varphi,z)/(C*varphi) - kappa*mu*n*B*varphi/(2*C^2) = 0
          - label: phiDEB
            equation: >-
              diff(varphi,z) = varphi*(1/(1 + z) - diff(B,z)/B + diff(C,z,z)/diff(C,z)
              + kappa*mu*n*B*varphi/(2*C*diff(C,z)))
          - label: WMC
            equation: W = B*varphi/(2*diff(C,z))*(1 - 2*M/C - Lambda*C^2/3) + diff(C,z)/(2*B*varphi)
          - { label: tzB, equation: 'diff(t,z) = -varphi*B' }
          - assume: ['diff(t,y) = -1']
            claims:
              - { kind: gauge, id: BtyLT.2, label: BtyLT, relation: 1, equation: 'diff(t,y) = -1' }
              - { id: BtyLT, label: BtyLT, relation: 2, equation: B = 1 }
              - label: phiDE2
                equation: diff(varphi,z) = varphi*(1/(1 + z) + diff(C,z,z)/diff(C,z) + kappa*mu*n*varphi/(2*C*diff(C,z)))
              - label: WMC2
                equation: W = varphi/(2*diff(C,z))*(1 - 2*M/C - Lambda*C^2/3) + diff(C,z)/(2*varphi)
              - { label: tzB2, equation: 'diff(t,z) = -varphi' }
          - assume: [B = A]
            claims:
              - { kind: gauge, id: BtyOC.3, label: BtyOC, relation: 1, equation: B = A }
              - { id: BtyOC.2, label: BtyOC, relation: 2, equation: A = 1/(1 + z) }
              - { id: BtyOC, label: BtyOC, relation: 3, equation: 'diff(t,y) = -1/(1 + z)' }
              - label: phiDE1
                equation: >-
                  diff(varphi,z) = varphi*(2/(1 + z) + diff(C,z,z)/diff(C,z)
                  + kappa*mu*n*varphi/(2*(1 + z)*C*diff(C,z)))
              - label: WMC1
                equation: W = varphi/(2*diff(C,z)*(1 + z))*(1 - 2*M/C - Lambda*C^2/3) + diff(C,z)*(1 + z)/(2*varphi)
              - { label: tzB1, equation: 'diff(t,z) = -varphi/(1 + z)' }

  # The comparison with Maartens, Humphreys, Matravers and Stoeger, from the premises that the text quotes
  - id: Ai+1+2
    label: Ai+1
    offset: 2
    coordinates: [y]
    metric: dy^2
    constants: [m]
    functions: { C: [y], v: [y], F: [y], N: [y], Nstar: [y] }
    assume: [v^2 + 2*(F - v)*v = 1 - m*Nstar/C, 'diff(Nstar,y) = F*diff(N,y)']
    equation: diff(2*C*v*F, y) + m*F*diff(N,y) = diff(C*v^2 + C, y)
    tex: { prime: y }

  # The conclusions. One set of data, C and s = kappa mu n, gives b = B varphi by phiDEB, and then for each
  # trial Lambda a mass by MzDE and WMC. P is zero at the maximum of the distance, so the miss in
  # ObsAHCond vanishes there if it is a finite multiple of P.
  - id: Concl
    note: >-
      The conclusions say that with perfect data the cross-check at the maximum determines Lambda. For
      every Lambda, miss/P has a derivative that is finite at the maximum, so every Lambda passes.
    coordinates: [z]
    metric: dz^2
    constants: [Lambda1, Lambda2]
    functions: { C: [z], s: [z], b: [z], M1: [z], M2: [z] }
    domain: [z > 0, C > 0, b > 0, s > 0]
    define:
      P: (1 + z)*diff(C,z)/b
      W1: b/(2*diff(C,z))*(1 - 2*M1/C - Lambda1*C^2/3) + diff(C,z)/(2*b)
      W2: b/(2*diff(C,z))*(1 - 2*M2/C - Lambda2*C^2/3) + diff(C,z)/(2*b)
      miss1: 6*M1 + Lambda1*C^3 - 3*C
      miss2: 6*M2 + Lambda2*C^3 - 3*C
    assume:
      - diff(b,z) = b*(1/(1 + z) + diff(C,z,z)/diff(C,z) + s*b/(2*C*diff(C,z)))
      - diff(M1,z) = s*W1/2
      - diff(M2,z) = s*W2/2
    equation: Lambda1 = Lambda2
    expect: refuted
    correction: diff(miss1/P, z) = 3*((Lambda1*C^2 - 1)*b + s/2)/(1 + z)

  # The appendix: the LT metric in its own coordinates
  - coordinates: [t, r, theta, phi]
    constants: [Lambda]
    functions: { R: [t, r], f: [r], rho: [t, r] }
    indices: [a, b]
    metric: -dt^2 + diff(R,r)^2/(1 + f)*dr^2 + R^2*dOmega2
    domain: [R > 0, f > -1]
    define:
      kappa: 8*pi
      dOmega2: dtheta^2 + sin(theta)^2*dphi^2
      M: R*(diff(R,t)^2 - f - Lambda*R^2/3)/2
    assume: ['rho = (Einstein[_t,_t] - Lambda)/kappa', 'Einstein[^r,_r] = -Lambda']
    tex: { dot: t, prime: r, symbols: { 'd\Omega^2': dOmega2 } }
    claims:
      - {
          kind: definition,
          id: LTev-1,
          label: LTev,
          offset: -1,
          equation: 'LineElement = -dt^2 + diff(R,r)^2/(1 + f)*dr^2 + R^2*dOmega2',
        }
      - label: LTev
        equation: diff(R,t)^2 = 2*M/R + f + Lambda*R^2/3
        also:
          ['diff(M,t) = 0', 'Einstein[^a,_b] + Lambda*Metric[^a,_b] = -kappa*rho*Metric[^a,_t]*Metric[^t,_b]']
      - id: LTev.2
        note: >-
          The text after LTev defines the dot as the r derivative. Only with the t derivative does LTev give an M that is free of t.
        equation: diff(R*(diff(R,r)^2 - f - Lambda*R^2/3), t) = 0
        expect: refuted
        correction: diff(R*(diff(R,t)^2 - f - Lambda*R^2/3), t) = 0
      - { label: LTrho, equation: 'kappa*rho = 2*diff(M,r)/(R^2*diff(R,r))' }

  # The appendix: the LT metric in the coordinates (w, y)
  - coordinates: [w, y, theta, phi]
    constants: [Lambda]
    functions: { t: [w, y], R: [w, y], f: [y], rho: [w, y] }
    indices: [a, b]
    charts: [{ w: t, y: r }]
    metric: -dt^2 + diff(R,r)^2/(1 + f)*dr^2 + R^2*dOmega2
    domain: [R > 0, f > -1, 'diff(t,w) > 0', 'diff(R,r) > 0']
    define:
      r: y
      dOmega2: dtheta^2 + sin(theta)^2*dphi^2
      M: R*(diff(R,t)^2 - f - Lambda*R^2/3)/2
      sign: diff(R,t)/abs(diff(R,t))
      A: sqrt(-Metric[_w,_w])
      B: Metric[_w,_y]/A
    tensors:
      T[_a,_b]: rho*partial[_a](t)*partial[_b](t)
    tex: { dot: t, prime: r, subscripts: derivatives, sign: sign, symbols: { 'd\Omega^2': dOmega2 } }
    claims:
      - {
          kind: definition,
          id: LTrho+1,
          restates: LTrho,
          offset: 1,
          note: the transformation and its Jacobian,
        }
      - id: LTrho+2
        label: LTrho
        offset: 2
        equation: LineElement = -(diff(t,w)*dw + diff(t,y)*dy)^2 + diff(R,r)^2/(1 + f)*(diff(r,w)*dw + diff(r,y)*dy)^2 + R^2*dOmega2
      - id: LTrho+3
        label: LTrho
        offset: 3
        equation: >-
          LineElement = -diff(t,w)^2*dw^2 - 2*diff(t,w)*diff(t,y)*dw*dy
          + (-diff(t,y)^2 + diff(R,r)^2/(1 + f))*dy^2 + R^2*dOmega2
      - id: tyRr+2
        label: tyRr
        offset: 2
        equation: diff(R,w) = diff(R,t)*diff(t,w) + diff(R,r)*diff(r,w) = diff(R,t)*diff(t,w)
      - { label: RwEq, equation: 'diff(R,w) = sign*diff(t,w)*sqrt(2*M/R + f + Lambda*R^2/3)' }
      - { kind: gauge, id: LTObsMetric+1, restates: LTObsMetric, offset: 1, note: w = t at the centre }
      - domain: ['diff(t,y) < 0']
        assume: ['Metric[_y,_y] = 0']
        claims:
          - { kind: gauge, id: tyRr.2, label: tyRr, relation: 1, equation: 'Metric[_y,_y] = 0' }
          - { id: tyRr, label: tyRr, relation: 2, equation: 'diff(t,y) = -diff(R,r)/sqrt(1 + f)' }
      - assume: ['diff(t,y) = -diff(R,r)/sqrt(1 + f)']
        claims:
          - id: tyRr+1
            label: tyRr
            offset: 1
            equation: LineElement = -diff(t,w)^2*dw^2 + 2*diff(t,w)*diff(R,r)/sqrt(1 + f)*dw*dy + R^2*dOmega2
          - id: RwEq+1
            label: RwEq
            offset: 1
            equation: diff(R,y) = diff(R,t)*diff(t,y) + diff(R,r)*diff(r,y) = -diff(R,t)*diff(R,r)/sqrt(1 + f) + diff(R,r)
          - {
              label: RrEq,
              equation: 'diff(R,r) = diff(R,y)*sqrt(1 + f)/(sqrt(1 + f) - sign*sqrt(2*M/R + f + Lambda*R^2/3))',
            }
          - label: LTObsMetric
            equation: LineElement = -diff(t,w)^2*dw^2 + 2*diff(R,y)*diff(t,w)/(sqrt(1 + f) - sign*sqrt(2*M/R + f + Lambda*R^2/3))*dw*dy + R^2*dOmega2
          - id: LTObsMetric+2
            label: LTObsMetric
            offset: 2
            equation:
              [
                'A = diff(t,w)',
                'B = -diff(t,y) = diff(R,y)/(sqrt(1 + f) - sign*sqrt(2*M/R + f + Lambda*R^2/3))',
              ]
          - id: LTObsMetric+3
            restates: LTObsMetric
            offset: 3
            equation:
              - T[^a,^b] = rho/diff(t,w)^2*Metric[^a,_w]*Metric[^b,_w]
              - T[_w,_w] = rho*diff(t,w)^2
              - T[_w,_y] = rho*diff(t,w)*diff(t,y)
              - T[_y,_y] = rho*diff(t,y)^2
