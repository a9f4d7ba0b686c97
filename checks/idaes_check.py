"""IDAES flowsheets on Ipopt, which loads the library as an AMPL external function."""

import os
from concurrent.futures import ThreadPoolExecutor

from .processes import HOSTS, WORK, Outcome, attempt
from .provisions import conda_environment, python_packages
from .staging import AWKWARD_NAME, manual_script, stage
from .tally import Tally

PINS = ("idaes-pse==2.13.0", "pyomo==6.11.0")
_UNITS = HOSTS / "idaes_units.py"
_RUNS = {
    "TrayColumn, by both routes": (_UNITS, "column"),
    "Heater, Flash, Pump and HeatExchangerNTU, by both routes": (
        _UNITS,
        "heater",
        "drum",
        "pump",
        "exchanger",
    ),
    "a tank, at a given U and density": (_UNITS, "tank"),
    "solids: a valve that makes dry ice, a cooler and a filter": (_UNITS, "vent", "frost", "filter"),
    "an extraction loop with a heater, a flash, a compressor and a recycle": (HOSTS / "idaes_host.py",),
}


def check(tally: Tally) -> None:
    solvers = conda_environment("ipopt", "ipopt=3.14") / "bin"
    installation = stage(WORK / "flowsheet" / AWKWARD_NAME, python_packages("idaes", *PINS))
    env = {
        "PATH": f"{solvers}{os.pathsep}{os.environ['PATH']}",
        "PROPKG_HOME": str(installation.prefix / "home"),
        "IDAES_DATA": str(installation.prefix / "idaes"),
        "OMP_NUM_THREADS": "1",
        "PYTHONPATH": None,
    }

    def python(arguments: tuple[object, ...]) -> Outcome:
        return attempt(installation.python, "-P", *arguments, env=env, timeout=900)

    code, output = python(("-c", manual_script("idaes.md")))
    tally.add("the manual's first stream", code == 0 and "optimal" in output.splitlines()[-1], output)
    with ThreadPoolExecutor(2) as pool:
        for name, outcome in zip(_RUNS, pool.map(python, _RUNS.values()), strict=True):
            tally.add_host(name, outcome)
