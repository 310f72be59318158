"""The peer for one ray: SciPy's DOP853 on the geodesic and Sachs equations of golden/independent/off-centre.ray-model.json.

It reads {observer, alpha, z, rtol} a line, and answers with dA, shear and the milliseconds that it took.
"""
import json
import sys
import time
from math import cos, exp, log1p, radians, sin, sqrt

from scipy.integrate import solve_ivp

T0, MASS, ENERGY, WIDTH = 3300.0, 2e-8, 3e-8, 1800.0


def stumpff(x):
    """(cosh(s) - 1)/s^2 and (sinh(s) - s)/s^3, for x = s^2."""
    term, c2, c3 = 0.5, 0.0, 0.0
    for k in range(1, 16):
        c2 += term
        c3 += term / (2 * k + 1)
        term *= x / ((2 * k + 1) * (2 * k + 2))
    return c2, c3


def shell(t, r):
    """R, dR/dt, R', dR'/dt, W and M."""
    M, f = MASS * r**3, ENERGY * r * r * exp(-((r / WIDTH) ** 2))
    s = (6 * t / M) ** (1 / 3)
    for _ in range(50):
        c2, c3 = stumpff(f * s * s)
        change = (s * c3 - t / (M * s * s)) / c2
        s -= change
        if abs(change) < 1e-15 * s:
            break
    R = M * s * s * c2
    V = sqrt(2 * M / R + f)
    ofM, off = 3 / r, 2 / r - 2 * r / WIDTH**2
    Rr = (ofM - off) * R - (ofM - 1.5 * off) * t * V
    Vr = (M * ofM / R - M * Rr / R**2 + f * off / 2) / V
    return R, V, Rr, Vr, sqrt(1 + f), M


def rates(x, y):
    """By x = ln(1 + z). psi is the angle from the shell's normal; a and b are the beam's axes in and across the ray's plane."""
    t, r, psi, a, da, b, db = y
    R, V, Rr, Vr, W, M = shell(t, r)
    mu, sine, stretch = cos(psi), sin(psi), exp(x)
    shear = Vr / Rr - V / R
    H = V / R + mu * mu * shear
    matter = 3 * M / (r * R * R * Rr)
    weyl = (matter - 3 * M / R**3) * sine * sine
    turn = -sine * (shear * mu + W / R)
    return [each / H for each in (-1, mu * W / Rr, turn, da / stretch, -stretch * (matter + weyl) * a, db / stretch, -stretch * (matter - weyl) * b)]


for line in sys.stdin:
    asked = json.loads(line)
    start = time.perf_counter()
    stops = [log1p(z) for z in asked["z"]]
    first = [T0, asked["observer"], radians(asked["alpha"]), 0, 1, 0, 1]
    y = solve_ivp(rates, (0, stops[-1]), first, "DOP853", stops, rtol=asked["rtol"], atol=asked["rtol"] / 100).y
    answer = {"dA": list((y[3] * y[5]) ** 0.5), "shear": list(abs(y[3] - y[5]) / (y[3] + y[5]))}
    print(json.dumps({**answer, "ms": 1000 * (time.perf_counter() - start)}), flush=True)
