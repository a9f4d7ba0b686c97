"""A mixture's phase envelope and critical point."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from propkg.arrays import Array
from propkg.calculation.engine import Engine
from propkg.calculation.modes import FlashMode
from propkg.calculation.solids.frost import frost_temperatures, has_solid
from propkg.equilibrium.boundary import Point, trace_boundary
from propkg.equilibrium.codes import PRESSURE, TEMPERATURE, VAPOR_MOLES
from propkg.equilibrium.critical import CriticalConditions
from propkg.errors import NoSuchStateError, NotConvergedError
from propkg.fluids import build_feed, build_fluid
from propkg.kernels.codes import STABLE
from propkg.results.equilibrium import Equilibrium

if TYPE_CHECKING:
    import pandas as pd

_LOWEST_P, _HIGHEST_P = 1e5, 1e8
_FROST_POINTS, _LOWEST_TOP = 200, 1e6


@dataclass(frozen=True, eq=False)
class Envelope:
    """The saturation line, up the dew side and down the bubble side, from 0.1 MPa to at most 100 MPa."""

    T: Array
    """K."""
    P: Array
    """Pa."""
    is_bubble: NDArray[np.bool_]
    """False at a dew point."""
    is_stable: NDArray[np.bool_]
    """False where a further phase, such as a second liquid or a solid, forms first."""
    critical: Equilibrium | None
    """None if the mixture has no stable critical point."""
    frost_T: Array = field(default_factory=lambda: np.empty(0))
    """K. With `solids=True`, the warmest T that has a solid, at each of `frost_P`; otherwise empty."""
    frost_P: Array = field(default_factory=lambda: np.empty(0))
    """Pa."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of release 0.1.0 has no frost line."""
        vars(self).update({"frost_T": np.empty(0), "frost_P": np.empty(0)} | state)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each point."""
        import pandas as pd

        return pd.DataFrame(
            {"T [K]": self.T, "P [Pa]": self.P, "is_bubble": self.is_bubble, "is_stable": self.is_stable}
        )

    def _repr_html_(self) -> str:
        return self.to_frame().to_html(float_format="{:.6g}".format, max_rows=20)


def critical_point(engine: Engine, z: Array) -> Equilibrium:
    """The least dense critical point that is stable."""
    Tc = [compound.Tc for compound in engine.mixture.compounds]
    points: Any = CriticalConditions(build_fluid(engine.mixture, translated=False), Tc, z).points()
    if np.count_nonzero(z) == 1:
        compound = engine.mixture.compounds[int(z.argmax())]
        points = [(compound.Tc, compound.Pc)]
    for T, P in points:
        record = engine.pool("flash").one(T, P, z, FlashMode(TEMPERATURE, PRESSURE))
        state = Equilibrium(engine, record)
        if record[1:3] == [T, P] and all(np.allclose(phase.x, z, atol=5e-3) for phase in state.phases):
            return Equilibrium(engine, [0, T, P, 1.0, 1.0, STABLE, *z.tolist()])
    raise NoSuchStateError(
        "No such state: this mixture has no stable critical point, as when a gas never mixes with a liquid."
    )


def envelope(engine: Engine, z: Array) -> Envelope:
    try:
        critical = critical_point(engine, z)
    except NoSuchStateError:
        critical = None
    if np.count_nonzero(z) == 1 and critical:
        points = _vapor_pressure_curve(engine, z, critical)
    else:
        points = _trace(engine, z, from_dew=True)
        if not points or points[-1][1] > _LOWEST_P:  # open at the top: come up the other side too
            bubble_side = _trace(engine, z, from_dew=False)
            if not (points and points[-1][2] and bubble_side and not bubble_side[-1][2]):
                points += bubble_side[::-1]
    if not points:
        raise NotConvergedError("The envelope has no point at low pressure to start from; use dew_point.")
    T, P, is_bubble, is_stable = map(np.array, zip(*points, strict=True))
    if not engine.mixture.options.solids:
        return Envelope(T, P, is_bubble, is_stable, critical)
    pressures = np.geomspace(min(P.min(), _LOWEST_P), max(1.2 * P.max(), _LOWEST_TOP), _FROST_POINTS)
    frost = frost_temperatures(engine, z, pressures)[1]
    found = np.isfinite(frost)
    return Envelope(
        T, P, is_bubble, is_stable & ~has_solid(engine, z, T, P), critical, frost[found], pressures[found]
    )


def _trace(engine: Engine, z: Array, from_dew: bool) -> list[Point]:
    feed = build_feed(engine.mixture)
    return trace_boundary(feed, z.tolist(), from_dew, _LOWEST_P, _HIGHEST_P)


def _vapor_pressure_curve(engine: Engine, z: Array, critical: Equilibrium) -> list[Point]:
    lowest = min(_LOWEST_P, critical.P / 10)
    pressures = np.geomspace(lowest, critical.P, 80)[:-1]
    mode = FlashMode(PRESSURE, VAPOR_MOLES, fluids_only=True)
    if engine.mixture.options.solids:  # `is_stable` will say where it is frozen
        records = engine.spread("flash", pressures, 0.0, z, mode)
    else:
        records = engine.run_many("flash", pressures, np.zeros(()), z, mode).records
    curve = [*records[:, 1:3].tolist(), [critical.T, critical.P]]
    return [(T, P, False, True) for T, P in curve] + [(T, P, True, True) for T, P in curve[::-1]]
