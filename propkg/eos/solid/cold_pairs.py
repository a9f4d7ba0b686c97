"""Pairs that are far colder than any liquid of theirs.

Their parameters are polynomials in T, often of large terms that cancel. Extrapolated, they make up liquids
that stand in for the solids, such as water with nitrogen, or more liquids than a flash holds. So a package
with solids holds each pair's excess G / RT at about its value where the pair has frozen.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import cython
from cython.cimports.propkg.eos.cubic.excess.gibbs import ExcessGibbs
from cython.cimports.propkg.eos.cubic.mixing.van_der_waals import VanDerWaals
from cython.cimports.propkg.eos.cubic.pair_matrix import PairMatrix, evaluate_polynomials
from cython.cimports.propkg.kernels.kernel import copy
from cython.cimports.propkg.kernels.maths import exp

from propkg.compounds.compound import Compound
from propkg.mixture import Mixture

_KNEE = 0.86  # T / Tm: below most eutectics, and about as far as water can be supercooled
REACH = cython.declare(cython.double, 0.06)  # how much further a pair follows T, as a share of its knee


@cython.cclass
class HeldPairMatrix(PairMatrix):
    """Below its knee K, an entry is that at U = K + reach tanh((T - K) / reach), so Cp has no step.

    An energy's departure from `constant` is also multiplied by T / U. The entries as they were set are `own`;
    `coefficients` are rewritten at each T, to the polynomial that has that value, slope and curvature.
    """

    own: cython.p_double
    knees: cython.p_double
    constant: float
    is_energy: cython.bint
    single: PairMatrix

    def __init__(self, n: int, knees: Sequence[float], constant: float, is_energy: bool) -> None:
        super().__init__(n, constant)
        self.own = self.copy_of([constant, 0.0, 0.0] * n * n)
        self.knees, self.constant, self.is_energy = self.copy_of(knees), constant, is_energy
        self.single = PairMatrix(1)

    @cython.cfunc
    @cython.nogil
    def set_entry(self, i: cython.int, j: cython.int, c0: float, c1: float, c2: float) -> cython.void:
        PairMatrix.set_entry(self, i, j, c0, c1, c2)
        at = 3 * (i * self.n + j)
        self.own[at], self.own[at + 1], self.own[at + 2] = c0, c1, c2

    @cython.cfunc
    @cython.nogil
    def set_scaled(
        self, T: float, s: cython.p_double, s_T: cython.p_double, s_TT: cython.p_double, mirror: float
    ) -> cython.void:
        self.hold_all(T)
        PairMatrix.set_scaled(self, T, s, s_T, s_TT, mirror)

    @cython.cfunc
    @cython.nogil
    def set_faded(self, T: float) -> cython.void:
        self.hold_all(T)
        PairMatrix.set_faded(self, T)

    @cython.cfunc
    @cython.nogil
    def hold_all(self, T: float) -> cython.void:
        copy(self.own, self.coefficients, 3 * self.n * self.n)
        for ij in range(self.n * self.n):
            if self.knees[ij] > T:
                self.hold(ij, T)

    @cython.cfunc
    @cython.nogil
    def polynomial(self, c0: float, c1: float, c2: float, T: float) -> tuple[float, float, float]:
        """Its value, and two derivatives in T."""
        c, value = self.single.coefficients, self.single.value
        c[0], c[1], c[2] = c0, c1, c2
        evaluate_polynomials(c, 1, T, value, self.single.value_T, self.single.value_TT)
        return value[0], self.single.value_T[0], self.single.value_TT[0]

    @cython.cfunc
    @cython.nogil
    def hold(self, ij: cython.int, T: float) -> cython.void:
        knee, c, at = self.knees[ij], self.coefficients, 3 * ij
        tanh = 1 - 2 / (1 + exp(2 * (T / knee - 1) / REACH))
        U, U_T = knee * (1 + REACH * tanh), 1 - tanh * tanh
        U_TT = -2 * tanh * U_T / (REACH * knee)
        f, f_U, f_UU = self.polynomial(c[at] - self.constant, c[at + 1], c[at + 2], U)
        f_T, f_TT = f_U * U_T, f_UU * U_T * U_T + f_U * U_TT
        if self.is_energy:
            scale = T / U
            scale_T = (1 - scale * U_T) / U
            scale_TT = -(2 * scale_T * U_T + scale * U_TT) / U
            f, f_T, f_TT = (
                f * scale,
                f_T * scale + f * scale_T,
                f_TT * scale + 2 * f_T * scale_T + f * scale_TT,
            )
        t, t_T, t_TT = self.polynomial(0.0, 1.0, 0.0, T)
        c[at + 2] = 0.5 * (f_TT - f_T * t_TT / t_T) / (t_T * t_T)
        c[at + 1] = f_T / t_T - 2 * c[at + 2] * t
        c[at] = self.constant + f - t * (c[at + 1] + t * c[at + 2])


def knee_of(first: Compound, second: Compound) -> float:
    """By the lower melting point; but by water's, whose pairs are far steeper in T than any other."""
    melting = [compound for compound in (first, second) if compound.Tm]
    waters = [compound for compound in melting if compound.formula == "H2O"]
    return _KNEE * min([compound.require("Tm") for compound in waters or melting], default=0.0)


def hold_cold_pairs(mixture: Mixture, rule: Any) -> None:
    """Before the rule has its pairs. A kij that is given stays as it is."""
    if mixture.options.kij is not None:
        return
    compounds, n = mixture.compounds, len(mixture.compounds)
    knees = [
        0.0 if first is second else knee_of(first, second) for first in compounds for second in compounds
    ]
    quadratic: VanDerWaals = rule
    quadratic.attractions = HeldPairMatrix(n, knees, 1.0, is_energy=True)
    excess: ExcessGibbs = getattr(rule, "excess", None)
    while excess is not None:
        excess.tau = HeldPairMatrix(n, knees, 0.0, is_energy=False)
        excess = getattr(excess, "base", None)
