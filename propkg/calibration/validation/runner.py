"""Find the subjects of validation: the modules here that have `figures(tables, peers)`."""

import pkgutil
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from propkg.calibration import validation
from propkg.errors import BadInputError


def subjects(names: Sequence[str] = ()) -> dict[str, ModuleType]:
    """The named subjects, or all of them."""
    present = sorted(module.name for module in pkgutil.iter_modules(validation.__path__))
    wanted = [name.lower().replace("-", "_") for name in names]
    modules = {
        name: import_module(f"propkg.calibration.validation.{name}")
        for name in wanted or present
        if name in present
    }
    found = {name: module for name, module in modules.items() if callable(getattr(module, "figures", None))}
    for name, given in zip(wanted, names, strict=True):
        if name not in found:
            raise BadInputError(f"There is no subject '{given}'; choose from {', '.join(subjects())}.")
    return found
