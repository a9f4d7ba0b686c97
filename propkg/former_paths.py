"""Keep the module paths of earlier releases importable, for the programs and pickles that name them."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_SUBJECTS = ("bubble", "density", "networks", "surface_tension", "thermal_pressure", "transport")
_PARTS_OF_CUBIC = ("alpha", "excess", "families", "mixing", "pair_matrix", "pure")
_PARTS_OF_TAIT = ("liquid", "liquids", "pairs", "prediction", "tait")
_MOVED = {
    **{f"density.{part}": f"eos.tait.{part}" for part in _PARTS_OF_TAIT},
    **{subject: f"properties.{subject}" for subject in _SUBJECTS},
    **{f"eos.{part}": f"eos.cubic.{part}" for part in _PARTS_OF_CUBIC},
    "activity": "eos.activity",
    "cluster": "calculation.cluster",
    "eos.assembly": "fluids",
    "fitting.measurements": "sheets.measurements",
    "pairs.parameters": "eos.cubic.parameters",
    "pairs.sizes": "eos.cubic.sizes",
    "tables": "cli.tables",
    "training": "calibration.training",
    "units": "sheets.units",
    "validation.measured": "calibration.measured",
    "validation": "calibration.validation",
}
_PREFIXES = tuple(f"propkg.{former}." for former in _MOVED)


def present_path(name: str) -> str | None:
    """Where a module has moved to; None if it has not."""
    if not f"{name}.".startswith(_PREFIXES):  # every import comes by
        return None
    former = next(former for former in _MOVED if f"{name}.".startswith(f"propkg.{former}."))
    return name.replace(former, _MOVED[former], 1)


class FormerPaths:
    """An import hook. A former path gives the very module that the present one does."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        present = present_path(name)
        return ModuleSpec(name, self, origin=present) if present else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ and module.__spec__.origin
        sys.modules[module.__name__] = import_module(module.__spec__.origin)
