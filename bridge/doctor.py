"""What is wrong with the bridges' installation: the findings of `propkg doctor`."""

import sysconfig
from importlib.util import find_spec
from pathlib import Path

from .com.registration import diagnosis
from .installation import (
    Finding,
    dotnet_folder,
    fortran_module_path,
    header_path,
    libpython_path,
    library_path,
)


def _found(topic: str, path: Path | None, missing: str, fix: str) -> Finding:
    return Finding(topic, True, str(path)) if path else Finding(topic, False, missing, fix)


def _dotnet_finding() -> Finding:
    if find_spec("pythonnet"):
        return Finding(".NET", True, str(dotnet_folder()))
    return Finding(".NET", None, "pythonnet is not installed", 'For .NET hosts, add the extra "dotnet".')


def findings() -> list[Finding]:
    return [
        _found(
            "C library",
            library_path(),
            "not built",
            "Install a wheel; or install a C compiler and Python's headers, and reinstall propkg.",
        ),
        Finding("C header", True, str(header_path())),
        Finding("Fortran module", True, str(fortran_module_path())),
        _found(
            "Python's shared library",
            libpython_path(),
            "this Python has none, so only hosts that run Python themselves can load propkg",
            f"Install libpython{sysconfig.get_python_version()}, or use a Python built with --enable-shared.",
        ),
        _dotnet_finding(),
        *diagnosis(),
    ]
