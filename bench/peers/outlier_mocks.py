"""Photometric catalogues from NumPy and Astropy: outlier_mocks.py FOLDER COUNT SHARE SIGMA_Z SOURCES SEED

Prints the true dA, M, f and a at the redshifts of the test. No code of nullcone is used.
"""

import json
import sys

import numpy as np
from astropy.cosmology import FlatLambdaCDM
from astropy.table import Table

folder, count, share, sigma_z, sources, seed = sys.argv[1], *map(json.loads, sys.argv[2:])
Z_MAX, SIGMA_MODULUS = 2.0, 0.1
cosmology = FlatLambdaCDM(H0=70, Om0=0.3)
density = 3 * 0.3 * (70 / 299792.458) ** 2 / (8 * np.pi)
grid = np.linspace(0, Z_MAX, 8001)
radius = cosmology.comoving_distance(grid).value
total_mass = 4 * np.pi / 3 * density * radius[-1] ** 3

for k in range(count):
    random = np.random.default_rng([seed, k])
    size = random.poisson(sources)
    r = radius[-1] * random.random(size) ** (1 / 3)
    true = np.interp(r, radius, grid)
    z = true + sigma_z * (1 + true) * random.normal(size=size)
    z = np.where(random.random(size) < share, Z_MAX * random.random(size), z)
    table = Table({
        "z": z,
        "distmod": 5 * np.log10(r * (1 + true)) + 25 + SIGMA_MODULUS * random.normal(size=size),
        "distmod_err": np.full(size, SIGMA_MODULUS),
        "mass": np.full(size, total_mass / sources),
        "z_err": sigma_z * (1 + z),
    })
    table[z > 0].write(f"{folder}/{k}.fits", overwrite=True)

z = np.array([0.3, 0.6, 0.9, 1.2, 1.5])
r = cosmology.comoving_distance(z).value
truth = {"z": z, "dA": r / (1 + z), "M": 4 * np.pi / 3 * density * r**3, "f": 0 * z, "a": 0 * z}
print(json.dumps({name: list(column) for name, column in truth.items()}))
