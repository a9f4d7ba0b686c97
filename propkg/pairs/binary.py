"""The equation of state of two compounds, with pair parameters that can be changed in place."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.eos.fluid import Fluid
from cython.cimports.propkg.kernels.codes import COMPOSITION, LIQUID, VALUES
from cython.cimports.propkg.kernels.kernel import Kernel
from cython.cimports.propkg.kernels.maths import NAN

from propkg.eos.cubic.cubic import Cubic
from propkg.eos.cubic.places import SIZE
from propkg.eos.equations import family_of
from propkg.eos.mixing_rules import rule_of
from propkg.mixture import Mixture


@cython.final
@cython.cclass
class Binary(Kernel):
    """`values` are laid out by `propkg.eos.cubic.places`; a rule's unused ones must be zero."""

    def __init__(self, mixture: Mixture, values: Sequence[float]) -> None:
        super().__init__(2)
        self.rule = rule_of(mixture).build(mixture)
        self.fluid = Fluid(Cubic(family_of(mixture), self.rule))
        self.T = NAN
        self.x = self.zeros(2)
        self.values = self.zeros(SIZE)
        self.tune(values)

    def tune(self, values: Sequence[float]) -> None:
        for i, value in enumerate(values):
            self.values[i] = value
        self.apply()

    @cython.cfunc
    @cython.nogil
    def apply(self) -> cython.void:
        """Write `values` into the mixing rule."""
        self.rule.set_pair(0, 1, self.values)
        if self.T > 0:  # the equation of state would not refresh the rule at an unchanged temperature
            self.rule.set_temperature(self.T)

    @cython.cfunc
    @cython.nogil
    def solve(self, T: float, P: float, x1: float, root: cython.int, derivatives: cython.int) -> cython.void:
        self.T = T
        self.x[0], self.x[1] = x1, 1 - x1
        self.fluid.solve(T, P, self.x, root, derivatives)

    @cython.cfunc
    @cython.nogil
    def stability(self, T: float, P: float, x1: float) -> float:
        """d ln f1 / d ln x1 of the liquid: 1 in an ideal solution, and negative where it must split."""
        self.solve(T, P, x1, LIQUID, COMPOSITION)
        return 1 - self.fluid.dlnphi_dn[1]

    def splits(self, states: Sequence[tuple[float, float, float]]) -> bool:
        """Whether the liquid is unstable, or all but, at any of these (T, P, x1)."""
        least = 1.0
        for T, P, x1 in states:
            least = min(least, self.stability(T, P, x1))
        return least < 0.01

    def ln_phi(self, T: float, P: float, x1: float, root: cython.int) -> tuple[float, float]:
        self.solve(T, P, x1, root, VALUES)
        return self.fluid.ln_phi[0], self.fluid.ln_phi[1]
