"""Calculators over the property models."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import cython
from cython.cimports.propkg.calculation.calculator import Calculator, PropertyCalculator, is_state
from cython.cimports.propkg.eos.fluid import Fluid
from cython.cimports.propkg.kernels.codes import (
    BAD_INPUT,
    EXTRAPOLATED,
    LIQUID,
    NO_VALUE,
    SOLVED,
    VALUES,
    VAPOR,
)
from cython.cimports.propkg.kernels.kernel import dot
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT
from cython.cimports.propkg.properties.model import PropertyModel, SurfaceTensionModel, VolumeModel

from propkg.calculation.records import outputs_of
from propkg.fluids import build_fluid
from propkg.mixture import Mixture
from propkg.properties.registry import build_model


@cython.cclass
class ModelValue(PropertyCalculator):
    """The value of the model in a slot, which is the property that names the slot as its calculator."""

    model = cython.declare(PropertyModel, visibility="readonly")

    def __init__(
        self, mixture: Mixture, slot: str, outputs: Sequence[str] = (), extra_inputs: int = 0
    ) -> None:
        super().__init__(len(mixture.compounds), outputs or outputs_of(slot), extra_inputs)
        self.model = build_model(slot, mixture)

    @cython.cfunc
    @cython.nogil
    def write(self, T: float, P: float, root: cython.int) -> cython.int:
        self.put(self.model.evaluate(T, P, self.x, root))
        return self.status()

    @cython.cfunc
    @cython.nogil
    def status(self) -> cython.int:
        return EXTRAPOLATED if self.model.extrapolated else SOLVED


@cython.cclass
class Density(ModelValue):
    molar_masses: cython.p_double

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, "density", ["density", "molar_volume", "Z"])
        self.molar_masses = self.copy_of([compound.molar_mass for compound in mixture.compounds])

    @cython.cfunc
    @cython.nogil
    def write(self, T: float, P: float, root: cython.int) -> cython.int:
        V = self.model.evaluate(T, P, self.x, root)
        self.put(dot(self.x, self.molar_masses, self.n) / V)
        self.put(V)
        self.put(P * V / (GAS_CONSTANT * T))
        return self.status()


@cython.cclass
class VolumeDerivatives(ModelValue):
    volume: VolumeModel

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, "density", ["dV_dT", "dV_dP", "dV_dn"])
        self.volume = self.model

    @cython.cfunc
    @cython.nogil
    def write(self, T: float, P: float, root: cython.int) -> cython.int:
        self.volume.differentiate(T, P, self.x, root)
        self.put(self.volume.dV_dT)
        self.put(self.volume.dV_dP)
        self.put_all(self.volume.partial_volumes, self.n)
        return self.status()


@cython.cclass
class TensionFromPure(ModelValue):
    """Surface tension from the user's pure values, which follow the amounts."""

    surface: SurfaceTensionModel

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, "surface_tension", extra_inputs=len(mixture.compounds))
        self.surface = self.model
        self.surface.pure_given = True

    @cython.cfunc
    @cython.nogil
    def write(self, T: float, P: float, root: cython.int) -> cython.int:
        for i in range(self.n):
            self.surface.given[i] = self.x[self.n + i]
            if not 0 < self.surface.given[i] < 1:
                return BAD_INPUT
        return ModelValue.write(self, T, P, root)


@cython.cclass
class Interface(ModelValue):
    """The tension of a liquid against a second phase, whose amounts follow the liquid's."""

    surface: SurfaceTensionModel
    fluid: Fluid
    y: cython.p_double

    def __init__(self, mixture: Mixture, slot: str = "surface_tension") -> None:
        super().__init__(mixture, slot, extra_inputs=len(mixture.compounds))
        self.surface = self.model
        self.fluid = build_fluid(mixture, translated=False)
        self.y = self.zeros(self.n)

    @cython.cfunc
    @cython.nogil
    def write(self, T: float, P: float, root: cython.int) -> cython.int:
        """`root` is the second phase's."""
        for i in range(self.n):
            self.y[i] = self.x[self.n + i]
        if not self.normalise(self.y):
            return BAD_INPUT
        self.fluid.solve(T, P, self.y, root, VALUES)
        vapor_volume = self.fluid.V
        self.fluid.solve(T, P, self.x, LIQUID, VALUES)
        self.put(self.surface.between(T, P, self.x, self.y, self.fluid.V, vapor_volume))
        return self.status()


@cython.cclass
class BubbleModel(Calculator):
    """A bubble point at given T from a model of its own, as a flash record."""

    model = cython.declare(PropertyModel, visibility="readonly")

    def __init__(self, mixture: Mixture) -> None:
        n = len(mixture.compounds)
        super().__init__(n, n, 3 + 2 * (2 + n))
        self.model = build_model("bubble", mixture)

    @cython.cfunc
    @cython.nogil
    def calculate(self, a: float, b: float, root: cython.int) -> cython.int:
        if not is_state(a, b):
            return BAD_INPUT
        P = self.model.evaluate(a, b, self.x, LIQUID)
        self.put(a)
        self.put(P)
        self.put(0.0)  # the vapour fraction, and then that phase's own
        self.put(0.0)
        self.put(VAPOR)
        with cython.gil:
            model: Any = self.model
            for i in range(self.n):
                self.put(model.vapor[i])
        self.put(1.0)
        self.put(LIQUID)
        self.put_all(self.x, self.n)
        if not (P > 0 and self.is_finite()):
            return NO_VALUE
        return EXTRAPOLATED if self.model.extrapolated else SOLVED
