"""A pytest file that puts Astropy's distances under the gate. It needs nullcone_gate.py beside it."""

from astropy.cosmology import FlatLambdaCDM
from nullcone_gate import gate


def distances(model, z):
    return {"dA": FlatLambdaCDM(model["H0"], model["Om0"]).angular_diameter_distance(z)}


def test_distances():
    gate(distances, task="forward", models="flrw", curvature="flat", lambda_="zero,positive")
