"""How far a pair may lie from its prediction."""

from collections.abc import Mapping

import numpy as np

from propkg.arrays import Array
from propkg.eos.cubic.parameters import liquid_temperatures
from propkg.eos.cubic.places import L
from propkg.fitting.pairs.points import Points, of_heat_capacities
from propkg.fitting.pairs.regression import Prior, along
from propkg.mixture import Mixture
from propkg.pairs.constants import constants_of
from propkg.pairs.gaps import dense_pressure
from propkg.pairs.learned.process import DIRECTED, MUTUAL
from propkg.pairs.learned.profile import POWERS, SCALES, Profile, areas_of

OF_ACTIVITIES = ("bubble", "volatility", "saturated")
"""The kinds of points that measure them."""
_ROWS_OF_ISOTHERM = 4
_BESIDE_COORDINATES = 0.3  # of each parameter's width: a true pair has shapes that no coordinate has
_SIZE_PER_UNCERTAINTY, _SIZES = 1.5, (0.2, 1.2)
_OF_MUTUAL, _OF_DIRECTED = (1.0, 1.0, 1.0, 0.4, 0.4), 0.6
_LARGEST_LN_P_ERROR = 0.5
_COLD, _EXCESS_HEAT_CAPACITY = 0.9, 5.0  # of the lowest usual T; J/(mol K)


def spread_of(binary: Mixture, uncertainty: float) -> Array:
    """Of a prediction with this uncertainty in its bubble pressure. Most of its error is mutual."""
    size = np.clip(_SIZE_PER_UNCERTAINTY * uncertainty / areas_of(binary)[0], *_SIZES)
    return size * np.vstack([(MUTUAL * _OF_MUTUAL).T, *(_OF_DIRECTED * DIRECTED.swapaxes(1, 2))]) * SCALES


def freedom_of(binary: Mixture, points: Points) -> Array:
    """The share of the prior's width that a fit gets, by the power of T.

    Rows have errors in common, and a fit follows those by moving whatever they hardly measure. So what no row
    speaks of is held near the prediction: the activities, without equilibria at a moderate pressure, and
    their change with T, without heats or a wide span of T.
    """
    held, measured = constants_of(binary, "unmeasured"), points.of_kinds(*OF_ACTIVITIES)
    T = measured.lines[:, 0]
    # Along an isobar T goes with x, and their effects cannot be told apart.
    _, isotherm, counts = np.unique(T.round(1), return_inverse=True, return_counts=True)
    is_apart = (counts[isotherm] >= _ROWS_OF_ISOTHERM) | (measured.kind == "saturated")
    spans = zip((T, T[is_apart]), held.numbers("wide_spans_K", 2), strict=True)
    is_wide = any(len(each) and np.ptp(each) > span for each, span in spans)
    has_heats = len(points.of_kinds("heat", "heat capacity"))
    slope = 1.0 if is_wide or has_heats else held.number("of_change_with_T")
    return np.array([1.0 if len(T) else held.number("of_activities"), slope, slope])


def prior_around(
    profile: Profile,
    centre: Array,
    spread: Array,
    widths: Mapping[int, float],
    freedom: Array | None = None,
) -> Prior:
    """`spread` is [shift, coordinate], a root of their covariance; `widths` are the free parameters'.

    The further shapes leave the coordinates as they are, or a fit to heats alone would move the
    activities at no cost. Without a `freedom_of` the points, the prior is vague and they do not.
    """
    of_coordinates = profile.directions(centre, widths)
    beside = _BESIDE_COORDINATES * along(dict(widths))
    if freedom is not None:
        spread = spread * freedom[POWERS]
        beside *= np.c_[[freedom[1] if place < L and place % 3 else 1.0 for place in widths]]
        beside -= profile.projected(profile.slopes(centre, beside)) @ of_coordinates
    directions = np.vstack([spread @ of_coordinates, beside])
    independent = np.zeros((len(widths), len(centre)))
    independent[:, list(widths)] = np.linalg.qr(directions[:, list(widths)], mode="r")
    return Prior(centre, independent)


def vapor_pressure_errors(mixture: Mixture, points: Points) -> Array:
    """[compound, point]: what one standard deviation of each vapour pressure adds to the distances."""
    T, P, x1 = points.lines[:, :3].T
    heavy = mixture.compounds[1]
    share = ((1 - x1) * [heavy.vapor_pressure(min(each, heavy.Tc)) for each in T.tolist()] / P).clip(0.0, 1.0)
    effects = np.array([1 - share, share]) * (points.kind == "bubble") + np.outer(
        [1, -1], points.kind == "volatility"
    )
    errors = [
        min(compound.vapor_pressure.uncertainty / 2, _LARGEST_LN_P_ERROR) for compound in mixture.compounds
    ]
    return effects * np.c_[errors]


def usual_heat_capacities(binary: Mixture) -> Points:
    """A cold liquid's excess heat capacity is small, and pressures alone would let it be anything."""
    light, heavy = binary.compounds
    cold = _COLD * liquid_temperatures(light.Tc, heavy.Tc)[0]
    rows = [(cold, dense_pressure(light, cold), x1, 0.0, "") for x1 in (0.25, 0.5, 0.75)]
    scatter = _EXCESS_HEAT_CAPACITY * max(float(areas_of(binary).mean()), 1.0)
    return Points.of(of_heat_capacities(rows if 0.8 * light.Tc > cold else [], scatter))
