"""An `Interaction` as one flat list of numbers, for fitting and matching."""

from collections.abc import Sequence
from dataclasses import replace

from propkg.eos.cubic.places import (
    ASYMMETRY,
    DEPARTURE,
    DEPARTURE_POWERS,
    EXCESS_VOLUME,
    HYDRATION,
    NONRANDOMNESS,
    TAU12,
    TAU21,
    K,
    L,
)
from propkg.eos.pair import REFERENCE_T, ZERO, Interaction, Polynomial

_LARGEST_K, _NONRANDOMNESSES = 0.6, (0.03, 0.6)


def flattened(interaction: Interaction) -> list[float]:
    polynomials = (*interaction.k, *interaction.asymmetry, *interaction.tau12, *interaction.tau21)
    departure = [c for polynomial in interaction.departure or (ZERO,) * DEPARTURE_POWERS for c in polynomial]
    return [
        *polynomials,
        *interaction.hydration,
        *interaction.excess_volume,
        *departure,
        interaction.l,
        interaction.nonrandomness,
    ]


def interaction_of(values: Sequence[float]) -> Interaction:
    def polynomial(start: int) -> Polynomial:
        return float(values[start]), float(values[start + 1]), float(values[start + 2])

    return Interaction(
        k=polynomial(K),
        l=float(values[L]),
        asymmetry=polynomial(ASYMMETRY),
        tau12=polynomial(TAU12),
        tau21=polynomial(TAU21),
        hydration=polynomial(HYDRATION),
        nonrandomness=float(values[NONRANDOMNESS]),
        excess_volume=polynomial(EXCESS_VOLUME),
        departure=tuple(map(polynomial, range(DEPARTURE, L, 3))) if any(values[DEPARTURE:L]) else (),
    )


def implausibility(values: Sequence[float]) -> float:
    """How far k or NRTL's alpha lies beyond any true pair's. At k = 1, two compounds would not attract."""
    least, most = _NONRANDOMNESSES
    return max(values[K] - _LARGEST_K, least - values[NONRANDOMNESS], values[NONRANDOMNESS] - most, 0.0)


def reversed_order(interaction: Interaction) -> Interaction:
    """The same interaction, with the other compound first."""
    c0, c1, c2 = interaction.asymmetry
    asymmetry = 0.0 - c0, 0.0 - c1, 0.0 - c2
    return replace(interaction, asymmetry=asymmetry, tau12=interaction.tau21, tau21=interaction.tau12)


def reduced_temperature(T: float) -> float:
    """The t of a `Polynomial`."""
    return 2 * (T - REFERENCE_T) / (T + REFERENCE_T)


def through(nodes: Sequence[float], values: Sequence[float]) -> Polynomial:
    """The polynomial that has these three values at these three temperatures."""
    t0, t1, t2 = map(reduced_temperature, nodes)
    slope = (values[1] - values[0]) / (t1 - t0)
    curvature = ((values[2] - values[1]) / (t2 - t1) - slope) / (t2 - t0)
    return values[0] - slope * t0 + curvature * t0 * t1, slope - curvature * (t0 + t1), curvature


def with_k(k: float) -> list[float]:
    """The list of a pair that has only a constant k."""
    return flattened(Interaction(k=(k, 0.0, 0.0)))


def liquid_temperatures(light_Tc: float, heavy_Tc: float) -> tuple[float, float, float]:
    """Three temperatures, in K, that span the range in which a pair's liquid is commonly met."""
    high = min(0.85 * heavy_Tc, max(390.0, 0.55 * light_Tc))
    low = min(0.65 * high, 283.0) if high < 390 else 283.0
    return low, (low * high) ** 0.5, high
