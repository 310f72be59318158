"""Astropy against `nullcone`: it reads our catalogues, and we read each of its formats rightly or refuse it by name."""

import json
import subprocess
import sys
import warnings

import numpy as np
import pandas
from astropy import units
from astropy.cosmology import FlatLambdaCDM, units as cosmology_units
from astropy.io import fits, registry
from astropy.table import MaskedColumn, QTable, Table, meta as yaml_header

NULLCONE = sys.argv[1:]
# What a refusal must call each format that is not read.
REFUSED = {
    "votable": "VOTable", "mrt": "MRT", "cds": "MRT", "html": "HTML", "jsviewer": "HTML", "latex": "LaTeX",
    "aastex": "AASTeX", "qdp": "QDP", "hdf5": "HDF5",
}
# These keep units and masks. The others get plain numbers in our own units.
RICH = {"ascii.ecsv", "ascii.ipac", "fits", "parquet"}
warnings.simplefilter("ignore")


def nullcone(*args):
    return subprocess.run([*NULLCONE, *args], capture_output=True, text=True)


for ending in ("ecsv", "fits", "fits.gz"):
    path = f"sources.{ending}"
    with open("model.json", "w") as file:
        json.dump({"kind": "flrw", "H0": 70, "Om0": 0.3, "Ode0": 0.7}, file)
    options = ["--count", "100", "--z-max", "2", "--seed", "5", "--diameter", "20"]
    assert nullcone("catalog", "model.json", *options, "--out", path).returncode == 0
    table, plain = Table.read(path), Table.read(nullcone("catalog", "model.json", *options).stdout, format="ascii.csv")
    meta = table.meta if ending == "ecsv" else json.loads(table.meta["NULLCONE"])
    assert meta["seed"] == 5 and meta["model"]["Om0"] == 0.3
    assert [table[name].unit for name in ("ra", "distmod", "mass", "angular_diameter")] == ["deg", "mag", "Mpc", "arcsec"]
    assert all(np.array_equal(table[name].data, plain[name].data) for name in plain.colnames)

assert nullcone("forward", "model.json", "--z", "1", "--out", "forward.fits").returncode == 0
cosmology = FlatLambdaCDM(H0=70, Om0=0.3)
seen = Table.read("forward.fits")
assert abs(seen["dL"].quantity[0] / cosmology.luminosity_distance(1) - 1) < 1e-12 and seen["H"].unit == units.Mpc**-1

# Astropy takes the units of Parquet from this key. Its reader needs pyarrow, which Debian lacks, so only its parser is tried.
assert nullcone("forward", "model.json", "--z", "1", "--out", "forward.parquet").returncode == 0
with open("forward.parquet", "rb") as file:
    footer = file.read().split(b"table_meta_yaml")[1]
header = yaml_header.get_header_from_yaml(footer[footer.index(b"datatype:") : footer.index(b"meta: {}") + 8].decode().split("\n"))
assert {column["name"]: units.Unit(column.get("unit", "")) for column in header["datatype"]} == {name: seen[name].unit or "" for name in seen.colnames}

z = np.linspace(0.05, 1.2, 24)
dL = cosmology.luminosity_distance(z)
for name, writes in registry.get_formats(Table)["Format", "Write"]:
    if writes != "Yes" or name in ("asdf",) or name.startswith("astropy."):
        continue
    if name in RICH:
        wrong = np.arange(24) == 7
        value = MaskedColumn(np.where(wrong, 9.0, dL.to_value("Gpc")), mask=wrong, unit="Gpc")
        table = Table({"name": [f"# SN {k}" if name != "ascii.ecsv" else f"%SN{k}" for k in range(24)], "z": z, "dL": value, "dL_err": 0.02 * dL.to("kpc")})
    else:
        table = Table({"z": z, "dL": dL.value, "dL_err": 0.02 * dL.value})
    try:
        table.write("table", format=name, overwrite=True)
    except Exception as error:
        # Some writers need a package that is not here.
        print(f"{name}: not written ({type(error).__name__})")
        continue
    columns = ["--column", "z=1", "--column", "dL=2", "--column", "dL_err=3"] if "no_header" in name else []
    result = nullcone("fit", "--family", "flat-flrw", "--distances", "table", "--format", "json", *columns)
    refusal = REFUSED.get(name.split(".")[-1])
    if refusal:
        assert result.returncode == 2 and refusal in result.stderr and "convert it with" in result.stderr, (name, result.stderr)
    else:
        assert result.returncode == 0, (name, result.stderr)
        fit = json.loads(result.stdout)
        assert abs(fit["Om0"] - 0.3) < 1e-5 and abs(fit["H0"] - 70) < 1e-3 and abs(fit["H0_err"] - 0.66) < 0.03, (name, fit)
    print(f"{name}: {'refused by name' if refusal else 'read'}")

# A second table, a unit that FITS cannot spell, and covariances as pandas and FITS hold them.
QTable({"z": z, "dL": dL.value * 0.7 * units.Mpc / cosmology_units.littleh}).write("little-h.fits")
covariance = pandas.DataFrame(0.001 + 0.002 * np.eye(24))
named = covariance.set_axis([f"sn{k}" for k in range(24)], axis=0).set_axis([f"sn{k}" for k in range(24)], axis=1)
covariance.to_csv("labelled.csv")
covariance.to_csv("headed.csv", index=False)
named.to_csv("named.tsv", sep="\t")
fits.HDUList([fits.PrimaryHDU(), fits.ImageHDU(covariance.values.astype("f4"), name="COV")]).writeto("image.fits")
Table({"row": covariance.values}).write("rows.fits")
for matrix in ("labelled.csv", "headed.csv", "named.tsv", "image.fits", "image.fits[cov]", "rows.fits"):
    options = ["--distances", "little-h.fits", "--little-h", "0.7", "--distances-cov", matrix]
    result = nullcone("fit", "--family", "flat-flrw", *options, "--out", "fit.fits")
    assert result.returncode == 0, (matrix, result.stderr)
    header = fits.getheader("fit.fits", 1)
    assert abs(header["H0"] - 70) < 1e-3 and abs(header["LAMBDA"] / 1.14492e-7 - 1) < 1e-4 and header["CHI2"] < 1e-6
    print(f"{matrix}: read")
