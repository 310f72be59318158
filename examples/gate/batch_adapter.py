"""For a program that runs once from a parameter file, prints what it likes, and writes a table.

    nullcone gate --task forward --models flrw -- python3 batch_adapter.py python3 batch_program.py

For your own program, change the three marked parts. It needs nullcone_gate.py beside it.
"""

import os
import subprocess
import sys
import tempfile

from nullcone_gate import serve

MPC_PER_GYR = 306.60139378555057

# 1. The parameter file, and the file that the program writes.
PARAMETERS = """h = {h!r}
Omega_m = {Om0!r}
Omega_Lambda = {Ode0!r}
redshifts = {redshifts}
output = table.dat
"""
TABLE = "table.dat"


def columns(rows):
    # 2. From its columns and units to ours. A z that it gives back is checked against the one sent.
    z, dA, age = zip(*rows)
    return {"z": z, "dA": dA, "t": [gyr * MPC_PER_GYR for gyr in age]}


def solve(model, z):
    # 3. What fills the parameter file. repr keeps every digit.
    text = PARAMETERS.format(h=model["H0"] / 100, redshifts=", ".join(repr(float(x)) for x in z), **model)
    # A fresh folder for each run, so that no old table can pass for a new one.
    with tempfile.TemporaryDirectory() as folder:
        with open(os.path.join(folder, "input.ini"), "w") as file:
            file.write(text)
        subprocess.run([*COMMAND, "input.ini"], cwd=folder, stdin=subprocess.DEVNULL, check=True)
        with open(os.path.join(folder, TABLE)) as file:
            lines = [line.split("#")[0].split() for line in file]
    return columns([[float(cell.upper().replace("D", "E")) for cell in cells] for cells in lines if cells])


COMMAND = [os.path.abspath(word) if os.path.isfile(word) else word for word in sys.argv[1:]]
serve(solve)
