"""The paper's field equations, first integrals and Kretschmann scalar in SymPy, by expansion alone."""

from itertools import combinations

from sympy import Function, Matrix, Symbol, expand, numer, sin, symbols, together

x = w, y, theta, phi = symbols("w y theta phi")
A, B, C, rho = (Function(name)(w, y) for name in ("A", "B", "C", "rho"))
Lambda = Symbol("Lambda")
axes = range(4)
g = Matrix([[-(A**2), A * B, 0, 0], [A * B, 0, 0, 0], [0, 0, C**2, 0], [0, 0, 0, C**2 * sin(theta) ** 2]])
up = g.inv()


def connection(a, b, c):
    return expand(sum(up[a, k] * (g[k, b].diff(x[c]) + g[k, c].diff(x[b]) - g[b, c].diff(x[k])) for k in axes) / 2)


G = [[[connection(a, b, c) for c in axes] for b in axes] for a in axes]
riemann = {}
for a in axes:
    for b in axes:
        for c, d in combinations(axes, 2):
            quadratic = sum(G[a][c][k] * G[k][b][d] - G[a][d][k] * G[k][b][c] for k in axes)
            riemann[a, b, c, d] = expand(G[a][b][d].diff(x[c]) - G[a][b][c].diff(x[d]) + quadratic)
            riemann[a, b, d, c] = -riemann[a, b, c, d]
ricci = Matrix(4, 4, lambda b, d: sum(riemann.get((a, b, a, d), 0) for a in axes))
einstein = (up * ricci * up - (up * ricci).trace() * up / 2).applyfunc(expand)
T = Matrix(4, 4, lambda a, b: rho / A**2 if a == b == 0 else 0)
divergence = [sum(T[a, b].diff(x[b]) + sum(G[a][b][k] * T[k, b] + G[b][b][k] * T[a, k] for k in axes) for b in axes) for a in (0, 1)]

Aw, Ay, Bw, By, Cw, Cy = (f.diff(v) for f in (A, B, C) for v in (w, y))
Cww, Cwy, Cyy, Awy = C.diff(w, w), C.diff(w, y), C.diff(y, y), A.diff(w, y)
k = 2 / (A * B) ** 2
identities = [
    einstein[0, 0] - k * (Ay * Cy / (A * C) + By * Cy / (B * C) - Cyy / C),
    einstein[0, 1] - k * (Cwy / C + Cw * Cy / C**2 + A * Cy**2 / (2 * B * C**2) + Ay * Cy / (B * C) - A * B / (2 * C**2)),
    einstein[1, 1]
    - k * (Aw * Cw / (A * C) + Bw * Cw / (B * C) - Cww / C + Ay * Cw / (B * C) + A * Bw * Cy / (B**2 * C))
    - k * (A * Cw * Cy / (B * C**2) + A * Ay * Cy / (B**2 * C) + (A * Cy / (B * C)) ** 2 / 2 - (A / C) ** 2 / 2),
    einstein[2, 2] * A * B * C**2
    - (2 * Cwy / C + Awy / A + B.diff(w, y) / B - Aw * Ay / A**2 - Bw * By / B**2 + A * Cyy / (B * C))
    - (A.diff(y, y) / B - Ay * By / B**2 + Ay * Cy / (B * C) - A * By * Cy / (B**2 * C)),
    divergence[0] - rho.diff(w) / A**2 - rho / A**2 * (2 * Cw / C + 2 * Bw / B + Ay / B),
    divergence[1] - rho * (Bw + Ay) / (A * B**2),
]

rules = [(B.diff(w, y), -A.diff(y, y)), (Bw, -Ay)]


def on_shell(expression):
    return expand(expression.subs(rules))


for (a, b), leader in (((0, 1), Cwy), ((1, 1), Cww), ((2, 2), Awy)):
    equation = on_shell(einstein[a, b] + Lambda * up[a, b])
    rules.append((leader, expand(leader - equation / equation.coeff(leader))))

W = Cw / A + Cy / B
M = (C * Cw**2 / A**2 - C * (W**2 - 1) - C**3 * Lambda / 3) / 2
density = on_shell(A**2 * einstein[0, 0])
pairs = list(combinations(axes, 2))
mixed = {(p, q): on_shell(sum(up[p[1], b] * riemann[p[0], b, q[0], q[1]] for b in axes)) for p in pairs for q in pairs}
kretschmann = 4 * sum(mixed[p, q] * mixed[q, p] for p in pairs for q in pairs)
# With rhoOC shown, M_y / (B W) is the density times C^2 / 2.
slope = density * C**2 / 2
printed = 48 * M**2 / C**6 + 8 * Lambda**2 / 3 - 32 * M * slope / C**5 + 12 * slope**2 / C**4 + 8 * Lambda * slope / (3 * C**2)
consequences = [W.diff(w), M.diff(w), density * C**2 * B * W - 2 * M.diff(y), kretschmann - printed]

left = [expand(each) for each in identities] + [on_shell(each) for each in consequences]
print("zero" if all(each == 0 or numer(together(each)).trigsimp() == 0 for each in left) else "not simplified to zero")
