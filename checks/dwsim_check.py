"""The plug-in, in the engine of a DWSIM that you have. It works on a copy, and changes nothing there."""

import json
import shutil
from pathlib import Path

from .dotnet_sdk import INVARIANT, dotnet, sdk, sdk_environment
from .processes import HOSTS, ROOT, WORK, CheckError, Outcome, attempt, run
from .provisions import fresh_folder
from .staging import AWKWARD_NAME, stage
from .tally import Tally

FOLDER = WORK / "dwsim" / AWKWARD_NAME
_OIL = "CCCCCCCCCCCCC(C)CCCCCC(=O)OCCCCCC"
_SOLVED = 1e-6  # for what DWSIM's recycle and column solvers converge


def check(tally: Tally, given: Path) -> None:
    if not (given / "DWSIM.FlowsheetBase.dll").is_file():
        raise CheckError(f"{given} has no DWSIM.FlowsheetBase.dll; give the folder of DWSIM 10.")
    dwsim, saved = fresh_folder(FOLDER) / "DWSIM", FOLDER / "extraction.dwxml"
    shutil.copytree(given, dwsim, ignore=shutil.ignore_patterns("ppacks", "extenders", "unitops"))
    installation = stage(FOLDER / "python")
    own = installation.host_environment | INVARIANT | {"HOME": str(FOLDER), "LC_ALL": "C.UTF-8"}

    def propkg(*arguments: object) -> Outcome:
        env = sdk_environment() | {"PROPKG_HOME": own["PROPKG_HOME"], "PYTHONPATH": None}
        return attempt(installation.python, "-P", "-m", "propkg", *arguments, env=env, timeout=600)

    def host(case: str, **variables: str) -> Outcome:
        program = FOLDER / "host" / "out" / "DwsimHost.dll"
        return attempt(dotnet(), program, dwsim, case, saved, env=own | variables, folder=FOLDER, timeout=900)

    for name, arguments in {
        "a compound of the user's own": ("compounds", "add", "my oil", "--smiles", _OIL),
        "propkg register dwsim": ("register", "dwsim", dwsim),
    }.items():
        code, output = propkg(*arguments)
        tally.add(name, code == 0, output)
    if tally.failed:
        return
    sdk("build", "-o", "out", folder=shutil.copytree(HOSTS / "dwsim", FOLDER / "host"))
    script = ROOT / "checks" / "dwsim_expected.py"
    expected = json.loads(run(installation.python, "-Wignore", "-I", script, env=own))
    tally.add_host("streams, volume flashes and refusals", host("streams"), expected["streams"], 1e-9)
    tally.add_host("dry ice from a valve, and frost in a cooler", host("solids"), expected["solids"], 1e-9)
    tally.add_host("an extraction with a recycle", host("extraction"), expected["extraction"], _SOLVED)
    tally.add_host("a column, by two solvers", host("column"), expected["column"], _SOLVED)
    elsewhere = host("reopen", PROPKG_HOME=str(FOLDER / "nothing"))
    tally.add_host(
        "the saved extraction, without the user's files", elsewhere, expected["extraction"], _SOLVED
    )
    tally.add_host("a Python that fails to start", host("failed-start", PROPKG_PYTHON="/nonexistent"))
    code, output = propkg("register", "dwsim", dwsim, "--remove")
    tally.add("propkg register dwsim --remove", code == 0 and not any((dwsim / "ppacks").iterdir()), output)
