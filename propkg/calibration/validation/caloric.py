"""Enthalpy, heat capacity and speed of sound."""

import warnings
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np
from scipy.integrate import trapezoid

from propkg.arrays import Array
from propkg.calibration.measured import MeasuredTables
from propkg.calibration.pure import by_compound, coverage, percent, pure_rows
from propkg.calibration.validation.figure import Figure
from propkg.errors import PropkgWarning
from propkg.package import Package

# Evaporating temperature, gas cooler pressure and its exit temperature, in K and Pa.
CYCLES = [
    (T, P, exit_T)
    for T in (263.15, 273.15, 283.15)
    for P, exit_T in ((9e6, 303.15), (1e7, 308.15), (1.2e7, 318.15))
]
SUPERHEAT = 5.0  # K
GASES = {"CO2": "CO2", "methane": "Methane", "propane": "Propane", "water": "Water", "R134a": "R134a"}
PUMPED = ("PEC5", "PEB8", "squalane", "water")

Lookup = Callable[..., float]
"""(wanted, **two of T, P, S and vapor_fraction) -> its value, in SI units per mole."""


def _of_liquid(name: str, key: str, T: Array, P: Array, **options: Any) -> Any:
    return getattr(Package(key, **options).phase(T, np.maximum(P, 101325.0)), name)


def _liquids(tables: MeasuredTables) -> Iterator[Figure]:
    rows = pure_rows(tables)
    heat = rows[rows["property"] == "cp_liquid_J_mol_K"]
    for eos in ("PR-Twu", "PR", "SRK"):
        found = by_compound(heat, partial(_of_liquid, "Cp", eos=eos))
        uncertainty = {
            key: Package(key, eos=eos).explain("Cp", 298.15).uncertainty for key in set(heat["inchikey"])
        }
        basis = "fit" if eos == "PR-Twu" else "prediction"
        inside = coverage(found, heat["value"], heat["inchikey"].map(uncertainty).to_numpy())
        error = percent(found, heat["value"])
        yield Figure("caloric", eos, "liquid Cp", basis, len(heat), error, covered=inside)

    sound = (
        tables.rows("pure_properties").query("property == 'speed_of_sound_m_s'").fillna({"P_Pa": 101325.0})
    )
    for density, basis in (("tait", "partly fit"), ("eos", "prediction")):
        found = by_compound(sound, partial(_of_liquid, "speed_of_sound", density=density))
        error = percent(found, sound["value"])
        yield Figure("caloric", f"density {density}", "liquid speed of sound", basis, len(sound), error)


def _pumps() -> Iterator[Figure]:
    """The rise of H along an isentrope, against the integral of V dP that it should equal."""
    P = np.linspace(1e6, 20e6, 21)
    for name in PUMPED:
        package = Package(name)
        path = package.flash(P=P, S=package.flash(T=313.15, P=P[0]).S)
        work = trapezoid(np.asarray(path.molar_volume), P)
        yield Figure("pump", "default", name, "against V dP", 1, percent(path.H[-1] - path.H[0], work))


def _cycle(look_up: Lookup, evaporating_T: float, high_P: float, exit_T: float) -> dict[str, float]:
    """A simple cycle: isentropic compression from a superheated vapour, and a throttle."""
    suction = {"T": evaporating_T + SUPERHEAT, "P": look_up("P", T=evaporating_T, vapor_fraction=1.0)}
    inlet, cooled = look_up("H", **suction), look_up("H", T=exit_T, P=high_P)
    discharge = look_up("H", P=high_P, S=look_up("S", **suction))
    return {
        "evaporator duty": inlet - cooled,
        "compressor work": discharge - inlet,
        "gas cooler duty": discharge - cooled,
        "heating COP": (discharge - cooled) / (discharge - inlet),
    }


def _against(table: str, case: str, found: Array, expected: Array, bounds: Array | None = None) -> Figure:
    line = (table, "default", case, "against CoolProp", len(found), percent(found, expected))
    inside = None if bounds is None else coverage(found, expected, bounds)
    return Figure(*line, largest=percent(found, expected, np.max), covered=inside)


def _cycles(props: Any) -> Iterator[Figure]:
    package = Package("CO2")
    keys = {"T": "T", "P": "P", "H": "Hmolar", "S": "Smolar", "vapor_fraction": "Q"}

    def ours(wanted: str, **state: Any) -> float:
        return getattr(package.flash(None, **state), wanted)

    def reference(wanted: str, **state: float) -> float:
        return props(
            keys[wanted], *(part for name, value in state.items() for part in (keys[name], value)), "CO2"
        )

    found, expected = ([_cycle(look_up, *cycle) for cycle in CYCLES] for look_up in (ours, reference))
    for name in found[0]:
        yield _against(
            "co2-cycle", name, *(np.array([c[name] for c in cycles]) for cycles in (found, expected))
        )

    gaps = []
    for _, P, exit_T in CYCLES[:3]:
        T = np.linspace(exit_T, 393.15, 40)
        mine, other = package.flash(T=T, P=P).H, props("Hmolar", "T", T, "P", P, "CO2")
        gaps += list(100 * np.abs((mine - mine[-1]) - (other - other[-1])) / (other[-1] - other[0]))
    case, basis = "H along the gas cooler, over its duty", "against CoolProp"
    yield Figure("co2-cycle", "default", case, basis, len(gaps), float(np.mean(gaps)), largest=max(gaps))


def _gas_cooler(props: Any) -> Iterator[Figure]:
    package, case = Package("CO2"), "of CO2 in a gas cooler"
    T, P = map(np.ravel, np.meshgrid(np.linspace(305.0, 330.0, 26), np.linspace(7.5e6, 13e6, 12)))
    found = package.phase(T, P, phase="vapor")
    bounds = [package.explain("Cp", t, p, phase="vapor").uncertainty for t, p in zip(T, P, strict=True)]
    Cp, sound = (props(name, "T", T, "P", P, "CO2") for name in ("Cpmolar", "speed_of_sound"))
    yield _against("caloric", f"Cp {case}", np.asarray(found.Cp), Cp, np.array(bounds))
    yield _against("caloric", f"speed of sound {case}", np.asarray(found.speed_of_sound), sound)


def _gases(props: Any) -> Iterator[Figure]:
    states = []
    for name, fluid in GASES.items():
        gas = Package(name)
        Tc, Pc = gas.compounds[0].Tc, gas.compounds[0].Pc
        for T, P in (
            (Tr * Tc, Pr * Pc) for Tr in np.linspace(0.75, 1.5, 16) for Pr in np.geomspace(0.01, 2, 12)
        ):
            if vapor := gas.flash(T=T, P=P).vapor:
                uncertainty = gas.explain("Cp", T, P, phase="vapor").uncertainty
                states.append((vapor.Cp, props("Cpmolar", "T", T, "P", P, fluid), uncertainty))
    yield _against("caloric", "gas Cp", *np.array(states).T)


def figures(tables: MeasuredTables, peers: bool) -> Iterator[Figure]:
    yield from _liquids(tables)
    yield from _pumps()
    if find_spec("CoolProp"):
        for part in (_gases, _gas_cooler, _cycles):
            yield from part(import_module("CoolProp.CoolProp").PropsSI)
    else:
        warnings.warn('The CO2 cycle needs the extra "peers" to be checked.', PropkgWarning, 2)
