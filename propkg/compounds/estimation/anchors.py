"""The single numbers that a compound's curves hang on, each measured or else estimated from those before it.

A regression gives each in a reduced form that varies little with size, so that it reaches large molecules.
Liquid properties are taken at `T0`: 298.15 K, or the normal boiling point if that is lower.
"""

from collections.abc import Callable, Iterable
from math import exp, log
from typing import NamedTuple

import numpy as np

from propkg.arrays import Array
from propkg.compounds.correlations import stiffness, viscosity_rise
from propkg.compounds.corresponding_states import GAS_CONSTANT, viscosity_stiffness
from propkg.compounds.estimation.evidence import Evidence, Points
from propkg.compounds.estimation.regression import Regression, Regressions, size_of

ROOM_T = 298.15
ATMOSPHERE = 101325.0
CP_TEMPERATURES = (100.0, 200.0, 300.0, 400.0, 600.0, 1000.0, 1500.0)
LEAST_VISCOSITY = 2e-5
HOT = 0.8
"""The reduced temperature of `hot_viscosity`."""
LEVELLED_SIZE = 28.0
"""Few larger molecules have been measured, and by this size a liquid's bulk properties have levelled off."""
LINEAR, LOG, DOUBLE_LOG = 0, 1, 2


class Anchors(dict[str, float]):
    """Values in SI units by name. `sigma` has the standard error of each estimate, in its reduced form."""

    def __init__(self, evidence: Evidence, regressions: Regressions) -> None:
        self.evidence = evidence
        self.row = regressions.row(evidence.descriptors)
        self.size = size_of(evidence.descriptors)
        self.sigma: dict[str, float] = {}
        self.expected: dict[str, float] = {}
        """What the structure alone suggests, also where there is a measurement."""
        self.spread: dict[str, float] = {}

    @property
    def T0(self) -> float:
        return min(ROOM_T, self["Tb"])

    @property
    def tau0(self) -> float:
        return 1.0 - self.T0 / self["Tc"]

    @property
    def warm_T(self) -> float:
        return self.T0 + 0.2 * (HOT * self["Tc"] - self.T0)

    def level(self, name: str, slope: float, T: float | None = None, reach: float = 40.0) -> float | None:
        points = self.evidence[name]
        found = points.where(points.P < 6e6).near(T or self.T0, slope, reach)
        return found and found[0]

    def fall(self, name: str, slope: float) -> float | None:
        """-d ln(value)/dT at T0."""
        points = self.evidence[name]
        found = points.where(points.P < 6e6).near(self.T0, slope, 15.0)
        return -found[1] if found and found[1] else None

    def viscosity_scale(self) -> float:
        return self.evidence.molar_mass**0.5 * self["Pc"] ** (2 / 3) / self["Tc"] ** (1 / 6) * 1e-7


class Quantity(NamedTuple):
    """The regression is for y: (value - offset) / scale, with the logarithm taken `form` times."""

    measured: Callable[[Anchors], float | None]
    scale: Callable[[Anchors], float]
    inputs: Callable[[Anchors], list[float]] = lambda a: []
    offset: Callable[[Anchors], float] = lambda a: 0.0
    form: int = LOG

    def reduced(self, value: float | None, anchors: Anchors) -> float | None:
        y = None if value is None else (value - self.offset(anchors)) / self.scale(anchors)
        for _ in range(self.form):
            y = log(y) if y is not None and y > 0 else None
        return y

    def restored(self, y: float, anchors: Anchors) -> float:
        for _ in range(self.form):
            y = exp(min(y, 20.0))
        return self.offset(anchors) + self.scale(anchors) * y


def _constant(name: str) -> Callable[[Anchors], float | None]:
    return lambda a: a.evidence.constants.get(name)


def boiling_points(vapor_pressures: Points) -> Array:
    """Roughly the normal boiling point that each implies: Trouton's rule, with some curvature."""
    depth = -np.log(vapor_pressures.value / ATMOSPHERE)
    return vapor_pressures.T * (1.0 + depth / (11.5 + 0.25 * np.maximum(depth, 0.0)))


def _boiling_point(a: Anchors) -> float | None:
    points = a.evidence["vapor_pressure"]
    points = points.where(np.abs(np.log(points.value / ATMOSPHERE)) < 2.0)
    if "Tb" in a.evidence.constants or not points.size:
        return a.evidence.constants.get("Tb")
    return float(np.median(boiling_points(points)))


def _volume(a: Anchors) -> float | None:
    density = a.level("liquid_density", -0.4 / a["Tb"] - 2e-4, reach=100.0)
    return density and a.evidence.molar_mass / density


def _condensed_cp(a: Anchors) -> float | None:
    liquid = a.level("liquid_cp", 1.3e-3)
    gas = np.interp(a.T0, CP_TEMPERATURES, [a[f"cp_{T:.0f}"] for T in CP_TEMPERATURES])
    return liquid and liquid - float(gas)


def _gas_cp(T: float) -> Quantity:
    def measured(a: Anchors) -> float | None:
        points = a.evidence["ideal_gas_cp"]
        covers = points.size and points.T.min() <= T <= points.T.max()
        return float(np.interp(T, points.T, points.value)) if covers else None

    return Quantity(measured, lambda a: a.size * GAS_CONSTANT, form=LINEAR)


def _boiling(a: Anchors) -> list[float]:
    return [log(a["Tb"] / 400.0)]


def _state(a: Anchors) -> list[float]:
    return [*_boiling(a), log(a.tau0 / 0.5), log(a["volume"] / a.size / 1.9e-5)]


def _thickness(a: Anchors) -> float:
    return log(a["viscosity"] / LEAST_VISCOSITY)


def _flow(a: Anchors) -> list[float]:
    return [*_state(a), log(_thickness(a) / 4.0)]


def _viscosity(a: Anchors) -> float | None:
    return a.level("liquid_viscosity", -0.02, reach=25.0)


def _viscosity_rise(a: Anchors) -> float | None:
    """The rise under pressure, as a multiple of a usual liquid's."""
    points = a.evidence["liquid_viscosity"]
    points = points.where(HOT * a["Tc"] > points.T)
    low, high = points.where(points.P < 3e6), points.where((points.P > 1.4e7) & (points.P < 2e8))
    if not low.size or not high.size:
        return None
    nearest = np.abs(high.T[:, None] - low.T).argmin(axis=1)
    base, B = low.value[nearest], viscosity_stiffness(a["Pc"]) * stiffness(high.T / a["Tc"])
    ratios = np.log(high.value / base) / viscosity_rise(base, high.P, B, np.log1p)
    ratios = ratios[np.abs(high.T - low.T[nearest]) < 0.5]
    return float(np.median(ratios)) if len(ratios) else None


QUANTITIES = {
    "Tb": Quantity(_boiling_point, lambda a: 400.0),
    "Tc": Quantity(_constant("Tc"), lambda a: a["Tb"], _boiling, lambda a: a["Tb"]),
    "volume": Quantity(_volume, lambda a: 1.9e-5 * a.size, lambda a: [*_boiling(a), log(a.tau0 / 0.5)]),
    "Pc": Quantity(_constant("Pc"), lambda a: GAS_CONSTANT * a["Tc"] / a["volume"], _state),
    "Vc": Quantity(_constant("Vc"), lambda a: a["volume"], _state),
    "Tm": Quantity(_constant("Tm"), lambda a: a["Tb"], _boiling),
    "formation_enthalpy": Quantity(_constant("formation_enthalpy"), lambda a: 1e5 * a.size, form=LINEAR),
    "formation_gibbs": Quantity(_constant("formation_gibbs"), lambda a: 1e5 * a.size, form=LINEAR),
    **{f"cp_{T:.0f}": _gas_cp(T) for T in CP_TEMPERATURES},
    "condensed_cp": Quantity(_condensed_cp, lambda a: GAS_CONSTANT * (4.0 + 0.35 * a.size), _state),
    "vaporization_enthalpy": Quantity(
        lambda a: a.level("vaporization_enthalpy", -1.5e-3), lambda a: GAS_CONSTANT * a["Tb"], _state
    ),
    "expansivity": Quantity(lambda a: a.fall("liquid_density", -1e-3), lambda a: 1.0 / a["Tc"], _state),
    "surface_tension": Quantity(
        lambda a: a.level("surface_tension", -1.2 / (a["Tc"] - a.T0), reach=80.0), lambda a: 0.03, _state
    ),
    "tension_fall": Quantity(
        lambda a: a.fall("surface_tension", -3e-3), lambda a: 1.0 / (a["Tc"] - a.T0), _state
    ),
    "conductivity": Quantity(lambda a: a.level("liquid_conductivity", -1.5e-3), lambda a: 0.14, _state),
    "conductivity_fall": Quantity(
        lambda a: a.fall("liquid_conductivity", -1.5e-3), lambda a: 1.0 / a["Tc"], _state, form=LINEAR
    ),
    "viscosity": Quantity(_viscosity, lambda a: LEAST_VISCOSITY, _state, form=DOUBLE_LOG),
    "viscosity_fall": Quantity(
        lambda a: a.fall("liquid_viscosity", -0.02), lambda a: _thickness(a) / a.T0, _flow
    ),
    "warm_viscosity": Quantity(
        lambda a: a.level("liquid_viscosity", -0.012, a.warm_T, 15.0),
        lambda a: LEAST_VISCOSITY,
        _flow,
        form=DOUBLE_LOG,
    ),
    "hot_viscosity": Quantity(
        lambda a: a.level("liquid_viscosity", -0.008, HOT * a["Tc"]), Anchors.viscosity_scale, _flow
    ),
    "viscosity_rise": Quantity(_viscosity_rise, lambda a: 1.0),
}


def settle(name: str, anchors: Anchors, regression: Regression, measured: float | None) -> None:
    """Set one quantity: the measurement if there is one, or else the estimate."""
    quantity = QUANTITIES[name]
    y = regression(anchors.row, quantity.inputs(anchors))
    anchors.expected[name], anchors.spread[name] = quantity.restored(y, anchors), regression.sigma
    anchors.sigma.pop(name, None)
    if measured is None or quantity.reduced(measured, anchors) is None:
        anchors[name] = anchors.evidence.guesses.get(name, anchors.expected[name])
        anchors.sigma[name] = regression.sigma
    else:
        anchors[name] = measured


def settle_all(names: Iterable[str], anchors: Anchors, regressions: Regressions) -> None:
    for name in names:
        settle(name, anchors, regressions.by_quantity[name], QUANTITIES[name].measured(anchors))


def find_anchors(evidence: Evidence, regressions: Regressions) -> Anchors:
    anchors = Anchors(evidence, regressions)
    settle_all(QUANTITIES, anchors, regressions)
    return anchors
