"""The Lemaitre-Tolman forward problem and its inversion, written as a SciPy user would write them.

Both use the best formulation known to this project, and are vectorised wherever NumPy allows.
They assume expanding shells, which is true of the benchmark's models.
"""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.interpolate import make_interp_spline
from scipy.optimize import brentq

KAPPA = 8 * np.pi
_nodes, _weights = np.polynomial.legendre.leggauss(80)
U2 = _nodes[40:] ** 2
WEIGHTS = 2 * U2 * _weights[40:]


def age(R, M, f, lam):
    """The time since the bang, after C = R u^2, for arrays of shells."""
    R, M, f = (np.asarray(v)[..., None] for v in (R, M, f))
    return (R * WEIGHTS / np.sqrt(2 * M / R + f * U2 + lam * R * R * U2**3 / 3)).sum(-1)


def invert(z, dA, mun, lam):
    """M, f and a on the cone, with a(0) = 0, from the regular form on splines of degree 9."""

    def spline(values):
        return make_interp_spline(z, values, k=9)

    def integral(values, power):
        # Integrating by parts keeps the factor z^power out of the spline, for accuracy at the origin.
        total, part, factor = 0, spline(values / z**power), 1
        for k in range(power + 1):
            part = part.antiderivative()
            total = total + factor * (z ** (power - k) * part(z) - (k == power) * part(0))
            factor *= k - power
        return total

    e, s = 1 + z, KAPPA * mun
    distance = spline(dA / z)
    slope = dA / z + z * distance(z, 1)
    P = 1 - integral(e * s / (2 * dA), 1)
    b = e * slope / P
    J = integral(((1 - lam * dA**2) * b / 2 - s / 4) / e, 0)
    W = e * J / dA + P / (2 * e)
    M = integral(s * W / 2, 2)
    f = W * W - 1
    since_bang = integral(b, 0) + age(dA, M, f, lam)
    hubble_length = distance(0)
    central_mass = spline(s / z**2)(0) / 6
    central_energy = 1 - 2 * central_mass / hubble_length - lam * hubble_length**2 / 3
    return M, f, age(hubble_length, central_mass, central_energy, lam) - since_bang


def forward(shell, lam, t0, z, rtol):
    """dA and mun. shell(r) gives M/r^3, f/r^2, a and their r derivatives.

    The scale factor S = R/r is carried along the cone, so a step needs one quadrature and no root.
    """

    def rates(r, S):
        m, k, _, dm, dk, da = shell(r)
        q = np.multiply.outer(S, U2)
        m_, k_, dm_, dk_ = (np.asarray(v)[..., None] for v in (m, k, dm, dk))
        speeds = 2 * m_ + k_ * q + lam * q**3 / 3
        V = np.sqrt(2 * m / S + k + lam * S * S / 3)
        S_r = V * (S**1.5 * (((dm_ + dk_ * q / 2) * speeds**-1.5) @ WEIGHTS) - da)
        V_r = (dm / S + dk / 2 + (lam * S / 3 - m / S**2) * S_r) / V
        W = np.sqrt(1 + k * r * r)
        return S_r, V, (S + r * S_r) / W, (V + r * V_r) / W, (3 * m + r * dm) * r * r / W

    def along_cone(x, state):
        S_r, V, B, Bdot, _ = rates(*state)
        return 1 / Bdot, (S_r - V * B) / Bdot

    m, k, a = shell(0.0)[:3]
    S0 = brentq(lambda S: age(S, m, k, lam) - (t0 - a), 0.1, 3, xtol=1e-15)
    x = np.log1p(z)
    r, S = solve_ivp(along_cone, (0, x[-1]), (0.0, S0), "DOP853", t_eval=x, rtol=rtol, atol=1e-16).y
    *_, Bdot, dM = rates(r, S)
    return r * S, 2 * dM / (KAPPA * (1 + z) * Bdot)
