"""Astropy and the SciPy solver, as a server, so that their timings can take turns with ours.

The first line of input has the reference models, and is answered with each job's results. Each further line
names a job, and is answered with its time in milliseconds.
"""

import json
import sys
import timeit
from pathlib import Path

import numpy as np
import sympy
from astropy.cosmology import FlatLambdaCDM

sys.path.insert(0, str(Path(__file__).parents[2] / "examples" / "gate"))
from lt_scipy import forward, invert  # noqa: E402

references = json.loads(input())
z = np.array(references[0]["z"])


def shell_of(model):
    """The formulas as a user would type them by hand. This is not timed, though nullcone's parsing is."""
    r = sympy.Symbol("r")
    scaled = [sympy.sympify(model[name], {"r": r}) / r**power for name, power in (("M", 3), ("f", 2), ("a", 0))]
    return sympy.lambdify(r, scaled + [each.diff(r) for each in scaled], cse=True)


def over_models(solve):
    return [dict(zip("Mfa", solve(*case))) for case in cases]


def distances():
    return FlatLambdaCDM(H0=70, Om0=0.3).angular_diameter_distance(z).value


def round_trip(model, shell, *_):
    return invert(z, *forward(shell, model["lambda"], model["t0"], z, rtol=1e-13), model["lambda"])


cases = [(each["model"], shell_of(each["model"]), np.array(each["dA"]), np.array(each["mun"])) for each in references]
jobs = {
    "flrw": (distances, 50),
    "invert": (lambda: over_models(lambda model, _, dA, mun: invert(z, dA, mun, model["lambda"])), 3),
    "roundTrip": (lambda: over_models(round_trip), 1),
}
print(json.dumps({name: job() for name, (job, _) in jobs.items()}, default=np.ndarray.tolist), flush=True)
for line in sys.stdin:
    job, number = jobs[json.loads(line)]
    print(1e3 * timeit.timeit(job, number=number) / number, flush=True)
