"""The pure fluids that have a reference equation in CoolProp, and what those equations give."""

from functools import cache
from math import log10
from typing import Any

from chemicals.identifiers import check_CAS

from propkg.arrays import Array
from propkg.calibration.training._coolprop import coolprop, coolprop_numbers, library

_SATURATED_LIQUID = {
    "vapor_pressure": "P",
    "liquid_density": "Dmass",
    "liquid_cp": "Cpmolar",
    "surface_tension": "surface_tension",
}
CURVES = (*_SATURATED_LIQUID, "vaporization_enthalpy", "ideal_gas_cp")
_DILUTE = 1e-6  # mol/m3
_OMEGA_ROUNDING = 1e-3  # many papers give three decimals


@cache
def numbers() -> list[str]:
    """Their CAS numbers. Pseudo-pure blends and spin isomers have none, and no InChIKey of their own."""
    return sorted(filter(check_CAS, coolprop_numbers()))


@cache
def _state(cas: str) -> Any:
    return library().AbstractState("HEOS", cas)


def smiles(cas: str) -> str:
    return library().get_fluid_param_string(cas, "SMILES")


def molar_mass(cas: str) -> float:
    return float(f"{_state(cas).molar_mass():.10g}")


def T_range(cas: str) -> tuple[float, float]:
    return _state(cas).Tmin(), _state(cas).Tmax()


def constants(cas: str) -> dict[str, float]:
    """The equation's own critical point, which may differ from its paper's, and its acentric factor."""
    state = _state(cas)
    Tc, Pc, omega = state.T_critical(), state.p_critical(), state.acentric_factor()
    if state.Tmin() < 0.7 * Tc:
        by_definition = -1.0 - log10(coolprop("P", 0.7 * Tc, "Q", 0.0, cas)[0] / Pc)
        if abs(by_definition - omega) > _OMEGA_ROUNDING:  # the stated one is of another curve
            omega = by_definition
    critical = {"Tc": Tc, "Pc": Pc, "Vc": 1.0 / state.rhomolar_critical()}
    return {name: float(f"{value:.7g}") for name, value in critical.items()} | {"omega": round(omega, 5)}


def curve(name: str, T: Array, cas: str) -> Array:
    """One of `CURVES`; NaN where CoolProp has none."""
    if name == "ideal_gas_cp":
        return coolprop("Cp0molar", T, "Dmolar", _DILUTE, cas)
    if name == "vaporization_enthalpy":
        return coolprop("Hmolar", T, "Q", 1.0, cas) - coolprop("Hmolar", T, "Q", 0.0, cas)
    return coolprop(_SATURATED_LIQUID[name], T, "Q", 0.0, cas)
