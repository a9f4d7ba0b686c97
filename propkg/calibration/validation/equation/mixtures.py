"""The densities of refrigerant blends and gas mixtures, against CoolProp's mixture models."""

from collections.abc import Iterator

import numpy as np

from propkg.calculation.engine import Engine
from propkg.calibration.training.uncertainties import samples
from propkg.calibration.validation.equation.compared import COMPARED, DEFAULT, SEED
from propkg.calibration.validation.figure import Figure
from propkg.package import Package

_STATES = 150
_TARGET = 0.3
# Mass percent, as ASHRAE Standard 34 defines them.
_BLENDS: dict[str, dict[str, float]] = {
    "R404A": {"R125": 44, "R143a": 52, "R134a": 4},
    "R407C": {"R32": 23, "R125": 25, "R134a": 52},
    "R410A": {"R32": 50, "R125": 50},
    "R454B": {"R32": 68.9, "R1234yf": 31.1},
    "R513A": {"R1234yf": 56, "R134a": 44},
}
# Mole percent. The air is that of Lemmon and others 2000, doi 10.1063/1.1285884; the others are examples.
_GASES: dict[str, dict[str, float]] = {
    "lean natural gas": {"methane": 95, "ethane": 2.5, "propane": 0.5, "nitrogen": 1.3, "CO2": 0.7},
    "rich natural gas": {"methane": 82, "ethane": 8.5, "propane": 3.5, "butane": 1, "nitrogen": 3, "CO2": 2},
    "air": {"nitrogen": 78.12, "oxygen": 20.96, "argon": 0.92},
    "CO2 with nitrogen, oxygen and argon": {"CO2": 92, "nitrogen": 4, "oxygen": 2.5, "argon": 1.5},
    "CO2 with methane and hydrogen": {"CO2": 95, "methane": 3, "hydrogen": 2},
}


def figures() -> Iterator[Figure]:
    for case, amounts in (_BLENDS | _GASES).items():
        mixture, random = Package(list(amounts)).mixture, samples.generator(case, SEED)
        x = np.array([*amounts.values()], float)
        x /= [compound.molar_mass for compound in mixture.compounds] if case in _BLENDS else 1.0
        coldest = 100.0 if case == "air" else 230.0
        T, P = random.uniform(coldest, 420.0, _STATES), 1e5 * 300 ** random.uniform(size=_STATES)
        states = list(samples.mixture_samples(Engine(mixture), T, P, np.tile(x / x.sum(), (_STATES, 1))))
        for model in COMPARED:
            engine = Engine(Package(list(amounts), eos=model.eos).mixture)
            errors = 100 * np.array([state.deviation(engine, "density") for state in states])
            line = ("mixture-densities", model.label, case, "partly fit", len(errors), errors.mean())
            yield Figure(*line, target=_TARGET if model is DEFAULT else None, largest=errors.max())
