"""Thermodynamic properties and phase equilibria for CO2, esters, lubricants and solvents."""

import sys as _sys
from importlib import import_module as _import_module
from pathlib import Path as _Path
from typing import Any as _Any

from propkg.former_paths import FormerPaths as _FormerPaths
from propkg.kernels import loading as _loading

# In a checkout, `manifests/` and `bridge/` stand beside this folder; in a wheel, inside it.
if not _Path(__file__).with_name("manifests").is_dir():
    __path__.append(str(_Path(__file__).parent.parent))
_loading.prepare()
_sys.meta_path.insert(0, _FormerPaths())

from propkg.compounds.compound import Compound
from propkg.eos.pair import Pair
from propkg.errors import (
    BadInputError,
    ExtrapolationWarning,
    ManifestError,
    NoSuchStateError,
    NotConvergedError,
    OutOfRangeError,
    PropertyNotAvailableError,
    PropkgError,
    PropkgWarning,
    UnknownCompoundError,
)
from propkg.options import MAX_COMPOUNDS
from propkg.package import Package
from propkg.properties.explanation import Explanation
from propkg.results.envelope import Envelope
from propkg.results.equilibria import Equilibria
from propkg.results.equilibrium import Equilibrium
from propkg.results.phase import Phase, Phases
from propkg.results.tabular import offered_properties
from propkg.results.values import Values
from propkg.version import __version__

__all__ = [
    "MAX_COMPOUNDS",
    "BadInputError",
    "Compound",
    "Envelope",
    "Equilibria",
    "Equilibrium",
    "Explanation",
    "ExtrapolationWarning",
    "ManifestError",
    "NoSuchStateError",
    "NotConvergedError",
    "OutOfRangeError",
    "Package",
    "Pair",
    "Phase",
    "Phases",
    "PropertyNotAvailableError",
    "PropkgError",
    "PropkgWarning",
    "UnknownCompoundError",
    "Values",
    "__version__",
    "offered_properties",
]


def __getattr__(name: str) -> _Any:
    """`fit` and `plot` load on first use, so that a calculation imports neither scipy nor matplotlib."""
    if name == "fit":
        return _import_module("propkg.fitting").fit
    if name == "plot":
        return _import_module("propkg.plots")
    raise AttributeError(f"module 'propkg' has no attribute {name!r}")
