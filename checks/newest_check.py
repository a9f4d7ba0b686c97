"""The tests on the newest Python, in a copy of the checkout that has the binaries of that Python's wheel."""

import re
import shutil
import zipfile

from .processes import HOSTS, ROOT, WORK, attempt, run
from .provisions import fresh_folder
from .tally import Tally
from .targets import NEWEST, Target
from .wheels import checked_wheel

_NOT_SOURCES = shutil.ignore_patterns(".*", "__pycache__", "*.so", "*.egg-info", "build", "dist")


def check(tally: Tally) -> None:
    target = Target(NEWEST)
    wheel = checked_wheel(tally, target)
    environment = WORK / "newest" / "environment"
    python = environment / "bin" / "python"
    run(target.prefix / "bin" / "python", "-m", "venv", environment)
    pip = (python, "-P", "-m", "pip", "--disable-pip-version-check", "--quiet")
    run(*pip, "install", "--no-compile", "--force-reinstall", "--no-deps", wheel)
    run(*pip, "install", "--no-compile", "setuptools", f"{wheel}[test]")
    code, output = attempt(python, "-I", "-m", "propkg", "doctor")
    tally.add("the wheel installs, and doctor finds no problem", not code and "PROBLEM" not in output, output)
    folder, page = fresh_folder(WORK / "newest" / "page"), "docs/blend-and-oil.md"
    home = {"PROPKG_HOME": str(folder / "home")}
    code, output = attempt(python, "-I", HOSTS / "page_host.py", ROOT, page, folder=folder, env=home)
    tally.add(f"the installed wheel runs {page}", not code and (folder / "daniel.png").exists(), output)
    run(*pip, "uninstall", "--yes", "propkg")

    checkout = fresh_folder(WORK / "newest" / "checkout")
    shutil.copytree(ROOT, checkout, ignore=_NOT_SOURCES, dirs_exist_ok=True)
    with zipfile.ZipFile(wheel) as archive:
        for name in archive.namelist():
            if name.endswith(".so"):
                (checkout / name.replace("propkg/bridge/", "bridge/")).write_bytes(archive.read(name))
    pytest = (python, "-m", "pytest", "-q", "-n", "auto", "--dist", "worksteal")
    code, output = attempt(*pytest, folder=checkout, env={"PYTHONPATH": None}, timeout=1800)
    counts = re.findall(r"\d+ (?:passed|failed|skipped)", output.splitlines()[-1])
    tally.add(f"the tests on Python {NEWEST} ({', '.join(counts)})", code == 0, output[-8000:])
