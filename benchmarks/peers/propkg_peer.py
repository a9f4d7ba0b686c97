"""propkg itself, through its public calls."""

from collections.abc import Sequence
from typing import Any

import propkg
from benchmarks.peers import Library
from propkg.arrays import Array


class Propkg(Library):
    name = "propkg"

    def __init__(self, names: Sequence[str], **options: Any) -> None:
        self.package = propkg.Package(names, **options)

    def tp_flash(self, z: Any, T: float, P: float) -> float:
        found = self.package.flash(z, T=T, P=P)
        for phase in found.phases:
            _ = phase.x
        return found.vapor_fraction

    def tp_flashes(self, z: Array, T: Array, P: Array) -> tuple[Array, Array, Array]:
        found = self.package.flash(z, T=T, P=P)
        return found.vapor_fraction, found.liquid.x, found.vapor.x

    def tp_properties(self, z: Any, T: float, P: float) -> float:
        found = self.package.flash(z, T=T, P=P)
        _ = found.H
        return found.density

    def ph_properties(self, z: Any, H: float, P: float) -> float:
        found = self.package.flash(z, P=P, H=H)
        _ = found.density
        return found.T

    def boiling_enthalpy(self, z: Any, share: float, P: float) -> float:
        return self.package.flash(z, P=P, vapor_fraction=share).H

    def enthalpy(self, z: Any, T: float, P: float) -> float:
        return self.package.flash(z, T=T, P=P).H

    def ph_flash(self, z: Any, H: float, P: float) -> float:
        return self.package.flash(z, P=P, H=H).T

    def bubble_pressure(self, x: Any, T: float, P: float) -> float:
        return self.package.bubble_point(x, T=T).P

    def ln_phi(self, x: Any, T: float, P: float) -> float:
        return self.package.ln_fugacity_coefficients(T, P, x, "liquid")[0]

    def liquid_density(self, x: Any, T: float, P: float) -> float:
        return self.package.liquid_density(T, P, x)

    def stream(self, z: Any, T: float, P: float) -> float:
        found = self.package.flash(z, T=T, P=P)
        for phase in found.phases:
            _ = phase.x, phase.density, phase.H, phase.S, phase.Cp, phase.thermal_pressure_coefficient
            _ = phase.viscosity, phase.thermal_conductivity
        _ = found.surface_tension
        return found.vapor_fraction
