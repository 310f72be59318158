"""Astropy's FLRW distances, for: nullcone gate --task forward --models flrw -- python3 astropy_forward.py"""

import json
import sys

import numpy as np
from astropy import constants
from astropy.cosmology import LambdaCDM

for line in sys.stdin:
    request = json.loads(line)
    model, z = request["model"], np.array(request["z"])
    cosmology = LambdaCDM(H0=model["H0"], Om0=model["Om0"], Ode0=model["Ode0"])
    answer = {
        "id": request["id"],
        "dA": cosmology.angular_diameter_distance(z).value.real.tolist(),
        # Any other column of `nullcone forward` is checked too. Its H is in 1/Mpc.
        "dL": cosmology.luminosity_distance(z).value.real.tolist(),
        "H": (cosmology.H(z) / constants.c).to_value("1/Mpc").tolist(),
    }
    print(json.dumps(answer), flush=True)
