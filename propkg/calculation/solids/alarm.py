"""The test of whether a solid or a hydrate would form from a fluid."""

from __future__ import annotations

from typing import Any

import cython
from cython.cimports.propkg.calculation.calculator import Calculator
from cython.cimports.propkg.eos.fluid import Fluid
from cython.cimports.propkg.eos.solid.hydrates import Hydrates
from cython.cimports.propkg.eos.solid.pure import PureSolids
from cython.cimports.propkg.kernels.codes import SOLVED, VALUES
from cython.cimports.propkg.kernels.kernel import Kernel
from cython.cimports.propkg.kernels.maths import log

from propkg.eos.solid.hydrates import HOTTEST_HYDRATE, place_of_water
from propkg.eos.solid.melting import ceilings_of
from propkg.fluids import build_fluid
from propkg.mixture import Mixture

# ln(f / f_solid) must exceed this. For ice it is 0.02 K, so that saturated water at 0 degC passes.
MARGIN = cython.declare(cython.double, 2e-4)
_HOTTEST_HYDRATE = cython.declare(cython.double, HOTTEST_HYDRATE)


@cython.final
@cython.cclass
class Alarm(Kernel):
    """Most states are cleared by one comparison. The solids are built only when one is not.

    `forms` flags each compound's solid, and last a hydrate.
    """

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(len(mixture.compounds))
        self.mixture = mixture
        ceilings = mixture.prepared(ceilings_of)
        self.ceilings = self.copy_of(ceilings)
        self.water = place_of_water(mixture)
        self.hottest = max(*ceilings[::2], HOTTEST_HYDRATE if self.water >= 0 else 0.0)
        self.steepest = max(ceilings[1::2])
        self.ln_f, self.forms = self.zeros(self.n), self.zeros(self.n + 1)
        self.is_built, self.margin = False, MARGIN

    def build(self) -> None:
        self.solids = PureSolids(self.mixture)
        self.hydrates: Any = None
        if self.water >= 0:
            self.hydrates = Hydrates(self.mixture)
        self.is_built = True

    @cython.cfunc
    @cython.nogil
    def build_with_gil(self) -> cython.void:
        with cython.gil:
            self.build()

    @cython.cfunc
    @cython.nogil
    def is_near(self, T: float, P: float, z: cython.p_double) -> cython.bint:
        """Whether it is cold enough for any compound of the feed to need the test."""
        if T > self.hottest + self.steepest * P:
            return False
        for i in range(self.n):
            if z[i] > 0 and T < self.ceilings[2 * i] + self.ceilings[2 * i + 1] * P:
                return True
        return self.may_form_hydrate(T, z)

    @cython.cfunc
    @cython.nogil
    def may_form_hydrate(self, T: float, z: cython.p_double) -> cython.bint:
        return self.water >= 0 and z[self.water] > 0 and T < _HOTTEST_HYDRATE

    @cython.cfunc
    @cython.nogil
    def sounds(
        self, T: float, P: float, z: cython.p_double, ln_x: cython.p_double, ln_phi: cython.p_double
    ) -> cython.bint:
        """`ln_x` and `ln_phi` are of any one fluid phase, as a flash has them."""
        if not self.is_built:
            self.build_with_gil()
            if not self.is_built:  # the job "freezing" will build them again, and can raise the reason
                return True
        self.solids.set_state(T, P, z)
        any_forms: cython.bint = False
        for i in range(self.n):
            self.forms[i] = ln_x[i] + ln_phi[i] - self.solids.saturated[i] > self.margin
            self.ln_f[i] = ln_x[i] + ln_phi[i] + self.solids.shift[i]
            any_forms = any_forms or self.forms[i] > 0
        self.forms[self.n] = 0.0
        if self.may_form_hydrate(T, z) and self.solids.is_known[self.water]:
            self.solids.evaluate(self.water, T, P)
            over_ice = self.hydrates.water_over_ice(T, P, self.ln_f)
            self.forms[self.n] = self.ln_f[self.water] - self.solids.ln_phi - over_ice > self.margin
        return any_forms or self.forms[self.n] > 0


@cython.cclass
class Freezing(Calculator):
    """The alarm's flags for one phase. Its margin is narrower, so that it names all that a flash found."""

    alarm: Alarm
    fluid: Fluid
    ln_x: cython.p_double

    def __init__(self, mixture: Mixture) -> None:
        n = len(mixture.compounds)
        super().__init__(n, n, n + 1)
        self.alarm, self.fluid = Alarm(mixture), build_fluid(mixture, translated=False)
        self.alarm.build()
        self.alarm.margin = 0.5 * MARGIN
        self.ln_x = self.zeros(n)

    @cython.cfunc
    @cython.nogil
    def calculate(self, a: float, b: float, root: cython.int) -> cython.int:
        self.fluid.solve(a, b, self.x, root, VALUES)
        for i in range(self.n):
            self.ln_x[i] = log(self.x[i])
        self.alarm.sounds(a, b, self.x, self.ln_x, self.fluid.ln_phi)
        self.put_all(self.alarm.forms, self.n + 1)
        return SOLVED
