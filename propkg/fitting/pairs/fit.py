"""Fit one pair to all its kinds of points at once, with its prediction as the prior."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from propkg.arrays import Array
from propkg.eos.cubic.parameters import flattened, interaction_of
from propkg.eos.cubic.places import HYDRATION, TAU12, L
from propkg.eos.pair import Pair
from propkg.fitting.pairs.flaws import flaws_of
from propkg.fitting.pairs.points import BUBBLES, Points
from propkg.fitting.pairs.priors import (
    OF_ACTIVITIES,
    freedom_of,
    prior_around,
    spread_of,
    usual_heat_capacities,
    vapor_pressure_errors,
)
from propkg.fitting.pairs.regression import (
    Prior,
    Solution,
    along,
    distances,
    misfit,
    regress,
    regress_with_volume,
)
from propkg.kernels.codes import LIQUID
from propkg.mixture import Mixture
from propkg.pairs.absurdities import LARGEST_HEAT
from propkg.pairs.binary import Binary
from propkg.pairs.boundary import Boundary
from propkg.pairs.learned.correction import is_simple
from propkg.pairs.learned.profile import Profile, free_parameters
from propkg.pairs.predictions.kinds import is_water
from propkg.pairs.trust import pair_weights, steepness

# NRTL halves a flash's speed, so it must lower the misfit by this much and by this share.
_GAIN, _GAIN_IF_SIMPLE = (3.0, 0.08), (10.0, 0.4)
_WIDTH_OF_L = 0.03
_GAIN_OF_HYDRATION = 15.0
_HYDRATION_WIDTHS = {HYDRATION: 0.1, HYDRATION + 1: 1.5, HYDRATION + 2: 3.0}
_BROADER, _GAIN_OF_BROADER = 3.0, 25.0  # a prediction's errors have heavy tails
_SKEWS = (2.0, -1.0), (-1.0, 2.0)
_POOR = 2.0  # the mean misfit of a point, from which a broader prior is tried
_TRUSTED_VAPOR_PRESSURES = 0.5  # of their errors: bubble pressures should make up for part of them
_TURNS, _SOFTENINGS = 6, 2
_ABSURD, _DOUBT = (300.0, 10.0), (30.0, 0.7)  # the price of a flaw: a misfit, and a share of the rest
_LEAST_UNCERTAINTY = 0.04


@dataclass(frozen=True)
class Fitted:
    prior: Prior
    solution: Solution
    misfit: float
    """Of the measurements, with a price on its flaws."""
    is_absurd: bool

    @property
    def values(self) -> list[float]:
        return self.solution.values.tolist()


def fit_about(binary: Mixture, points: Points, prior: Prior, volume_turns: int = 1) -> Fitted:
    """The fit, in turns with ever firmer restraints on its flaws, until it has none."""
    measured = points[points.kind != "unsplit"]
    restrained, fits = points, []
    for turn in range(_TURNS):
        shared = _TRUSTED_VAPOR_PRESSURES * vapor_pressure_errors(binary, restrained)
        solution = regress_with_volume(binary, restrained, prior, volume_turns, shared)
        absurd, doubtful = flaws_of(binary, points, solution.values.tolist())
        cost = misfit(measured, distances(binary, measured, solution.values))
        cost += bool(absurd) * (_ABSURD[0] + _ABSURD[1] * cost) + bool(doubtful) * (
            _DOUBT[0] + _DOUBT[1] * cost
        )
        fits.append(Fitted(prior, solution, cost, bool(absurd)))
        if not absurd and not doubtful:
            break
        added = Points.of([*absurd, *doubtful])
        restrained += replace(added, weight=added.weight * 3.0**turn)
    return min(fits, key=lambda fit: fit.misfit)


def _freely(binary: Mixture, points: Points, values: list[float]) -> Iterator[Fitted]:
    """Fits with wide priors, from NRTL terms of either skew. Without heat capacities to hold the curvature in
    T, they would run away in the cold."""
    for tau12, tau21 in _SKEWS:
        profile = Profile(binary, values)
        profile.start[TAU12:HYDRATION] = tau12, 0.0, 0.0, tau21, 0.0, 0.0
        widths = free_parameters(profile.start, with_nrtl=True)
        start = np.array(profile.matched(profile.ln_phi, widths)[0])
        directions = along({place: _BROADER * width for place, width in widths.items()} | {L: _WIDTH_OF_L})
        rough = regress(binary, replace(points, scatter=_BROADER * points.scatter), Prior(start, directions))
        yield fit_about(binary, points, Prior(rough.values, directions))


def fit_pair(binary: Mixture, points: Points, before: Pair) -> Fitted:
    """The binary has its more volatile compound first. Only heats can tell water's hydration term."""
    points = points.balanced()
    best = _without_hydration(binary, points, before)
    has_water = any(map(is_water, binary.compounds))
    if not (has_water and "heat" in points.kind and interaction_of(best.values).has_tau):
        return best
    without_l = best.prior.directions[best.prior.directions[:, L] == 0]  # the two would cancel each other
    directions = np.vstack([without_l, along(_HYDRATION_WIDTHS)])
    hydrated = fit_about(binary, points, Prior(best.prior.centre, directions))
    return hydrated if hydrated.misfit < best.misfit - _GAIN_OF_HYDRATION else best


def _without_hydration(binary: Mixture, points: Points, before: Pair) -> Fitted:
    start = flattened(before.interaction)
    freedom, has_heat_capacities = freedom_of(binary, points), "heat capacity" in points.kind
    if not has_heat_capacities:
        points += usual_heat_capacities(binary)
    profile, spread = Profile(binary, start), spread_of(binary, before.uncertainty)

    def fitted(spread: Array, widths: dict[int, float]) -> Fitted:
        return fit_about(binary, points, prior_around(profile, np.array(start), spread, widths, freedom))

    widths = free_parameters(start, with_nrtl=True)
    best = fitted(spread, widths)
    if not best.misfit < _POOR * points.weight[points.kind != "unsplit"].sum():
        broader = fitted(_BROADER * spread, widths)
        if not best.misfit < broader.misfit + _GAIN_OF_BROADER:
            best, spread = broader, _BROADER * spread
    for _ in range(_SOFTENINGS):
        if best.is_absurd:
            profile.soften()
            widths = free_parameters(profile.start, with_nrtl=True)
            start = profile.matched(profile.ln_phi, widths)[0]
            best = min(best, fitted(spread, widths), key=lambda fit: fit.misfit)
    if has_heat_capacities:
        return min(best, *_freely(binary, points, best.values), key=lambda fit: fit.misfit)
    if before.interaction.has_tau:
        return best
    quadratic = fitted(spread, free_parameters(start, with_nrtl=False) | {L: _WIDTH_OF_L})
    gain, share = _GAIN_IF_SIMPLE if is_simple(binary) else _GAIN
    return best if best.misfit < (1 - share) * quadratic.misfit - gain else quadratic


def bubble_errors(binary: Mixture, points: Points, values: list[float]) -> Array:
    """At each bubble point, the least uncertainty of the pair that would cover it."""
    lines = points.of_kinds(*BUBBLES).lines.copy()
    lines[:, 4] = 0.0
    boundary = Boundary(Binary(binary, values), lines.tolist())
    errors = np.expm1(np.abs(boundary.distances(values)))
    shares = [
        steepness(binary, P) * pair_weights(binary, (x1, 1 - x1), (y1, 1 - y1))[0, 1] if y1 > 0 else math.nan
        for (_, P, x1, *_), y1 in zip(lines, boundary.second_phases(), strict=True)
    ]
    of_pure = np.hypot(*2 * vapor_pressure_errors(binary, points.of_kinds(*BUBBLES)))
    needed = np.sqrt(np.maximum(errors**2 - of_pure**2, 0.0)) / shares
    return needed[np.isfinite(needed)]


def heat_uncertainty(binary: Mixture, points: Points, values: list[float]) -> float | None:
    """What covers nine in ten of the liquids' heats, as `heat_trust` takes it; None without any."""
    heats = points[(points.kind == "heat") & (points.lines[:, 6] == LIQUID)]
    if not len(heats):
        return None
    x1 = heats.lines[:, 2]
    needed = np.abs(distances(binary, heats, values)) / np.sqrt(4 * x1 * (1 - x1))
    return float(f"{max(np.quantile(np.nan_to_num(needed, nan=LARGEST_HEAT), 0.9), 1.0):.2g}")


def pair_of(binary: Mixture, points: Points, before: Pair, fit: Fitted) -> Pair:
    """Its uncertainty joins the rows' scatter to what they have left of the prediction's."""
    profile, directions = Profile(binary, fit.values), fit.prior.directions
    slopes = profile.slopes(fit.solution.values, directions) * profile.weights
    covariance = np.linalg.inv(fit.solution.information + np.eye(len(directions)))
    left = math.sqrt(np.sum(covariance @ slopes * slopes) / max(np.sum(slopes**2), 1e-300))
    if not len(points.of_kinds(*OF_ACTIVITIES)):  # they were held, and are no surer than before
        left = 1.0
    errors = bubble_errors(binary, points, fit.values)
    scatter = float(np.quantile(errors, 0.9)) if len(errors) else 0.0
    uncertainty = math.hypot(_LEAST_UNCERTAINTY, scatter, left * before.uncertainty)
    return replace(
        before,
        interaction=interaction_of(fit.values),
        origin="fitted",
        source="fitted to " + "; ".join(sorted(set(points[points.kind != "unsplit"].paper))),
        uncertainty=float(f"{min(uncertainty, 3.0):.2g}"),
        notes=(),
        heat_uncertainty=heat_uncertainty(binary, points, fit.values),
    )
