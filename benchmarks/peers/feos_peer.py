"""FeOs."""

from contextlib import suppress
from typing import Any

import numpy as np
from feos import EquationOfState, Identifier, Parameters, PhaseEquilibrium, PureRecord, State
from si_units import JOULE, KELVIN, KILOGRAM, METER, MOL, PASCAL

import propkg
from benchmarks.jobs import Job
from benchmarks.peers import Compounds, Library

_PER_MOLE = JOULE / MOL
_DENSITY = KILOGRAM / METER**3
_STARTS = [T * KELVIN for T in (345, 370, 320, 300)]


class Feos(Library):
    name = "feos"

    def __init__(self, compounds: Compounds) -> None:
        def parameters(data: Any) -> Parameters:
            records = [PureRecord(Identifier(name=c.name), 1e3 * c.molar_mass, **data(c)) for c in compounds]
            return Parameters.from_records(records)

        def heat_capacity(compound: propkg.Compound) -> dict[str, list[float]]:
            T = np.linspace(200, 600, 9)
            gas = propkg.Package(compound).phase(T, 1e-9, None, "vapor")
            return {"DIPPR100": np.polynomial.polynomial.polyfit(T, 1e3 * gas.Cp, 4).tolist()}

        cubic = parameters(lambda c: {"tc": c.Tc, "pc": c.Pc, "acentric_factor": c.omega})
        self.eos = EquationOfState.peng_robinson(cubic).dippr(parameters(heat_capacity))

    def tp_flash(self, z: Any, T: float, P: float) -> float:
        try:
            found = PhaseEquilibrium.tp_flash(self.eos, T * KELVIN, P * PASCAL, z)
        except RuntimeError as error:  # its way of saying "one phase"
            if "No phase split" not in str(error):
                raise
            return -1.0
        _ = found.liquid.molefracs, found.vapor.molefracs
        return found.vapor_phase_fraction

    def enthalpy(self, z: Any, T: float, P: float) -> float:
        if self.tp_flash(z, T, P) < 0:
            return self._state(z, T, P, None).molar_enthalpy() / _PER_MOLE
        return PhaseEquilibrium.tp_flash(self.eos, T * KELVIN, P * PASCAL, z).molar_enthalpy / _PER_MOLE

    def ph_flash(self, z: Any, H: float, P: float) -> float:
        """It has one routine for a single phase, and another for two that needs a close start."""
        pressure, enthalpy, start = P * PASCAL, H * _PER_MOLE, _STARTS[0]
        with suppress(RuntimeError):
            single = State(
                self.eos, pressure=pressure, molar_enthalpy=enthalpy, composition=z, initial_temperature=start
            )
            if single.is_stable():
                return single.temperature / KELVIN
        for start in _STARTS:
            with suppress(RuntimeError):
                found = PhaseEquilibrium.ph_flash(self.eos, pressure, enthalpy, z, start)
                return found.liquid.temperature / KELVIN
        raise RuntimeError("No start led to an answer.")

    def bubble_pressure(self, x: Any, T: float, P: float) -> float:
        return PhaseEquilibrium.bubble_point(self.eos, T * KELVIN, x).vapor.pressure() / PASCAL

    def ln_phi(self, x: Any, T: float, P: float) -> float:
        return self._state(x, T, P, "liquid").ln_phi()[0]

    def liquid_density(self, x: Any, T: float, P: float) -> float:
        return self._state(x, T, P, "liquid").mass_density() / _DENSITY

    def _state(self, x: Any, T: float, P: float, root: str | None) -> State:
        return State(self.eos, T * KELVIN, pressure=P * PASCAL, composition=x, density_initialization=root)


def settings(compounds: Compounds, job: Job) -> list[Library]:
    return [Feos(compounds)]
