"""The inversion of lt_scipy.py, for: nullcone gate --task invert -- python3 scipy_invert.py"""

import json
import sys

import numpy as np

from lt_scipy import invert

for line in sys.stdin:
    request = json.loads(line)
    M, f, a = invert(*(np.array(request[name]) for name in ("z", "dA", "mun")), request["lambda"])
    print(json.dumps({"id": request["id"], "M": M.tolist(), "f": f.tolist(), "a": a.tolist()}), flush=True)
