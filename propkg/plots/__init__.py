"""Charts of a package's results, in `docs/plots.md`.

Each takes SI values, returns a matplotlib figure and, given a `path`, saves it as PNG, SVG or PDF. `points`
is a file of measurements, or {header: values}, and `reading` gives such a file's decimal mark, encoding or
sheet. A curve stops where the model has no state.
"""

from propkg.plots.daniel import daniel
from propkg.plots.liquid import isotherms
from propkg.plots.phase_diagrams import envelope, pxy, txy
from propkg.plots.pressure_enthalpy import ph
from propkg.plots.tension import surface_tension

__all__ = ["daniel", "envelope", "isotherms", "ph", "pxy", "surface_tension", "txy"]
