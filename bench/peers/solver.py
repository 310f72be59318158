"""Times Astropy and the SciPy solver, warm, on the reference models that come on standard input."""

import json
import statistics
import sys
import timeit
from pathlib import Path

import numpy as np
import sympy
from astropy.cosmology import FlatLambdaCDM

sys.path.insert(0, str(Path(__file__).parents[2] / "examples" / "gate"))
from lt_scipy import forward, invert  # noqa: E402

references = json.load(sys.stdin)
z = np.array(references[0]["z"])


def warm(action, number):
    action()
    return 1e3 * statistics.median(timeit.repeat(action, number=number, repeat=9)) / number


def shell_of(model):
    """The formulas as a user would type them by hand. This is not timed, though nullcone's parsing is."""
    r = sympy.Symbol("r")
    scaled = [sympy.sympify(model[name], {"r": r}) / r**power for name, power in (("M", 3), ("f", 2), ("a", 0))]
    return sympy.lambdify(r, scaled + [each.diff(r) for each in scaled], cse=True)


def over_models(solve, number):
    def everything():
        return [solve(*case) for case in cases]

    results = [dict(zip("Mfa", (column.tolist() for column in result))) for result in everything()]
    return {"ms": warm(everything, number) / len(cases), "results": results}


def distances():
    return FlatLambdaCDM(H0=70, Om0=0.3).angular_diameter_distance(z)


def round_trip(model, shell, *_):
    return invert(z, *forward(shell, model["lambda"], model["t0"], z, rtol=1e-13), model["lambda"])


cases = [(each["model"], shell_of(each["model"]), np.array(each["dA"]), np.array(each["mun"])) for each in references]
report = {
    "flrw": {"ms": warm(distances, 100), "dA": distances().value.tolist()},
    "invert": over_models(lambda model, _, dA, mun: invert(z, dA, mun, model["lambda"]), 5),
    "roundTrip": over_models(round_trip, 1),
}
print(json.dumps(report))
