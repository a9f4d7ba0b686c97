"""Fit a model to the user's own measurements. `docs/fitting.md` is the manual."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

# They load on first use: the command line lists the kinds of fit without paying for scipy's import.
_MODULES = {
    "Fit": "propkg.fitting.result",
    "Regularity": "propkg.properties.thermal_pressure.regularity",
    "fit": "propkg.fitting.engine",
    "fit_lambda": "propkg.fitting.song_mason",
    "fit_regularity": "propkg.fitting.regularity",
}
__all__ = ["Fit", "Regularity", "fit", "fit_lambda", "fit_regularity"]

if TYPE_CHECKING:
    from propkg.fitting.engine import fit
    from propkg.fitting.regularity import fit_regularity
    from propkg.fitting.result import Fit
    from propkg.fitting.song_mason import fit_lambda
    from propkg.properties.thermal_pressure.regularity import Regularity
else:

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_MODULES[name]), name)
