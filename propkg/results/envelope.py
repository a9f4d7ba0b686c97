"""A mixture's phase envelope and critical point."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from propkg.arrays import Array
from propkg.calculation.engine import Engine
from propkg.calculation.modes import flash_mode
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
    """False where a further phase, such as a second liquid, forms first."""
    critical: Equilibrium | None
    """None if the mixture has no stable critical point."""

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
        record = engine.pool("flash").one(T, P, z, flash_mode(TEMPERATURE, PRESSURE))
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
    return Envelope(T, P, is_bubble, is_stable, critical)


def _trace(engine: Engine, z: Array, from_dew: bool) -> list[Point]:
    feed = build_feed(engine.mixture)
    return trace_boundary(feed, z.tolist(), from_dew, _LOWEST_P, _HIGHEST_P)


def _vapor_pressure_curve(engine: Engine, z: Array, critical: Equilibrium) -> list[Point]:
    lowest = min(_LOWEST_P, critical.P / 10)
    pressures = np.geomspace(lowest, critical.P, 80)[:-1]
    records = engine.run_many("flash", pressures, np.zeros(()), z, flash_mode(PRESSURE, VAPOR_MOLES)).records
    curve = [*records[:, 1:3].tolist(), [critical.T, critical.P]]
    return [(T, P, False, True) for T, P in curve] + [(T, P, True, True) for T, P in curve[::-1]]
