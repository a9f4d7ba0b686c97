"""Which parameters a user's fit moves, how far, and what it then knows of them."""

from typing import NamedTuple

import numpy as np

from propkg.arrays import Array
from propkg.eos.cubic.parameters import flattened
from propkg.eos.cubic.places import ASYMMETRY, HYDRATION, NONRANDOMNESS, TAU12, TAU21, K, L
from propkg.eos.mixing_rules import rule_of
from propkg.eos.pair import Pair
from propkg.fitting.pairs.fit import Fitted, fit_about, fit_pair
from propkg.fitting.pairs.points import Points
from propkg.fitting.pairs.regression import Prior, along
from propkg.fitting.result import FittedParameter
from propkg.mixture import Mixture
from propkg.pairs.carbon_dioxide import KEY
from propkg.pairs.carbon_dioxide.coordinates import SPREAD, coordinates_of
from propkg.pairs.carbon_dioxide.directions import scaled_directions
from propkg.pairs.predictions.co2_solvent import covers
from propkg.pairs.records import is_native

NAME_OF_PLACE = {
    K: "k",
    ASYMMETRY: "k12 - k21",
    TAU12: "tau12",
    TAU21: "tau21",
    HYDRATION: "hydration",
    L: "l",
} | {
    place + power: f"{name}'s {term} in T"
    for place, name in {K: "k", TAU12: "tau12", TAU21: "tau21", HYDRATION: "hydration"}.items()
    for power, term in ((1, "slope"), (2, "bend"))
}
NAME_OF_PLACE[NONRANDOMNESS] = "NRTL's alpha"
_COORDINATES = (
    "ln(f / w P) of CO2 at 40 degC and w = 0.15",
    "its rise to 80 degC",
    "its rise to w = 0.02",
    "NRTL term",
    "NRTL term's slope in T",
    "k's bend in T",
    "second NRTL term",
    "second NRTL term's slope in T",
    "solvation in dense CO2",
)
_NORMAL_QUANTILE = 1.96


class Estimate(NamedTuple):
    fitted: Fitted
    names: list[str]
    starts: Array
    slopes: Array
    """[shift, name]."""

    def parameters(self, widening: float) -> list[FittedParameter]:
        """`widening` is the rows' scatter over that which the fit assumed."""
        solution = self.fitted.solution
        covariance = np.linalg.inv(solution.information / widening**2 + np.eye(len(self.slopes)))
        variances = np.sum(covariance @ self.slopes * self.slopes, axis=0)
        values, halves = self.starts + solution.shifts @ self.slopes, _NORMAL_QUANTILE * np.sqrt(variances)
        determined = 1 - variances / np.sum(self.slopes**2, axis=0)
        numbers = np.column_stack([self.starts, values, values - halves, values + halves, determined])
        return [
            FittedParameter(name, "", *row) for name, row in zip(self.names, numbers.tolist(), strict=True)
        ]


def estimate(binary: Mixture, points: Points, before: Pair) -> Estimate:
    """About the pair in use. That of a named model, or one that follows a mixture model, has few ways."""
    (light, heavy), start = binary.compounds, flattened(before.interaction)
    centre = np.array(start)
    if not is_native(binary.options) or before.interaction.has_mixture_model:
        free = dict(rule_of(binary).fitted)
        if is_native(binary.options) and not before.interaction.has_tau:
            free = {place: width for place, width in free.items() if not TAU12 <= place <= TAU21}
        fitted = fit_about(binary, points, Prior(centre, along(free)))
    elif light.key == KEY and covers(heavy):
        widths = max(SPREAD[0], 0.6 * before.uncertainty), *SPREAD[1:]
        fitted = fit_about(binary, points, Prior(centre, scaled_directions(binary, start, widths)))
        moves = np.flatnonzero(fitted.prior.directions.any(axis=1))
        starts, count = np.array(coordinates_of(binary, start)), len(fitted.prior.directions)
        return Estimate(
            fitted, [_COORDINATES[i] for i in moves], starts[moves], np.diag(widths)[:count, moves]
        )
    else:
        fitted = fit_pair(binary, points, before)
    places = np.flatnonzero(fitted.prior.directions.any(axis=0))
    names = [NAME_OF_PLACE[place] for place in places.tolist()]
    return Estimate(fitted, names, centre[places], fitted.prior.directions[:, places])
