"""Fluid phases and pure solids together."""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.labels import label
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.equilibrium.thresholds import MINOR_FRACTION, TRIVIAL_SEPARATION
from cython.cimports.propkg.kernels.codes import VALUES
from cython.cimports.propkg.kernels.kernel import Kernel
from cython.cimports.propkg.kernels.maths import INFINITY, NAN, exp, expm1, fabs, log

SLIGHT_GROWTH = cython.declare(cython.double, 2e-8)  # of a mole fraction: too little to change any ln phi


@cython.final
@cython.cclass
class Assemblage(Kernel):
    """The `fluids`, of which there may be none, and each compound's `solid`: shares of the whole feed.

    At a frost point a solid `is_present` with no amount.
    """

    def __init__(self, fluids: PhaseSet) -> None:
        super().__init__(fluids.n)
        self.fluids = fluids
        self.solid = self.zeros(self.n)
        self.is_present = self.integers([0] * self.n)

    @cython.cfunc
    @cython.nogil
    def clear_solids(self) -> cython.void:
        for i in range(self.n):
            self.solid[i], self.is_present[i] = 0.0, False

    @cython.cfunc
    @cython.nogil
    def largest_solid(self) -> cython.int:
        """-1 if there is none."""
        best: cython.int = -1
        for i in range(self.n):
            if self.is_present[i] and (best < 0 or self.solid[i] > self.solid[best]):
                best = i
        return best

    @cython.cfunc
    @cython.nogil
    def assign(self, other: Assemblage) -> cython.void:
        self.fluids.assign(other.fluids)
        for i in range(self.n):
            self.solid[i], self.is_present[i] = other.solid[i], other.is_present[i]

    @cython.cfunc
    @cython.nogil
    def blend(self, first: Assemblage, second: Assemblage, weight: float) -> cython.bint:
        """The lever rule between two states at one T and P, but for rounding; `weight` is the second's.

        False if a fluid has another label in each: it is kept once, which moves the vapour fraction.
        """
        self.fluids.blend(first.fluids, second.fluids, weight)
        for i in range(self.n):
            self.solid[i] = first.solid[i] + weight * (second.solid[i] - first.solid[i])
            self.is_present[i] = first.is_present[i] or second.is_present[i]
        count, fractions = self.fluids.count, self.fluids.fraction
        for k in range(count):
            self.fluids.evaluate(k, self.fluids.root[k], VALUES)
        for k in range(count - 1, 0, -1):
            for m in range(k):
                if self.fluids.separation(k, m) < TRIVIAL_SEPARATION:
                    fractions[m] += fractions[k]
                    self.fluids.remove(k)
                    break
        if self.fluids.count < count:
            label(self.fluids)
        return self.fluids.count == count

    @cython.cfunc
    @cython.nogil
    def dissolved_trace(self, i: cython.int) -> float:
        """The amount in the fluids, or NaN if it is more than a trace in any of them."""
        dissolved = 0.0
        for k in range(self.fluids.count):
            if self.fluids.x[k][i] > MINOR_FRACTION:
                return NAN
            dissolved += self.fluids.fraction[k] * self.fluids.x[k][i]
        return dissolved

    @cython.cfunc
    @cython.nogil
    def grow_trace(self, i: cython.int, k: cython.int, growth: float) -> cython.void:
        """Add that share to its amount in fluid k."""
        x, fractions = self.fluids.x[k], self.fluids.fraction
        total = 1 + growth * x[i]
        x[i] *= 1 + growth
        fractions[k] *= total
        for j in range(self.n):
            x[j] /= total
        self.fluids.evaluate(k, self.fluids.root[k], VALUES)

    @cython.cfunc
    @cython.nogil
    def share_trace(self, i: cython.int) -> cython.void:
        """After `blend`: give a trace one fugacity in all fluids. It may have had another at each end.

        A fluid in which it is no trace may make up the difference, if that hardly changes it.
        """
        if self.fluids.count < 2:
            return
        x, first = self.fluids.x, self.fluids.ln_phi[0][i]
        dissolved = capacity = 0.0
        for k in range(self.fluids.count):
            dissolved += self.fluids.fraction[k] * x[k][i]
            capacity += self.fluids.fraction[k] * exp(first - self.fluids.ln_phi[k][i])
        if not dissolved > 0:
            return
        ln_f, traces = first + log(dissolved / capacity), 0
        for k in range(self.fluids.count):
            if x[k][i] <= MINOR_FRACTION:
                traces += 1
            elif not fabs(ln_f - self.fluids.ln_x[k][i] - self.fluids.ln_phi[k][i]) < SLIGHT_GROWTH:
                return
        for k in range(self.fluids.count if traces else 0):
            growth = expm1(ln_f - self.fluids.ln_x[k][i] - self.fluids.ln_phi[k][i])
            if -1 < growth < INFINITY and (
                x[k][i] * (1 + growth) < MINOR_FRACTION or fabs(growth) < SLIGHT_GROWTH
            ):
                self.grow_trace(i, k, growth)

    @cython.cfunc
    @cython.nogil
    def saturate_trace(self, i: cython.int, saturated: float) -> cython.void:
        """After `blend`: dissolve a trace's solid until the fluids have that ln(x phi), or none is left.

        While the main compound melts or sublimes, a trace's solubility can change faster than the last digits
        of T and P resolve.
        """
        dissolved = self.dissolved_trace(i)
        if not (self.fluids.count > 0 and dissolved >= 0 and self.solid[i] > 0):
            return
        growth = expm1(saturated - self.fluids.ln_x[0][i] - self.fluids.ln_phi[0][i])
        if not 0 < growth < INFINITY:
            return
        if growth * dissolved < self.solid[i]:
            self.solid[i] -= growth * dissolved
        else:
            growth, self.solid[i], self.is_present[i] = self.solid[i] / dissolved, 0.0, False
        for k in range(self.fluids.count):
            self.grow_trace(i, k, growth)
