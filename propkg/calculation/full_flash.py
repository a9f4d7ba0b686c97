"""The calculator of the flashes at a volume or with solids, whose solvers most programs need not load."""

from __future__ import annotations

import cython
from cython.cimports.propkg.calculation.flash import Flash
from cython.cimports.propkg.calculation.solids.flash import SolidFlash
from cython.cimports.propkg.calculation.volumetric.search import VolumeFlash
from cython.cimports.propkg.equilibrium.codes import INTERNAL_ENERGY, MAX_LIQUIDS
from cython.cimports.propkg.kernels.codes import EXTRAPOLATED, NO_SUCH_STATE, SOLID, SOLVED
from cython.cimports.propkg.kernels.maths import NAN

from propkg.eos.solid.melting import meltings_of
from propkg.mixture import Mixture
from propkg.properties.registry import build_model


@cython.final
@cython.cclass
class FullFlash(Flash):
    volumetric: VolumeFlash
    with_solids: SolidFlash
    has_solid: cython.bint

    def __init__(self, mixture: Mixture, with_heat: bool, with_volume: bool) -> None:
        meltings = mixture.prepared(meltings_of) if mixture.options.solids else []
        solids = sum([melting.is_known for melting in meltings if melting])
        super().__init__(mixture, with_heat, solids)
        volume = build_model("density", mixture) if with_volume else None
        if with_volume:
            self.volumetric = VolumeFlash(self.caloric, self.boiling, volume)
        self.with_solids = None
        if solids:
            self.alarm.build()
            self.with_solids = SolidFlash(self.isothermal, self.alarm.solids, volume)

    @cython.cfunc
    @cython.nogil
    def solve(self, a: float, b: float) -> cython.int:
        status = Flash.solve(self, a, b)
        self.has_solid = False
        if (
            self.with_solids is None
            or self.mode.fluids_only
            or not self.with_solids.takes_over(self.x, status)
        ):
            return status
        status = self.with_solids.solve(self.mode.first, a, self.mode.second, b, self.mode.retrograde)
        self.has_solid = self.with_solids.state.largest_solid() >= 0
        if self.mode.liquids_only and status in (SOLVED, EXTRAPOLATED) and self.phases.vapor >= 0:
            return NO_SUCH_STATE
        return status

    @cython.cfunc
    @cython.nogil
    def solve_fluids(self, a: float, b: float) -> cython.int:
        if self.mode.second >= INTERNAL_ENERGY:
            return self.volumetric.solve(self.mode.first, a, self.mode.second, b)
        return Flash.solve_fluids(self, a, b)

    @cython.cfunc
    @cython.nogil
    def write_phases(self) -> cython.void:
        if not self.has_solid:
            Flash.write_phases(self)
            return
        self.put(0.0 if self.phases.vapor < 0 else self.phases.fraction[self.phases.vapor])
        end: cython.int = self.used + (1 + MAX_LIQUIDS) * (2 + self.n)
        self.write_fluids()
        while self.used < end:
            self.put(NAN)
        largest = self.with_solids.state.largest_solid()
        while largest >= 0:
            self.put(self.with_solids.state.solid[largest])
            self.put(SOLID)
            for i in range(self.n):
                self.put(1.0 if i == largest else 0.0)
            self.with_solids.state.is_present[largest] = False
            largest = self.with_solids.state.largest_solid()
