"""What no true pair has, and neither a prediction nor a fit may: a second gap, or an outsized heat."""

from collections.abc import Iterable
from typing import NamedTuple

from propkg.eos.cubic.parameters import liquid_temperatures
from propkg.mixture import Mixture
from propkg.pairs.binary import Binary
from propkg.pairs.gaps import FINE_FRACTIONS, FRACTIONS, State, gaps_of, unboiling_pressure

LARGEST_HEAT = 4e3
"""J/mol. Only strong hydrogen bonds give more, and a prediction cannot be trusted to know them."""
_LEEWAY = 1.4
_COLDER = 0.93  # than a liquid's usual temperatures
_NEAR_CRITICAL = 0.21  # |T / Tc - 1|, within which a second gap can be narrow
_CLEAR_OF_CRITICAL = 0.88  # T / Tc


class Absurdities(NamedTuple):
    in_second_gaps: list[State]
    """States in each gap but the widest. No binary is known to have two where it has no gas."""
    heats: list[tuple[State, float]]
    """The liquids that do not split and have a heat of mixing well beyond the limit, with that heat."""


def absurdities_of(
    model: Binary, binary: Mixture, conditions: Iterable[tuple[float, float]], limit: float = LARGEST_HEAT
) -> Absurdities:
    """Gaps are sought at each T and P of `conditions`."""
    light, second = binary.compounds[0], []
    for T, P in conditions:
        is_near_critical = light.Pc < P and abs(T / light.Tc - 1) < _NEAR_CRITICAL
        gaps = gaps_of(model, T, P, FINE_FRACTIONS if is_near_critical else FRACTIONS)
        second += [(T, P, x1) for gap in sorted(gaps, key=len)[:-1] for x1 in gap]
    return Absurdities(second, _outsized_heats(model, binary, limit))


def _outsized_heats(model: Binary, binary: Mixture, limit: float) -> list[tuple[State, float]]:
    light, heavy = binary.compounds
    low, middle, high = liquid_temperatures(light.Tc, heavy.Tc)
    found = []
    for T in (T for T in (_COLDER * low, middle, high) if _CLEAR_OF_CRITICAL * light.Tc > T):
        P = unboiling_pressure(binary, T)
        split = {x1 for gap in gaps_of(model, T, P) for x1 in gap}
        first, second = (model.residual_enthalpy(T, P, x1) for x1 in (1.0, 0.0))
        for x1 in (x1 for x1 in FRACTIONS[::3] if x1 not in split):
            heat = model.residual_enthalpy(T, P, x1) - x1 * first - (1 - x1) * second
            found += [((T, P, x1), heat)] if abs(heat) > _LEEWAY * limit else []
    return found
