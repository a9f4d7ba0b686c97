"""What a fitted pair must not have, as the points that would hold it back."""

from typing import NamedTuple

import numpy as np

from propkg.fitting.pairs.points import HIGH_PRESSURE, Point, Points, of_heats, of_unsplit
from propkg.mixture import Mixture
from propkg.pairs.absurdities import LARGEST_HEAT, absurdities_of
from propkg.pairs.binary import Binary
from propkg.pairs.gaps import State, critical_conditions, usual_conditions
from propkg.pairs.predictions.miscibility import unsplit_states

_TEMPERATURES = 25
_MARGIN = 0.005  # of d ln f1 / d ln x1
# Clear of a critical point: T / Tc or x of the light compound, and T / Tc of the other.
_OF_LIGHT, _OF_HEAVY = 0.9, 0.8


class Flaws(NamedTuple):
    absurd: list[Point]
    """A second gap, a gap in a pair that is known to mix, or an outsized heat of mixing."""
    doubtful: list[Point]
    """A gap where one liquid was measured. Some papers give the overall x of two liquids."""


def flaws_of(binary: Mixture, points: Points, values: list[float]) -> Flaws:
    (light, heavy), model = binary.compounds, Binary(binary, values)

    def splitting(states: list[State]) -> list[State]:
        return [state for state in states if model.splits([state], _MARGIN)]

    measured = [
        (T, P, x1)
        for T, P, x1 in points.of_kinds("unsplit").lines[:, :3].tolist()
        if min(T / light.Tc, x1) < _OF_LIGHT and _OF_HEAVY * heavy.Tc > T and P < HIGH_PRESSURE
    ]
    known = unsplit_states(binary)
    if len(points.of_kinds("saturated", "split")):  # one of the two reports is wrong, or for another T
        known, measured = [], measured + known
    conditions = usual_conditions(binary, _TEMPERATURES) + critical_conditions(binary)
    # Bubble points at one pressure cannot tell a change with T from a change with x.
    limit = np.abs(points.of_kinds("heat").lines[:, 3]).max(initial=LARGEST_HEAT)
    found = absurdities_of(model, binary, conditions, limit)
    absurd = of_unsplit([*found.in_second_gaps, *splitting(known)])
    heats = [(*state, np.sign(heat) * limit, "") for state, heat in found.heats]
    return Flaws([*absurd, *of_heats(heats)], list(of_unsplit(splitting(measured))))
