"""The specification of a flash at a given vapour fraction, and the test of an answer to it."""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.codes import TEMPERATURE
from cython.cimports.propkg.equilibrium.isothermal import IsothermalFlash
from cython.cimports.propkg.equilibrium.labels import label
from cython.cimports.propkg.equilibrium.newton import Newton
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.equilibrium.thresholds import LEVEL_SLOPE
from cython.cimports.propkg.kernels.kernel import Kernel
from cython.cimports.propkg.kernels.maths import INFINITY, log

# A new phase above this reduced density is as dense as a liquid well below its critical point.
LIQUID_LIKE = cython.declare(cython.double, 1.5)


@cython.final
@cython.cclass
class VaporSpec(Kernel):
    """The `fraction` of vapour, on that `basis`, where the `fixed` one of T and P has `value`.

    `guess` is the best so far at ln of the other, and `fallback` a state that is not known to be on the
    branch asked for, or that is outdone. A liquid that compression splits in two, at `demixing_P`, does not
    boil there or above: that boundary is given only as a retrograde one.
    """

    def __init__(self, flash: IsothermalFlash, newton: Newton) -> None:
        super().__init__(flash.n)
        self.flash = flash
        self.newton = newton
        self.phases = flash.phases
        self.fallback = PhaseSet(newton.feed)
        self.demixing_P = INFINITY

    @cython.cfunc
    @cython.nogil
    def converge(self) -> cython.bint:
        self.newton.specify(0, self.fixed, self.value)
        self.newton.specify(1, self.basis, self.fraction)
        return self.newton.converge(20)

    @cython.cfunc
    @cython.nogil
    def is_answer(self) -> cython.bint:
        """Whether the converged phases are stable and on the branch asked for."""
        self.guess = self.position()
        label(self.phases)
        if self.phases.vapor != 1 or not self.phases.fits_result() or not self.flash.is_stable():
            return False
        # Normally more vapour takes a higher T or a lower P; a pure compound takes neither.
        self.newton.find_tangent(1)
        tangent = self.newton.tangent
        normal = -tangent[self.newton.index_P] if self.fixed == TEMPERATURE else tangent[self.newton.index_T]
        if not self.is_on_branch(normal > -LEVEL_SLOPE):
            return False
        if self.fraction == 1 and self.phases.feed.present > 1 and self.flash.stability.has_suppressed:
            return False  # another dew comes first
        if self.fraction == 0 or not self.flash.is_outdone():  # a bubble point leaves no choice of liquid
            return True
        self.fallback.assign(self.phases)
        return False

    @cython.cfunc
    @cython.nogil
    def is_on_branch(self, normal: cython.bint) -> cython.bint:
        """Whether this state is on the branch asked for. One that is not goes into `fallback`."""
        if self.fixed == TEMPERATURE and self.fraction == 0 and not self.retrograde:
            if not normal and self.phases.reduced_density(1) > LIQUID_LIKE:
                self.demixing_P = min(self.demixing_P, self.phases.P)
            if self.phases.P >= self.demixing_P:
                return False
        if normal != self.retrograde:
            return True
        if self.fallback.count == 0:
            self.fallback.assign(self.phases)
        return False

    @cython.cfunc
    @cython.nogil
    def position(self) -> float:
        return log(self.phases.P if self.fixed == TEMPERATURE else self.phases.T)
