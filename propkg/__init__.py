"""Thermodynamic properties and phase equilibria for CO2, esters, lubricants and solvents."""

import os as _os
import sys as _sys
from importlib import import_module as _import_module
from typing import TYPE_CHECKING
from typing import Any as _Any

from propkg.former_paths import FormerPaths as _FormerPaths
from propkg.kernels import loading as _loading

# In a checkout, `manifests/` and `bridge/` stand beside this folder; in a wheel, inside it.
if not _os.path.isdir(_os.path.join(__path__[0], "manifests")):
    __path__.append(_os.path.dirname(__path__[0]))
_loading.prepare()
_sys.meta_path.insert(0, _FormerPaths())

from propkg.arrays import ByMass
from propkg.catalog.files import write_manifest
from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.compounds.ingredients import Ingredient
from propkg.compounds.lookup import find_compound, list_compounds
from propkg.eos.pair import Pair
from propkg.errors import (
    BadInputError,
    ExtrapolationWarning,
    ManifestError,
    NoSuchStateError,
    NotConvergedError,
    OtherParametersWarning,
    OutOfRangeError,
    PropertyNotAvailableError,
    PropkgError,
    PropkgWarning,
    SolidWarning,
    UnknownCompoundError,
)
from propkg.mixture import Options
from propkg.options import MAX_COMPOUNDS, PackageOptions
from propkg.package import Package
from propkg.results.equilibria import Equilibria
from propkg.results.equilibrium import Equilibrium
from propkg.results.phase import Phase, Phases
from propkg.results.tabular import offered_properties
from propkg.results.values import Values
from propkg.version import __version__

__all__ = [
    "MAX_COMPOUNDS",
    "BadInputError",
    "ByMass",
    "Compound",
    "Envelope",
    "Equilibria",
    "Equilibrium",
    "Explanation",
    "ExtrapolationWarning",
    "Ingredient",
    "ManifestError",
    "Manifests",
    "NoSuchStateError",
    "NotConvergedError",
    "Options",
    "OtherParametersWarning",
    "OutOfRangeError",
    "Package",
    "PackageOptions",
    "Pair",
    "Phase",
    "Phases",
    "PropertyNotAvailableError",
    "PropkgError",
    "PropkgWarning",
    "SolidWarning",
    "UnknownCompoundError",
    "Values",
    "__version__",
    "find_compound",
    "list_compounds",
    "offered_properties",
    "write_manifest",
]


# What loads on first use, so that a calculation starts soon, and imports neither scipy nor matplotlib.
_ON_FIRST_USE = {
    "Envelope": "propkg.results.envelope",
    "Explanation": "propkg.properties.explanation",
    "fit": "propkg.fitting.engine",
    "Fit": "propkg.fitting.result",
    "save_compound": "propkg.compounds.saving",
}

if TYPE_CHECKING:
    from propkg import plots as plot
    from propkg.compounds.saving import save_compound
    from propkg.fitting.engine import fit
    from propkg.fitting.result import Fit
    from propkg.properties.explanation import Explanation
    from propkg.results.envelope import Envelope

    __all__ += ["Fit", "fit", "plot", "save_compound"]
else:

    def __getattr__(name: str) -> _Any:
        if name == "plot":
            return _import_module("propkg.plots")
        if name in _ON_FIRST_USE:
            return getattr(_import_module(_ON_FIRST_USE[name]), name)
        raise AttributeError(f"module 'propkg' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *_ON_FIRST_USE, "plot"})
