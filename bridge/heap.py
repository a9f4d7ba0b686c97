"""Hosts have one solid phase, so the pure solids of a state go to them as one heap."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import propkg


class Heap(NamedTuple):
    """`Package.phase(T, P, x, "solid")` has its properties."""

    x: Any
    fraction: float
    fraction_mass: float

    @classmethod
    def of(cls, solids: Sequence[propkg.Phase]) -> "Heap":
        total = sum(solid.fraction for solid in solids)
        x = sum(solid.x * (solid.fraction / total if total else 1 / len(solids)) for solid in solids)
        return cls(x, total, sum(solid.fraction_mass for solid in solids))
