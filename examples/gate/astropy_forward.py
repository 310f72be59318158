"""Astropy's FLRW models, for: nullcone gate --task forward --models flrw -- python3 astropy_forward.py

Columns named after the script are added, as in: astropy_forward.py t volume dA12
"""

import json
import sys

import numpy as np
from astropy import constants
from astropy.cosmology import LambdaCDM, w0waCDM


def cosmology_of(model):
    settings = {"H0": model["H0"], "Om0": model["Om0"], "Ode0": model["Ode0"], "Neff": 0}
    # Photons alone, at the temperature that gives Or0.
    settings["Tcmb0"] = (model["Or0"] / LambdaCDM(Tcmb0=1, **settings).Ogamma0) ** 0.25 if "Or0" in model else 0
    return w0waCDM(w0=model["w0"], wa=model["wa"], **settings) if "w0" in model else LambdaCDM(**settings)


# Any column of `nullcone forward` is checked. Times are in Mpc, and H is in 1/Mpc.
COLUMNS = {
    "dA": lambda cosmology, z: cosmology.angular_diameter_distance(z),
    "dL": lambda cosmology, z: cosmology.luminosity_distance(z),
    "H": lambda cosmology, z: (cosmology.H(z) / constants.c).to("1/Mpc"),
    "t": lambda cosmology, z: (cosmology.age(z) * constants.c).to("Mpc"),
    "volume": lambda cosmology, z: cosmology.comoving_volume(z),
    "dA12": lambda cosmology, z: cosmology.angular_diameter_distance_z1z2(np.append(0, z[:-1]), z),
}

for line in sys.stdin:
    request = json.loads(line)
    cosmology, z = cosmology_of(request["model"]), np.array(request["z"], dtype=float)
    answer = {name: COLUMNS[name](cosmology, z).value.real.tolist() for name in ["dA", "dL", "H", *sys.argv[1:]]}
    print(json.dumps({"id": request["id"], **answer}), flush=True)
