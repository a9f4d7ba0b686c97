"""The state of one phase, stable or not, at a pressure and an enthalpy or entropy."""

from __future__ import annotations

import cython
from cython.cimports.propkg.calculation.calculator import Calculator, is_pressure, is_temperature
from cython.cimports.propkg.equilibrium.caloric import CaloricFlash
from cython.cimports.propkg.equilibrium.codes import PRESSURE
from cython.cimports.propkg.equilibrium.feed import Feed
from cython.cimports.propkg.equilibrium.isothermal import IsothermalFlash
from cython.cimports.propkg.equilibrium.newton import Newton
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.kernels.codes import BAD_INPUT, NOT_CONVERGED, SOLVED
from cython.cimports.propkg.kernels.maths import fabs, isfinite

from propkg.fluids import build_feed
from propkg.mixture import Mixture

_LONGEST_STEP = cython.declare(cython.double, 0.05)  # in ln T
_TOLERANCE = cython.declare(cython.double, 1e-11)


@cython.final
@cython.cclass
class LonePhase(Calculator):
    """Newton's method in T, from the temperature of the equilibrium. It gives T, P and the mole fractions."""

    feed: Feed
    phases: PhaseSet
    flash: CaloricFlash
    root: cython.int

    def __init__(self, mixture: Mixture, root: int) -> None:
        n = len(mixture.compounds)
        super().__init__(n, n, 2 + n)
        self.root = root
        self.feed = build_feed(mixture, with_heat=True)
        isothermal: IsothermalFlash = IsothermalFlash(self.feed)
        self.phases = isothermal.phases
        self.flash = CaloricFlash(isothermal, Newton(self.phases))

    @cython.cfunc
    @cython.nogil
    def calculate(self, a: float, b: float, root: cython.int) -> cython.int:
        P, target, kind = a, b, self.mode.second
        if not is_pressure(P) or not isfinite(target):
            return BAD_INPUT
        self.feed.set_composition(self.x)
        status = self.flash.solve(PRESSURE, P, kind, target)
        if status != SOLVED:
            return status
        T = self.phases.T
        for _ in range(100):
            self.phases.start(T, P)
            self.phases.append(self.x, 1.0, self.root)
            shortfall = target - self.phases.measure(kind)
            step = shortfall / self.phases.molar_slope(0, kind)
            if fabs(step) < _TOLERANCE:
                self.put(T)
                self.put(P)
                self.put_all(self.x, self.n)
                return SOLVED
            T *= 1 + max(-_LONGEST_STEP, min(_LONGEST_STEP, step))
            if not is_temperature(T):
                break
        return NOT_CONVERGED
