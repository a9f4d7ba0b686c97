"""Calculators over the property models. The mode is the phase's root."""

from __future__ import annotations

from typing import Any

import cython
from cython.cimports.propkg.calculation.calculator import Calculator, is_state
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
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, INFINITY, isfinite
from cython.cimports.propkg.properties.model import PropertyModel, SurfaceTensionModel, VolumeModel

from propkg.fluids import build_fluid
from propkg.mixture import Mixture
from propkg.properties.registry import build_model


@cython.cclass
class ModelValue(Calculator):
    model = cython.declare(PropertyModel, visibility="readonly")

    def __init__(self, mixture: Mixture, slot: str, extra_inputs: int = 0, values: int = 1) -> None:
        super().__init__(len(mixture.compounds), len(mixture.compounds) + extra_inputs, values)
        self.model = build_model(slot, mixture)

    @cython.cfunc
    @cython.nogil
    def calculate(self, a: float, b: float, mode: cython.int) -> cython.int:
        if not is_state(a, b) or not self.write(a, b, mode):
            return BAD_INPUT
        for i in range(1, self.size):
            if not isfinite(self.out[i]):
                return NO_VALUE
        return EXTRAPOLATED if self.model.extrapolated else SOLVED

    @cython.cfunc
    @cython.nogil
    def write(self, T: float, P: float, root: cython.int) -> cython.bint:
        """Fill `out`; false if the extra inputs are bad."""
        self.out[1] = self.model.evaluate(T, P, self.x, root)
        return True


@cython.cclass
class Density(ModelValue):
    molar_masses: cython.p_double

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, "density", values=3)
        self.molar_masses = self.copy_of([compound.molar_mass for compound in mixture.compounds])

    @cython.cfunc
    @cython.nogil
    def write(self, T: float, P: float, root: cython.int) -> cython.bint:
        V = self.model.evaluate(T, P, self.x, root)
        self.out[1] = dot(self.x, self.molar_masses, self.n) / V
        self.out[2], self.out[3] = V, P * V / (GAS_CONSTANT * T)
        return True


@cython.cclass
class VolumeDerivatives(ModelValue):
    volume: VolumeModel

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, "density", values=2 + len(mixture.compounds))
        self.volume = self.model

    @cython.cfunc
    @cython.nogil
    def write(self, T: float, P: float, root: cython.int) -> cython.bint:
        self.volume.differentiate(T, P, self.x, root)
        self.out[1], self.out[2] = self.volume.dV_dT, self.volume.dV_dP
        for i in range(self.n):
            self.out[3 + i] = self.volume.partial_volumes[i]
        return True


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
    def write(self, T: float, P: float, root: cython.int) -> cython.bint:
        for i in range(self.n):
            self.surface.given[i] = self.x[self.n + i]
            if not 0 < self.surface.given[i] < 1:
                return False
        return ModelValue.write(self, T, P, root)


@cython.cclass
class Interface(ModelValue):
    """Surface tension of a liquid against a vapour, whose amounts follow the liquid's."""

    surface: SurfaceTensionModel
    fluid: Fluid
    y: cython.p_double

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, "surface_tension", extra_inputs=len(mixture.compounds))
        self.surface = self.model
        self.fluid = build_fluid(mixture)
        self.y = self.zeros(self.n)

    @cython.cfunc
    @cython.nogil
    def write(self, T: float, P: float, root: cython.int) -> cython.bint:
        """`root` is the vapour's."""
        for i in range(self.n):
            self.y[i] = self.x[self.n + i]
        if not self.normalise(self.y):
            return False
        self.fluid.solve(T, P, self.y, root, VALUES)
        vapor_volume = self.fluid.V
        self.fluid.solve(T, P, self.x, LIQUID, VALUES)
        self.out[1] = self.surface.between(T, P, self.x, self.y, self.fluid.V, vapor_volume)
        return True


@cython.cclass
class BubbleModel(ModelValue):
    """A bubble point at given T from a model of its own, as a flash record."""

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, "bubble", values=3 + 2 * (2 + len(mixture.compounds)))

    @cython.cfunc
    @cython.nogil
    def write(self, T: float, P: float, root: cython.int) -> cython.bint:
        n, out = self.n, self.out
        bubble_P = self.model.evaluate(T, P, self.x, LIQUID)
        out[1], out[2], out[3] = T, bubble_P if bubble_P > 0 else INFINITY, 0.0
        out[4], out[5] = 0.0, VAPOR
        out[6 + n], out[7 + n] = 1.0, LIQUID
        with cython.gil:
            model: Any = self.model
            for i in range(n):
                out[6 + i], out[8 + n + i] = model.vapor[i], self.x[i]
        return True
