"""The check of a state against the range of the equation of state, which `limits` defines."""

from __future__ import annotations

import cython
from cython.cimports.propkg.kernels.kernel import Kernel, dot

from propkg.mixture import Mixture
from propkg.properties.limits import COLDEST, HIGHEST_P, HOTTEST, NEARLY_ALL, limits_of

_HOTTEST = cython.declare(cython.double, HOTTEST)
_HIGHEST_P = cython.declare(cython.double, HIGHEST_P)
_NEARLY_ALL = cython.declare(cython.double, NEARLY_ALL)


@cython.cclass
class ValidRange(Kernel):
    def __init__(self, mixture: Mixture) -> None:
        super().__init__(len(mixture.compounds))
        limits = mixture.prepared(limits_of)
        self.limits = self.copy_of([limit for own in limits for limit in own])
        self.floors = self.copy_of([COLDEST * compound.Tc for compound in mixture.compounds])
        lows, highs, pressures = zip(*limits, strict=True)
        self.safe_low, self.safe_high, self.safe_P = max(lows), min(highs), min(pressures)

    @cython.cfunc
    @cython.nogil
    def contains(self, T: float, P: float, x: cython.p_double) -> cython.bint:
        if self.safe_low <= T <= self.safe_high and self.safe_P >= P:
            return True
        share = 0.0
        for i in range(self.n):
            if not (self.limits[3 * i] <= T <= self.limits[3 * i + 1] and self.limits[3 * i + 2] >= P):
                share += x[i]
        return share < _NEARLY_ALL and dot(x, self.floors, self.n) <= T <= _HOTTEST and P <= _HIGHEST_P
