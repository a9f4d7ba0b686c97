"""The mixtures and the seeded states that are timed."""

from collections.abc import Sequence

import numpy as np

import propkg
from propkg.arrays import Array

State = tuple[list[float], float, float]
"""Mole fractions, T (or what stands in its place) and P."""

BINARY = ("CO2", "decane")
FIVE = ("methane", "CO2", "propane", "pentane", "decane")
R407C = {"R32": 0.381, "R125": 0.180, "R134a": 0.439}
IMPURE_CO2 = {"CO2": 0.95, "nitrogen": 0.03, "oxygen": 0.02}
COUNT = 200
_COUNT_OF_BLENDS = 42  # a reference mixture model takes up to tens of milliseconds for each


def _listed(z: Array, T: Array, P: Array) -> list[State]:
    return list(zip(z.tolist(), T.tolist(), P.tolist(), strict=True))


def feeds(compounds: Sequence[str], count: int = COUNT) -> list[State]:
    """Of varied composition, in one phase or in two."""
    random = np.random.default_rng(1)
    z, P = random.dirichlet([2.0] * len(compounds), count), random.uniform(0.5e6, 8e6, count)
    return _listed(z, random.uniform(290, 400, count), P)


def liquids() -> list[State]:
    """Of `BINARY`."""
    random = np.random.default_rng(1)
    x, P = random.uniform(0.05, 0.7, COUNT), random.uniform(12.5e6, 20e6, COUNT)
    return _listed(np.column_stack([x, 1 - x]), random.uniform(290, 400, COUNT), P)


def co2() -> list[State]:
    """Gas, liquid and supercritical, over the range of a heat pump."""
    random = np.random.default_rng(1)
    return _listed(np.ones((COUNT, 1)), random.uniform(240, 400, COUNT), random.uniform(2e6, 13e6, COUNT))


def boiling_co2() -> list[State]:
    """With the vapour fraction in place of T."""
    random = np.random.default_rng(1)
    return _listed(np.ones((COUNT, 1)), random.uniform(0.05, 0.95, COUNT), random.uniform(2e6, 7e6, COUNT))


def blend(
    fractions: dict[str, float], T_range: tuple[float, float], P_range: tuple[float, float]
) -> list[State]:
    """Of one composition. Every third state is made to boil, in the lower third of the pressures."""
    random = np.random.default_rng(1)
    z = np.tile(list(fractions.values()), (_COUNT_OF_BLENDS, 1))
    T, P = random.uniform(*T_range, len(z)), random.uniform(*P_range, len(z))
    P[::3] = P_range[0] + (P[::3] - P_range[0]) / 3
    shares = random.uniform(0.1, 0.9, len(P[::3]))
    T[::3] = propkg.Package(list(fractions), eos="PR-Twu").flash(z[::3], P=P[::3], vapor_fraction=shares).T
    return _listed(z, T, P)
