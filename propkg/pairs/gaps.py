"""The miscibility gaps of a binary's liquid."""

import math
from itertools import pairwise

from propkg.compounds.compound import Compound
from propkg.eos.cubic.parameters import liquid_temperatures
from propkg.kernels.codes import LIQUID
from propkg.mixture import Mixture
from propkg.pairs.binary import Binary

State = tuple[float, float, float]
"""T, P and x1."""
FRACTIONS = [1 / (1 + math.exp(-math.sinh(0.075 * step) / 0.5)) for step in range(-30, 31)]
"""Values of x1, from 1e-4 to 1 - 1e-4."""
FINE_FRACTIONS = [1 / (1 + math.exp(-0.1 * step)) for step in range(-92, 93)]
_COLDER, _HOTTER = 0.85, 1.25  # than a liquid's usual temperatures
_HIGH_P, _VOLATILE = 1e7, 0.62  # Pa; T / Tc


def dense_pressure(light: Compound, T: float) -> float:
    """One at which this compound is a liquid, or else a dense gas."""
    return max(1.2 * light.vapor_pressure(T), 1e5) if 0.9 * light.Tc > T else max(_HIGH_P, 1.5 * light.Pc)


def unboiling_pressure(binary: Mixture, T: float) -> float:
    """One at which no mixture of the two is a vapour, which between two liquids would look like two gaps.

    If both are volatile, their mixture may boil far above either's vapour pressure.
    """
    light, heavy = binary.compounds
    return max(_HIGH_P, 1.5 * light.Pc) if _VOLATILE * heavy.Tc < T else dense_pressure(light, T)


def gaps_of(model: Binary, T: float, P: float, fractions: list[float] = FRACTIONS) -> list[list[float]]:
    """The fractions inside each gap: those that the lower hull of the Gibbs energy passes over."""
    table = model.tabulate([(T, P, x1, LIQUID) for x1 in fractions])
    hull: list[tuple[float, float, int]] = []
    for place, (x1, first, second) in enumerate(zip(fractions, table[1::3], table[2::3], strict=True)):
        g = x1 * (math.log(x1) + first) + (1 - x1) * (math.log(1 - x1) + second)
        while len(hull) > 1:
            (xa, ga, _), (xb, gb, _) = hull[-2:]
            if (gb - ga) * (x1 - xa) <= (g - ga) * (xb - xa):
                break
            hull.pop()
        hull.append((x1, g, place))
    return [fractions[start + 1 : end] for (*_, start), (*_, end) in pairwise(hull) if end > start + 1]


def usual_conditions(binary: Mixture, steps: int) -> list[tuple[float, float]]:
    """T and P of a liquid, from cold to hot."""
    light, heavy = binary.compounds
    low, *_, high = liquid_temperatures(light.Tc, heavy.Tc)
    low, high = _COLDER * low, min(_HOTTER * high, 0.9 * heavy.Tc)
    temperatures = (low * (high / low) ** (step / (steps - 1)) for step in range(steps))
    return [(T, unboiling_pressure(binary, T)) for T in temperatures]


def critical_conditions(binary: Mixture) -> list[tuple[float, float]]:
    """T and P about the light compound's critical point, and above both critical pressures."""
    light, heavy = sorted(binary.compounds, key=lambda compound: compound.Tc)
    temperatures = {max(share * light.Tc, 0.35 * heavy.Tc) for share in (0.8, 0.9, 0.97, 1.03, 1.12)}
    return [(T, times * max(light.Pc, heavy.Pc)) for T in sorted(temperatures) for times in (1.3, 2.0, 4.0)]
