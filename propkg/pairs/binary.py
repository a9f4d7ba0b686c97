"""The equation of state of two compounds, with pair parameters that can be changed in place."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.kernels.codes import COMPOSITION, LIQUID, THERMAL, VALUES, VAPOR
from cython.cimports.propkg.kernels.kernel import Kernel
from cython.cimports.propkg.kernels.maths import log

from propkg.eos.cubic.places import SIZE
from propkg.eos.equations import fluid_on
from propkg.eos.mixing_rules import rule_of
from propkg.mixture import Mixture


@cython.final
@cython.cclass
class Binary(Kernel):
    """`values` are laid out by `propkg.eos.cubic.places`; a rule's unused ones must be zero."""

    def __init__(self, mixture: Mixture, values: Sequence[float]) -> None:
        super().__init__(2)
        self.fluid = fluid_on(mixture, rule_of(mixture).build(mixture))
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
        """Write `values` into the equation."""
        self.fluid.set_pair(0, 1, self.values)

    @cython.cfunc
    @cython.nogil
    def solve(self, T: float, P: float, x1: float, root: cython.int, derivatives: cython.int) -> cython.void:
        self.x[0], self.x[1] = x1, 1 - x1
        self.fluid.solve(T, P, self.x, root, derivatives)

    @cython.cfunc
    @cython.nogil
    def stability(self, T: float, P: float, x1: float) -> float:
        """d ln f1 / d ln x1 of the liquid: 1 in an ideal solution, and negative where it must split."""
        self.solve(T, P, x1, LIQUID, COMPOSITION)
        return 1 - self.fluid.dlnphi_dn[1]

    def splits(self, states: Sequence[tuple[float, float, float]], margin: float = 0.01) -> bool:
        """Whether the liquid is unstable, or within `margin` of it, at any of these (T, P, x1)."""
        least = 1.0
        for T, P, x1 in states:
            least = min(least, self.stability(T, P, x1))
        return least < margin

    def ln_phi(self, T: float, P: float, x1: float, root: cython.int) -> tuple[float, float]:
        self.solve(T, P, x1, root, VALUES)
        return self.fluid.ln_phi[0], self.fluid.ln_phi[1]

    def residual_enthalpy(self, T: float, P: float, x1: float) -> float:
        """Of the liquid."""
        self.solve(T, P, x1, LIQUID, THERMAL)
        return self.fluid.residual_H

    def is_clear_of_split(self, T: float, P: float, x1: float) -> bool:
        """Whether the liquid x1 is well inside its limit of stability."""
        return self.stability(T, P, x1) > 0.05

    def are_far_apart(self, T: float, P: float, x1: float, y1: float) -> bool:
        """Whether the liquid x1 is clear of a split, and far denser than the vapour y1."""
        self.solve(T, P, y1, VAPOR, VALUES)
        vapor = self.fluid.packing
        return self.is_clear_of_split(T, P, x1) and self.fluid.packing > 2 * vapor

    def tabulate(self, states: Sequence[Sequence[float]]) -> list[float]:
        """ln V and both ln phi at each (T, P, x1, root), one after the other."""
        table: list[float] = []
        for T, P, x1, root in states:
            self.solve(T, P, x1, int(root), VALUES)
            table += log(self.fluid.V), self.fluid.ln_phi[0], self.fluid.ln_phi[1]
        return table
