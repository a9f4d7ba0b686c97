"""The direct route to a given volume or internal energy: Newton's method, with phases that come and go."""

from __future__ import annotations

import cython
from cython.cimports.propkg.calculation.volumetric.newton import VolumeNewton
from cython.cimports.propkg.equilibrium.codes import (
    MAX_LIQUIDS,
    MAX_P,
    MIN_P,
    PRESSURE,
    TEMPERATURE,
    VAPOR_MOLES,
    VOLUME,
)
from cython.cimports.propkg.equilibrium.isothermal import IsothermalFlash
from cython.cimports.propkg.equilibrium.labels import label
from cython.cimports.propkg.equilibrium.saturation import Saturation
from cython.cimports.propkg.kernels.codes import LIQUID, STABLE, VALUES, VAPOR
from cython.cimports.propkg.kernels.kernel import Kernel, dot
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT
from cython.cimports.propkg.properties.model import VolumeModel

FIRST_T = cython.declare(cython.double, 320.0)
CRITICAL_Z = cython.declare(cython.double, 0.27)  # typical, as is the next
TWO_PHASE_Z = cython.declare(cython.double, 0.3)
# A start from saturation is no warmer than this share of the mean critical temperature.
WARMEST_BOILING = cython.declare(cython.double, 0.9)
# Where Newton's method stops with less than this of a phase, the phase has vanished.
VANISHED = cython.declare(cython.double, 1e-9)
# A root is the stable one unless the other's G / RT is lower by more than this.
GIBBS_ROUNDING = cython.declare(cython.double, 1e-12)


@cython.final
@cython.cclass
class DirectVolumeFlash(Kernel):
    """Drop a phase that vanishes, and add one that the stability test finds. Every answer is stable."""

    def __init__(self, flash: IsothermalFlash, saturation: Saturation, volume: VolumeModel) -> None:
        super().__init__(flash.n)
        self.flash = flash
        self.saturation = saturation
        self.phases = flash.phases
        self.feed = flash.phases.feed
        self.newton = VolumeNewton(self.phases, volume)

    @cython.cfunc
    @cython.nogil
    def solve(self, first: cython.int, a: float, second: cython.int, b: float) -> cython.bint:
        """Start from a split, from one phase, and from saturation. This also sets the aim of `settles`."""
        self.newton.aim(first, a, second, b)
        size = dot(self.feed.z, self.feed.size, self.n)
        mean_Tc = dot(self.feed.z, self.feed.Tc, self.n)
        T = a if first == TEMPERATURE else FIRST_T
        P, root = a, STABLE
        is_dense: cython.bint = second == VOLUME and b < CRITICAL_Z * GAS_CONSTANT * size
        if first != PRESSURE:
            P = 2 * mean_Tc / size if is_dense else min(max(GAS_CONSTANT * T / b, MIN_P), MAX_P)
        if second == VOLUME:
            root = LIQUID if is_dense else VAPOR
        self.first_P = P
        split_P = P if first == PRESSURE else min(P, max(TWO_PHASE_Z * GAS_CONSTANT * T / b, MIN_P))
        if self.feed.present > 1 and self.flash.finds_first_split(T, split_P) and self.settles():
            return True
        self.phases.start(T, P)
        self.phases.append(self.feed.z, 1.0, root)
        if root == STABLE:
            self.phases.evaluate(0, STABLE, VALUES)
        if self.settles():
            return True
        fraction = 0.0 if is_dense else 0.5
        if first <= PRESSURE:
            return self.saturation.solve(first, a, VAPOR_MOLES, fraction) and self.settles()
        T = min(T, WARMEST_BOILING * mean_Tc)
        return self.saturation.solve(TEMPERATURE, T, VAPOR_MOLES, fraction) and self.settles()

    @cython.cfunc
    @cython.nogil
    def settles(self) -> cython.bint:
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
                return True
            if self.phases.count > min(MAX_LIQUIDS, self.feed.present + 1):
                return False
        return False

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
