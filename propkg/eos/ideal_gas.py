"""Enthalpy, entropy and heat capacity of the ideal gas."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.kernels.kernel import Kernel
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, NAN, exp, log

REFERENCE_T = 298.15
REFERENCE_P = 101325.0
_REFERENCE_P = cython.declare(cython.double, REFERENCE_P)


@cython.final
@cython.cclass
class IdealGas(Kernel):
    """Cp / R = c0 + sum c_k u^2 e^u / (e^u - 1)^2, with u = theta_k / T, for each compound.

    H, in J/mol, and S, in J/(mol K), are zero for each pure ideal gas at 298.15 K and 101325 Pa, unless
    `shift` moves them. The compounds share their Einstein temperatures theta, so the exponentials are taken
    once for the whole mixture.
    """

    def __init__(self, temperatures: Sequence[float], coefficients: Sequence[Sequence[float]]) -> None:
        super().__init__(len(coefficients))
        self.terms = len(temperatures)
        self.temperatures = self.copy_of(temperatures)
        self.coefficients = self.copy_of([GAS_CONSTANT * c for row in coefficients for c in row])
        self.H_offset = self.zeros(self.n)
        self.S_offset = self.zeros(self.n)
        self.H = self.zeros(self.n)
        self.S = self.zeros(self.n)
        self.Cp = self.zeros(self.n)
        self.boltzmann = self.zeros(self.terms)
        self.T = NAN
        self.set_temperature(REFERENCE_T)
        self.set_entropy()
        for i in range(self.n):
            self.H_offset[i] = -self.H[i]
            self.S_offset[i] = -self.S[i]
        self.T = NAN

    def shift(self, i: int, H: float, S: float) -> None:
        """Add constants to the H and S of compound i."""
        self.H_offset[i] += H
        self.S_offset[i] += S
        self.T = NAN

    @cython.cfunc
    @cython.nogil
    def set_temperature(self, T: float) -> cython.void:
        """Set `H` and `Cp` of each compound."""
        if T == self.T:
            return
        self.T, self.has_entropy = T, False
        width, per_T = self.terms + 1, 1 / T
        for i in range(self.n):
            self.Cp[i] = self.coefficients[i * width]
            self.H[i] = self.H_offset[i] + self.Cp[i] * T
        for k in range(self.terms):
            u = self.temperatures[k] * per_T
            boltzmann = self.boltzmann[k] = exp(-u)
            quanta = boltzmann / (1 - boltzmann)
            capacity, energy = u * u * quanta * (1 + quanta), self.temperatures[k] * quanta
            for i in range(self.n):
                weight = self.coefficients[i * width + k + 1]
                self.Cp[i] += weight * capacity
                self.H[i] += weight * energy

    @cython.cfunc
    @cython.nogil
    def set_entropy(self) -> cython.void:
        """Set each compound's `S` at the reference pressure. A flash at H never needs these logarithms."""
        self.has_entropy = True
        width, ln_T = self.terms + 1, log(self.T)
        for i in range(self.n):
            thermal_H = self.H[i] - self.H_offset[i]
            self.S[i] = self.S_offset[i] + thermal_H / self.T + self.coefficients[i * width] * ln_T
        for k in range(self.terms):
            ln_empty = log(1 - self.boltzmann[k])
            for i in range(self.n):
                self.S[i] -= self.coefficients[i * width + k + 1] * ln_empty

    @cython.cfunc
    @cython.nogil
    def entropy_in_mixture(self, i: cython.int, P: float, fraction: float) -> float:
        """The partial molar entropy. It diverges for an absent compound, which counts as 1e-200."""
        if not self.has_entropy:
            self.set_entropy()
        return self.S[i] - GAS_CONSTANT * log(max(fraction, 1e-200) * P / _REFERENCE_P)

    @cython.cfunc
    @cython.nogil
    def mixture_entropy(self, P: float, x: cython.p_double) -> float:
        total = 0.0
        for i in range(self.n):
            total += x[i] * self.entropy_in_mixture(i, P, x[i])
        return total
