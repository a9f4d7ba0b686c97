"""A heat pump in TESPy, with propkg as its fluid engine."""

from .processes import HOSTS, WORK, attempt
from .provisions import python_packages
from .staging import AWKWARD_NAME, stage
from .tally import Tally

PINS = ("tespy==0.11.3",)


def check(tally: Tally) -> None:
    installation = stage(WORK / "heat pump" / AWKWARD_NAME, python_packages("tespy", *PINS))
    env = {"PROPKG_HOME": str(installation.prefix / "home"), "PYTHONPATH": None, "OMP_NUM_THREADS": "1"}
    outcome = attempt(installation.python, "-P", HOSTS / "tespy_host.py", env=env, timeout=600)
    tally.add_host("a transcritical heat pump on CO2 and with oil, one on R410A, and dry ice", outcome)
