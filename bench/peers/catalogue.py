"""The same catalogue as `nullcone catalog`, from NumPy and Astropy's FITS or fast CSV writer: COUNT FILE."""

import sys

import numpy as np
from astropy.cosmology import FlatLambdaCDM
from astropy.table import Table
from scipy.integrate import cumulative_trapezoid

count, path = int(sys.argv[1]), sys.argv[2]
cosmology, random = FlatLambdaCDM(H0=70, Om0=0.3), np.random.default_rng(1)
grid = np.linspace(0, 2.5, 8193)
volume = cumulative_trapezoid(cosmology.differential_comoving_volume(grid).value, grid, initial=0)
z = np.interp(random.random(count), volume / volume[-1], grid)
distmod = 5 * np.log10(np.interp(z, grid, cosmology.luminosity_distance(grid).value)) + 25
mass = 1.5 * 0.3 * (70 / 299792.458) ** 2 * volume[-1] / count
columns = {
    "id": np.arange(1, count + 1),
    "ra": 360 * random.random(count),
    "dec": np.degrees(np.arcsin(1 - 2 * random.random(count))),
    "z": z,
    "distmod": distmod + random.normal(0, 0.1, count),
    "distmod_err": np.full(count, 0.1),
    "mass": np.full(count, mass),
    "z_true": z,
    "distmod_true": distmod,
}
Table(columns).write(path, format="fits" if path.endswith(".fits") else "ascii.fast_csv", overwrite=True)
