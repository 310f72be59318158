"""The gate for a Python function. Copy this file beside your tests:

    from nullcone_gate import gate

    def distances(model, z):
        return {"dA": my_code(model["H0"], model["Om0"], model["Ode0"], z)}

    def test_distances():
        gate(distances, task="forward", models="flrw")

The function gets those keys of a request that it names, with lists as NumPy arrays if NumPy is there and with `lambda_`
for lambda. It returns columns. It may print, and an exception declines the case. It runs in a process
of its own, so it must stand at the top level of a file. NULLCONE names the command, if not `npx nullcone`.
"""

import importlib.util
import inspect
import json
import os
import shlex
import shutil
import subprocess
import sys
import traceback


def gate(solver, **options):
    """Raises AssertionError with the report unless the solver passes. z_max=3 is --z-max 3, and a list repeats its option."""
    if solver.__qualname__ != solver.__name__ or not solver.__name__.isidentifier():
        raise ValueError("the solver must be a named function at the top level of a file")
    program, *command = shlex.split(os.environ.get("NULLCONE", "npx --no nullcone"))
    command = [shutil.which(program) or program, *command, "gate"]
    for name, value in options.items():
        for item in value if isinstance(value, (list, tuple)) else [value]:
            command.append(f"--{name.rstrip('_').replace('_', '-')}={item}")
    path = os.path.abspath(inspect.getsourcefile(inspect.unwrap(solver)))
    command += ["--", sys.executable, os.path.abspath(__file__), path, solver.__name__]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    result = subprocess.run(command, capture_output=True, text=True, env=environment)
    if result.returncode != 0:
        raise AssertionError("\n" + result.stdout + result.stderr)
    return result.stdout


def _private_output():
    """Keeps standard output for answers, and sends whatever else is printed, by C too, to standard error."""
    sys.stdout.flush()
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    return answers


def _as_list(column):
    # An Astropy quantity gives its number, in whatever unit it has.
    return [complex(x).real if complex(x).imag == 0 else float("nan") for x in getattr(column, "value", column)]


def serve(solver, answers=None):
    """Speaks the protocol on standard input and output, for a script that the gate starts itself."""
    answers = answers or _private_output()
    try:
        from numpy import array
    except ImportError:
        array = list
    parameters = inspect.signature(solver).parameters
    takes_all = any(each.kind == each.VAR_KEYWORD for each in parameters.values())
    for line in sys.stdin:
        request = {("lambda_" if key == "lambda" else key): value for key, value in json.loads(line).items()}
        given = {
            key: array([float(x) for x in value]) if isinstance(value, list) else value
            for key, value in request.items()
            if takes_all or key in parameters
        }
        try:
            answer = {name: _as_list(column) for name, column in solver(**given).items()}
        except Exception as error:
            traceback.print_exc()
            answer = {"error": f"{type(error).__name__}: {error}"}
        print(json.dumps({"id": request["id"], **answer}), file=answers, flush=True)


if __name__ == "__main__":
    output = _private_output()
    spec = importlib.util.spec_from_file_location("gated_solver", sys.argv[1])
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    serve(getattr(module, sys.argv[2]), output)
