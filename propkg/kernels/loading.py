"""Choose between the compiled kernels and their source, which runs as plain Python."""

import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from types import ModuleType

from propkg.errors import PropkgWarning

_FOLDER = os.path.dirname(__file__)
_BUILT = any(os.path.exists(os.path.join(_FOLDER, "kernel" + suffix)) for suffix in EXTENSION_SUFFIXES)
COMPILED = _BUILT and os.environ.get("PROPKG_UNCOMPILED", "0") in ("", "0")
_CIMPORTS = "cython.cimports."


class _SourceFinder:
    """Finds kernels' source before their extensions, and lets a cimport of a propkg module import it."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if name.startswith(_CIMPORTS + "propkg"):
            return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]
        if name.startswith("propkg."):
            for folder in path or ():
                source = os.path.join(folder, name.rpartition(".")[2] + ".py")
                if os.path.exists(source):
                    return spec_from_file_location(name, source, loader=SourceFileLoader(name, source))
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, alias: ModuleType) -> None:
        real = import_module(alias.__name__.removeprefix(_CIMPORTS))
        vars(alias).update({key: value for key, value in vars(real).items() if not key.startswith("__")})


def prepare() -> None:
    """Make the kernels importable in the form that this installation has."""
    if COMPILED:
        return
    stand_in = import_module("cython")
    for name in ("cython", "cython.cimports"):
        # The import system asks a parent for these, and Cython's stand-ins lack them.
        module = sys.modules.get(name, stand_in)
        vars(module).setdefault("__spec__", None)
    sys.meta_path.insert(0, _SourceFinder())
    if _BUILT:
        fix = "Unset PROPKG_UNCOMPILED."
    elif os.path.exists(os.path.join(_FOLDER, os.pardir, os.pardir, "build.py")):
        fix = "This is the checkout, not an installed copy: run `python build.py demo`, or work elsewhere."
    else:
        fix = "Install a C compiler and reinstall propkg."
    warnings.warn(
        f"propkg's kernels are running uncompiled, about 100 times slower. {fix}",
        PropkgWarning,
        stacklevel=3,
    )
