"""Newton's method, with phases that come and go."""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.codes import MAX_LIQUIDS
from cython.cimports.propkg.equilibrium.isothermal import IsothermalFlash
from cython.cimports.propkg.equilibrium.labels import label
from cython.cimports.propkg.equilibrium.newton import Newton
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.equilibrium.thresholds import MARGINAL_DISTANCE
from cython.cimports.propkg.kernels.codes import STABLE, VALUES
from cython.cimports.propkg.kernels.kernel import Kernel, dot

# Where Newton's method stops with less than this of a phase, the phase has vanished.
VANISHED = cython.declare(cython.double, 1e-9)
# A root is the stable one unless the other's G / RT is lower by more than this.
GIBBS_ROUNDING = cython.declare(cython.double, 1e-12)


@cython.final
@cython.cclass
class ActiveSet(Kernel):
    """Drop a phase that vanishes, and add one that the stability test finds. Every answer is stable.

    H, S and V jump where a limit lets one liquid take another's place, and by a hair where rounding decides
    whether a phase splits. `fallback` is a state for such a gap: one that is outdone, or marginally unstable.
    """

    def __init__(self, flash: IsothermalFlash, newton: Newton) -> None:
        super().__init__(flash.n)
        self.flash = flash
        self.newton = newton
        self.phases = flash.phases
        self.feed = flash.phases.feed
        self.fallback = PhaseSet(self.feed)

    @cython.cfunc
    @cython.nogil
    def converges(self) -> cython.bint:
        """Whether the present phases lead to a stable state that meets the specifications."""
        for _ in range(6):
            self.phases.swap(0, self.phases.largest(-1))
            self.newton.take_phases()
            if not self.newton.converge(20):
                if not self.drops_phase():
                    return False
                continue
            label(self.phases)
            if not self.adds_phase():
                if self.phases.count == 1 and self.feed.present > 1:
                    self.flash.label_single_phase()
                if not self.phases.fits_result():
                    return False
                if not self.flash.is_outdone():
                    return True
                self.fallback.assign(self.phases)
                return False
            if self.phases.count > min(MAX_LIQUIDS, self.feed.present + 1):
                return False
        return False

    @cython.cfunc
    @cython.nogil
    def falls_back(self) -> cython.bint:
        """Take the `fallback`, if there has been one since a search emptied it."""
        if self.fallback.count > 0:
            self.phases.assign(self.fallback)
        return self.fallback.count > 0

    @cython.cfunc
    @cython.nogil
    def drops_phase(self) -> cython.bint:
        for k in range(self.phases.count):
            if self.phases.fraction[k] < VANISHED:
                self.phases.remove(k)
                return True
        return False

    @cython.cfunc
    @cython.nogil
    def adds_phase(self) -> cython.bint:
        """Whether the state is unstable. If so, the new phase joins it, with no amount as yet."""
        if not self.flash.is_stable():
            if self.flash.stability.trial.distance > MARGINAL_DISTANCE and self.phases.fits_result():
                self.fallback.assign(self.phases)
            self.phases.append(self.flash.stability.trial.w, 0.0, STABLE)
            self.phases.evaluate(self.phases.count - 1, STABLE, VALUES)
            return True
        if self.phases.count > 1 or not self.phases.subcritical[0]:
            return False
        self.phases.append(self.feed.z, 0.0, STABLE)
        self.phases.evaluate(1, STABLE, VALUES)
        gain = dot(self.feed.z, self.phases.ln_phi[0], self.n) - dot(
            self.feed.z, self.phases.ln_phi[1], self.n
        )
        if self.phases.root[1] != self.phases.root[0] and gain > GIBBS_ROUNDING:
            return True
        self.phases.remove(1)
        return False
