"""Mixtures that the measured tables lack, from CoolProp: aqueous, with dissolved gases, and supercritical."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np

from propkg.calibration.training._coolprop import COOLPROP, library
from propkg.calibration.training.density.mixtures import System, binary
from propkg.compounds.lookup import find_compound
from propkg.eos.tait.liquid import ATMOSPHERE
from propkg.package import Package

# CoolProp's names of Melinder's correlations, which reach 60 % by mass.
_SOLUTIONS = {
    "methanol": "MMA",
    "ethanol": "MEA",
    "ethylene glycol": "MEG",
    "1,2-propanediol": "MPG",
    "glycerol": "MGL",
}
# Gas, solvent, and the greatest mole fraction of gas that stays dissolved at 20 MPa.
_DISSOLVED = [
    ("methane", "hexane", 0.5),
    ("methane", "decane", 0.45),
    ("ethane", "heptane", 0.75),
    ("nitrogen", "heptane", 0.2),
    ("CO2", "water", 0.018),
]
# Two compounds, and mole fractions of the first.
_SUPERCRITICAL = [
    ("CO2", "methane", (0.5, 0.8)),
    ("CO2", "nitrogen", (0.5, 0.9)),
    ("methane", "propane", (0.5, 0.85)),
    ("methane", "butane", (0.6, 0.9)),
    ("methane", "hexane", (0.9,)),
    ("ethane", "heptane", (0.9,)),
]


def _system(names: tuple[str, str], rows: Sequence[Sequence[float]], source: str) -> System:
    T, P, x1, rho = np.transpose(rows)
    first, second = (find_compound(name).key for name in names)
    data = binary(T, P, x1, rho, f"fitted to {source} in {COOLPROP}")
    return System((first, second), data, np.ones(len(T)))


def _state(*names: str) -> Any:
    return library().AbstractState("HEOS", "&".join(find_compound(name).require("cas") for name in names))


def supercritical_systems() -> Iterator[System]:
    """Single phases, from a gas to twice the critical density."""
    for first, second, fractions in _SUPERCRITICAL:
        state, package, rows = _state(first, second), Package([first, second], eos="PR-Twu"), []
        state.specify_phase(library().iphase_supercritical)
        for x, t, density in product(fractions, (1.05, 1.15, 1.3, 1.5), np.linspace(0.2, 2.2, 9)):
            state.set_mole_fractions([x, 1 - x])
            T = t * state.T_reducing()
            state.update(library().DmolarT_INPUTS, density * state.rhomolar_reducing(), T)
            if state.p() > 0 and len(package.flash([x, 1 - x], T=T, P=state.p()).phases) == 1:
                rows.append((T, state.p(), x, state.rhomass()))
        yield _system((first, second), rows, "the mixture model")


def reference_systems() -> Iterator[System]:
    coolprop, water = library(), find_compound("water")
    for name, code in _SOLUTIONS.items():
        rows = []
        for T, w in product((278.15, 293.15, 308.15), np.linspace(0.1, 0.6, 6)):
            x = 1 / (1 + (1 - w) / w * find_compound(name).molar_mass / water.molar_mass)
            rho = coolprop.PropsSI("D", "T", T, "P", ATMOSPHERE, f"INCOMP::{code}[{w}]")
            rows.append((T, ATMOSPHERE, x, rho))
        yield _system((name, "water"), rows, "Melinder's correlation")
    for gas, solvent, most in _DISSOLVED:
        state = _state(gas, solvent)
        state.specify_phase(coolprop.iphase_liquid)
        rows = []
        for T, P, x in product((290.0, 320.0, 350.0), (20e6, 40e6), (most / 3, 2 * most / 3, most)):
            state.set_mole_fractions([x, 1 - x])
            state.update(coolprop.PT_INPUTS, P, T)
            rows.append((T, P, x, state.rhomass()))
        yield _system((gas, solvent), rows, "the mixture model")
