"""Alpha functions: how each compound's attraction a(T) = a(Tc) alpha(T) falls with temperature."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.kernels.kernel import Kernel
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, exp, log, sqrt


@cython.cclass
class Attraction(Kernel):
    """s = sqrt(a / RT) of each compound, in (m3/mol)^0.5, with its derivatives in T."""

    def __init__(self, Tc: Sequence[float], critical_attraction: Sequence[float]) -> None:
        super().__init__(len(Tc))
        self.Tc = self.copy_of(Tc)
        self.scale = self.zeros(self.n)
        for i in range(self.n):
            self.scale[i] = sqrt(critical_attraction[i] / (GAS_CONSTANT * self.Tc[i]))
        self.s = self.zeros(self.n)
        self.s_T = self.zeros(self.n)
        self.s_TT = self.zeros(self.n)

    @cython.cfunc
    @cython.nogil
    def set_temperature(self, T: float) -> cython.void:
        """Set `s`, `s_T` and `s_TT`."""

    def reduced(self, T: float) -> list[float]:
        """a / RT of each compound, m3/mol."""
        self.set_temperature(T)
        return [self.s[i] ** 2 for i in range(self.n)]


@cython.cclass
class Soave(Attraction):
    """alpha = (1 + m (1 - sqrt(Tr)))^2. Soave 1972, doi 10.1016/0009-2509(72)80096-4."""

    slope: cython.p_double

    def __init__(self, Tc: Sequence[float], critical_attraction: Sequence[float], m: Sequence[float]) -> None:
        super().__init__(Tc, critical_attraction)
        self.slope = self.copy_of(m)

    @cython.cfunc
    @cython.nogil
    def set_temperature(self, T: float) -> cython.void:
        per_T = 1 / T
        for i in range(self.n):
            falling = (1 + self.slope[i]) * sqrt(self.Tc[i] * per_T)
            scale = self.scale[i] if falling >= self.slope[i] else -self.scale[i]
            self.s[i] = scale * (falling - self.slope[i])
            self.s_T[i] = -0.5 * scale * falling * per_T
            self.s_TT[i] = -1.5 * self.s_T[i] * per_T


@cython.cclass
class Twu(Attraction):
    """alpha = Tr^(N (M - 1)) exp(L (1 - Tr^(N M))). Twu and others 1991, doi 10.1016/0378-3812(91)90024-2."""

    L: cython.p_double
    NM: cython.p_double
    power: cython.p_double
    ln_Tc: cython.p_double

    def __init__(
        self, Tc: Sequence[float], critical_attraction: Sequence[float], LMN: Sequence[Sequence[float]]
    ) -> None:
        super().__init__(Tc, critical_attraction)
        self.L = self.copy_of([L for L, _, _ in LMN])
        self.NM = self.copy_of([N * M for _, M, N in LMN])
        self.power = self.copy_of([(N * (M - 1) - 1) / 2 for _, M, N in LMN])
        self.ln_Tc = self.copy_of([log(value) for value in Tc])

    @cython.cfunc
    @cython.nogil
    def set_temperature(self, T: float) -> cython.void:
        ln_T = log(T)
        per_T = 1 / T
        for i in range(self.n):
            ln_Tr = ln_T - self.ln_Tc[i]
            decay = 0.5 * self.L[i] * exp(self.NM[i] * ln_Tr)
            s = self.scale[i] * exp(self.power[i] * ln_Tr + 0.5 * self.L[i] - decay)
            slope = self.power[i] - self.NM[i] * decay  # d ln s / d ln T
            self.s[i] = s
            self.s_T[i] = s * slope * per_T
            self.s_TT[i] = s * (slope * (slope - 1) - self.NM[i] * self.NM[i] * decay) * per_T * per_T
