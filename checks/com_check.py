"""The Windows zip under Wine: installed by its script, and driven by hosts that have no Python."""

import json
import re
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor

from bridge.cape_open.interfaces import CLASSES, METHODS

from . import type_library, vba, windows_zip
from .processes import HOSTS, ROOT, CheckError, Outcome, run
from .provisions import debian_packages, fresh_folder, unpacked
from .tally import Tally, Values, disagreements, faults_in
from .targets import MINGW
from .wheels import checked_wheel
from .wine import (
    FOLDER,
    INSTALLATION,
    PROGRAMS,
    dotnet,
    python,
    running_wine,
    script,
    unpack,
    windows_path,
    wine,
    with_c_runtime,
)

RUNS = 20
STRICT, SOCKET = PROGRAMS / "strict_client.exe", PROGRAMS / "SocketHost.exe"
_BRIDGE = f"{windows_zip.SITE_PACKAGES}/propkg/bridge"
_MANAGER = rf"CLSID\{{{CLASSES['manager']}}}"
_ROOTS = ("HKEY_LOCAL_MACHINE", "HKEY_CURRENT_USER")
# Made up, for a fit that only has to run.
_DENSITIES = "".join(
    f"{T},{P},{1250 - 0.8 * T + 0.6 * P}\n" for T in (290, 310, 330, 350) for P in (1, 10, 20, 40)
)
_SAVE_PACKAGE = (
    "from propkg.bridge.packages import *;"
    "package = open_package('CO2 + esters').subset(['CO2', 'ethyl decanoate']);"
    "package.save(packages_folder() / 'own file.json');"
    "import propkg; propkg.Package('CO2', solids=True).save(packages_folder() / 'dry ice.json')"
)
# Wine 8 lacks CopyFile2, and shutil does without it.
_VENV = "import _winapi, venv; del _winapi.CopyFile2; venv.main()"
_FINGERPRINT = "from propkg.catalog.provenance import shipped_fingerprint as f; print(f())"


def _require(outcome: Outcome) -> str:
    if outcome.code:
        raise CheckError(outcome.output[-3000:])
    return outcome.output


def prepare(tally: Tally) -> type_library.Library:
    """Build the zip, unpack and install it, and compile the hosts. Wine must be running."""
    debian_packages("mono-mcs")
    unpack(windows_zip.build(checked_wheel(tally, windows_zip.TARGET)))
    with_c_runtime(fresh_folder(PROGRAMS))
    library = type_library.read()
    (PROGRAMS / "cape_open.h").write_text(type_library.client_header(library))
    libraries = ("-lole32", "-loleaut32", "-luuid", "-lpsapi")
    run(
        MINGW, "-O1", "-Wall", "-Werror", f"-I{PROGRAMS}", HOSTS / "strict_client.c", "-o", STRICT, *libraries
    )
    socket = shutil.copy(next(unpacked("cothermo-socket").glob("*/64bit/*.dll")), PROGRAMS)
    run("mcs", f"-r:{socket}", f"-out:{SOCKET}", HOSTS / "SocketHost.cs")
    _require(python("-c", _SAVE_PACKAGE))
    output = _require(script("install.bat"))
    tally.add("install.bat", "Done." in output and "PROBLEM" not in output, output)
    return library


def _registration(tally: Tally) -> None:
    def doctor_says(name: str, words: str) -> None:
        output = python("-m", "propkg", "doctor", "--json").output
        tally.add(f"doctor: {name}", words in output, output)

    def entries(root: str) -> str:
        return wine("reg", "query", rf"{root}\{manager}", "/s").output.partition(manager)[2].replace(root, "")

    manager, (machine, user) = rf"Software\Classes\{_MANAGER}", _ROOTS
    # Wine's COM reads only the machine's classes, so no host can try the user's.
    tally.add(
        "register writes the same for a user",
        "InprocServer32" in entries(user) == entries(machine),
        entries(user),
    )
    _require(python("-m", "propkg", "register", "--machine", "--remove"))
    output = wine(STRICT, "plain").output
    tally.add(
        "after register --machine --remove, a host finds nothing", "to create the manager" in output, output
    )
    doctor_says("registered", "registered for this user")
    _require(wine("reg", "delete", rf"{user}\{manager}\CapeDescription", "/f"))
    doctor_says("a missing entry", "CapeDescription is missing")
    narrow = windows_path(next(unpacked("cothermo-socket").glob("*/32bit/*.dll")))
    _require(wine("reg", "add", rf"{user}\{manager}\InprocServer32", "/ve", "/d", narrow, "/f"))
    doctor_says("a wrong bitness", "not a 64-bit DLL")
    _require(python("-m", "propkg", "register", "--remove"))
    doctor_says("not registered, after register --remove", "not registered")


def _c_example(tally: Tally, expected: Values) -> None:
    folder, program = INSTALLATION / _BRIDGE / "c", PROGRAMS / "example.exe"
    run(MINGW, folder / "example.c", folder / "propkg.dll", "-o", program)
    output = wine(program, WINEPATH=windows_path(folder)).output
    found = {
        "bubble_point": [
            float(word) for word in re.findall(r"^bubble pressure.*: (\S+)", output, re.MULTILINE)
        ]
    }
    faults = disagreements(found, {"bubble_point": expected["bubble_point"]})
    tally.add_faults("the C example, on the DLL", faults and [*faults, output])


def _virtual_environment(tally: Tally, expected: Values) -> None:
    """Where those who have a Python install the wheel."""
    folder = fresh_folder(FOLDER / "virtual environment")
    _require(python("-c", _VENV, "--without-pip", "--system-site-packages", windows_path(folder)))
    shutil.copytree((INSTALLATION / _BRIDGE).parent, folder / "Lib" / "site-packages" / "propkg")
    output = _require(wine(folder / "Scripts" / "python.exe", "-I", "-m", "propkg", "register", "--machine"))
    faults = faults_in(wine(STRICT, "plain"), expected) + [output] * (folder.name not in output)
    tally.add_faults("the strict client, on a virtual environment", faults)
    _require(python("-m", "propkg", "register", "--machine"))


def _command_line(tally: Tally) -> None:
    """What needs the zip's larger libraries: RDKit and PuLP, pandas, SciPy and matplotlib."""
    (table := PROGRAMS / "densities.csv").write_text("T [K],P [MPa],density [kg/m3]\n" + _DENSITIES)
    for arguments in (
        ("compounds", "add", "my ester", "--smiles", "CCCCCCCCCCCCC(=O)OCCC"),
        (
            "fit",
            "density",
            windows_path(table),
            "--compounds",
            "PEC5",
            "--out",
            windows_path(PROGRAMS / "lab"),
        ),
    ):
        code, output = script("propkg.bat", *arguments)
        tally.add(f"propkg.bat {arguments[0]}", code == 0, output)


def _uninstalling(tally: Tally) -> None:
    _require(script("install.bat"))
    output = _require(script("uninstall.bat"))
    left = [wine("reg", "query", rf"{root}\Software\Classes\{_MANAGER}").code == 0 for root in _ROOTS]
    is_gone = not any(left) and "to create the manager" in wine(STRICT, "plain").output
    tally.add("after uninstall.bat, a host finds nothing", is_gone, output)
    tally.add_faults("and the VBA module says so", vba.faults_when_not_registered())


def _hosts(tally: Tally) -> None:
    groups = json.loads(_require(python(windows_path(ROOT / "checks" / "expected.py"))))

    def socket() -> Outcome:
        return dotnet(SOCKET, repr(groups["socket_input"]["H"][0]))

    tally.add_host("cothermo-socket, with its five flashes", socket(), groups["socket"])
    tally.add_host("the strict client", wine(STRICT, "plain"), groups["strict"])
    if tally.failed:
        return
    tally.add_host(
        "two threads that start together, and 20 rounds", wine(STRICT, "threads"), groups["strict"]
    )
    [library] = unpacked("gnnpcsaftpropertypackage", windows=True).rglob("*.tlb")
    tally.add_host("a material of another apartment", wine(STRICT, "apartments", windows_path(library)))
    for locale in ("German", "Turkish"):
        outcome = wine(STRICT, "hostile", locale)
        tally.add_host(
            f"floating-point traps, no standard handles, {locale} locale", outcome, groups["strict"]
        )
    tally.add_host("a Python that fails to start", wine(STRICT, "failed-start", PROPKG_PYTHON="nowhere"))
    _c_example(tally, groups["calls"])
    _virtual_environment(tally, groups["strict"])

    def strict_runs() -> list[str]:
        return [fault for _ in range(RUNS) for fault in faults_in(wine(STRICT, "plain"), groups["strict"])]

    with ThreadPoolExecutor() as pool:
        strict = pool.submit(strict_runs)
        faults = [fault for _ in range(RUNS) for fault in faults_in(socket(), groups["socket"])]
        tally.add_faults(f"cothermo-socket, {RUNS} runs in a row", faults)
        tally.add_host("memory", wine(STRICT, "memory"))
        tally.add_faults(f"the strict client, {RUNS} runs in a row", strict.result())


def check(tally: Tally) -> None:
    with running_wine():
        differences = type_library.differences(prepare(tally))
        tally.add_faults(f"{len(METHODS)} methods are as in the CAPE-OPEN type library", differences)
        here, there = (
            run(sys.executable, "-Wignore", "-c", _FINGERPRINT),
            _require(python("-c", _FINGERPRINT)),
        )
        tally.add(
            "the Windows wheel has the checkout's fingerprint", here.split() == there.split(), here + there
        )
        _hosts(tally)
        tally.add_faults("the VBA module, compiled as VB.NET", vba.faults())
        _command_line(tally)
        _registration(tally)
        _uninstalling(tally)
