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
from cython.cimports.propkg.eos.cubic.pair_matrix import PairMatrix
from cython.cimports.propkg.kernels.maths import exp

from propkg.compounds.compound import Compound
from propkg.mixture import Mixture

_KNEE = 0.86  # T / Tm: below most eutectics, and about as far as water can be supercooled
REACH = cython.declare(cython.double, 0.06)  # how much further a pair follows T, as a share of its knee


@cython.cclass
class HeldPairMatrix(PairMatrix):
    """Below its knee K, an entry is that at U = K + reach tanh((T - K) / reach), so Cp has no step.

    An energy's departure from `constant` is also multiplied by T / U.
    """

    knees: cython.p_double
    constant: float
    is_energy: cython.bint
    entry: PairMatrix

    def __init__(self, n: int, knees: Sequence[float], constant: float, is_energy: bool) -> None:
        super().__init__(n, constant)
        self.knees, self.constant, self.is_energy = self.copy_of(knees), constant, is_energy
        self.entry = PairMatrix(1)

    @cython.cfunc
    @cython.nogil
    def set_temperature(self, T: float) -> cython.void:
        PairMatrix.set_temperature(self, T)
        for ij in range(self.n * self.n):
            if self.knees[ij] > T:
                self.hold(ij, T)

    @cython.cfunc
    @cython.nogil
    def hold(self, ij: cython.int, T: float) -> cython.void:
        knee, c = self.knees[ij], self.coefficients
        tanh = 1 - 2 / (1 + exp(2 * (T / knee - 1) / REACH))
        U, U_T = knee * (1 + REACH * tanh), 1 - tanh * tanh
        U_TT = -2 * tanh * U_T / (REACH * knee)
        scale, scale_T, scale_TT = 1.0, 0.0, 0.0
        if self.is_energy:
            scale = T / U
            scale_T = (1 - scale * U_T) / U
            scale_TT = -(2 * scale_T * U_T + scale * U_TT) / U
        self.entry.set_entry(0, 0, c[3 * ij] - self.constant, c[3 * ij + 1], c[3 * ij + 2])
        self.entry.set_temperature(U)
        part, part_T = self.entry.value[0], self.entry.value_T[0] * U_T
        part_TT = self.entry.value_TT[0] * U_T * U_T + self.entry.value_T[0] * U_TT
        self.value[ij] = self.constant + part * scale
        self.value_T[ij] = part_T * scale + part * scale_T
        self.value_TT[ij] = part_TT * scale + 2 * part_T * scale_T + part * scale_TT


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
    if excess is not None:
        excess.tau = HeldPairMatrix(n, knees, 0.0, is_energy=False)
