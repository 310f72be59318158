"""A small code in the usual style, for batch_adapter.py to run: batch_program.py INPUT.ini"""

import math
import sys

settings = dict(map(str.strip, line.split("=")) for line in open(sys.argv[1]) if "=" in line)
h, matter, vacuum = (float(settings[key]) for key in ("h", "Omega_m", "Omega_Lambda"))
curvature = 1 - matter - vacuum
print(f"Running with h = {h}, Omega_k = {curvature}")


def integral(power, low, high, steps=400):
    """Simpson's rule for u^power / sqrt(matter + curvature a + vacuum a^3), where a = u^2."""
    step = (high - low) / steps
    points = ((low + k * step, 1 if k in (0, steps) else 2 + 2 * (k % 2)) for k in range(steps + 1))
    return step / 3 * sum(w * u**power / math.sqrt(matter + u * u * (curvature + vacuum * u**4)) for u, w in points)


with open(settings["output"], "w") as table:
    print("# z  d_A [Mpc]  age [Gyr]", file=table)
    for z in map(float, settings["redshifts"].split(",")):
        u, k = (1 + z) ** -0.5, math.sqrt(abs(curvature))
        chi = 2 * integral(0, u, 1)
        radius = chi if k == 0 else (math.sinh if curvature > 0 else math.sin)(k * chi) / k
        print(z, 2997.92458 / h * radius / (1 + z), 9.777922216807891 / h * 2 * integral(2, 0, u), file=table)
print("Done.")
