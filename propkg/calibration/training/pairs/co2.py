"""Fit the default pair of CO2 with each measured solvent, about what the other solvents predict for it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from propkg.arrays import Array
from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training.pairs import learning, mixture_models, screening
from propkg.calibration.training.pairs.solvents import Solvent, measured_solvents
from propkg.eos.cubic.parameters import flattened, interaction_of
from propkg.eos.cubic.places import EXCESS_VOLUME, NONRANDOMNESS, TAU12, TAU21, K, L
from propkg.eos.equations import equation_of
from propkg.eos.pair import Pair
from propkg.fitting.pairs.fit import Fitted, fit_about
from propkg.fitting.pairs.points import BUBBLES
from propkg.fitting.pairs.regression import Prior, along, distances, misfit, regress, regress_with_volume
from propkg.mixture import Options
from propkg.pairs.carbon_dioxide import process
from propkg.pairs.carbon_dioxide.coordinates import SPREAD, coordinates_of, values_at, without_nrtl
from propkg.pairs.carbon_dioxide.directions import scaled_directions
from propkg.pairs.carbon_dioxide.features import FEATURES
from propkg.pairs.constants import constants_of
from propkg.pairs.predictions.activity import athermal
from propkg.pairs.predictions.co2_solvent import covers
from propkg.pairs.predictions.kinds import count, is_water
from propkg.pairs.predictions.methods import predict
from propkg.pairs.records import swapped

_NRTL_MUST_GAIN = 4.0  # in the misfit, to be worth half of a flash's speed
# With water, k stays near where a / b mixes linearly and NRTL does the rest. A freer k fits a little better,
# but it and tau then cancel only in the binary, and water's activity in a third compound is wrong. Right at
# that k, though, CO2 dissolves too little in water with a glycol, so it is shifted.
_AQUEOUS_START = {TAU12: 5.0, TAU12 + 1: -8.0, TAU21: 1.0, TAU21 + 1: 6.0, NONRANDOMNESS: 0.08}
_AQUEOUS_WIDTHS = {L: 0.03} | {
    start + power: width for start in (TAU12, TAU21) for power, width in enumerate((3.0, 6.0, 8.0))
}
_POOR, _BROADER, _RESTART_MUST_GAIN = 3.0, 2.0, 10.0  # the first is a point's mean misfit
_RESTARTS = (0.0, 0.0), (1.0, 1.0), (3.0, 1.0)  # in the broader prior's widths
_GAS_WIDTHS = {K: 0.03, K + 1: 0.08, K + 2: 0.1, L: 0.02}


@dataclass(frozen=True)
class Fits:
    """The steps from the tables to the pairs. Each is worked out once, when it is first needed."""

    tables: MeasuredTables
    equation: str = Options().equation

    @cached_property
    def solvents(self) -> list[Solvent]:
        return measured_solvents(self.tables, self.equation)

    @cached_property
    def first_priors(self) -> dict[str, Prior]:
        """From a first training, on every paper."""
        examples = learning.examples_of(self.solvents, learning.vague_prior)
        trained = learning.train(examples, "structure", rounds=4)
        return {solvent.compound.key: prior_of(solvent, examples, trained) for solvent in self.solvents}

    @cached_property
    def dropped(self) -> dict[str, list[str]]:
        return screening.screen(self.solvents, lambda solvent: self.first_priors[solvent.compound.key])

    @cached_property
    def screened_examples(self) -> list[learning.Example]:
        def widened(solvent: Solvent) -> Prior:
            prior = self.first_priors[solvent.compound.key]
            return Prior(prior.centre, 2 * prior.directions)

        concordant = [screening.without(s, self.dropped.get(s.compound.key, [])) for s in self.solvents]
        return learning.examples_of(concordant, widened)

    @cached_property
    def trained(self) -> learning.Trained:
        return learning.train(self.screened_examples, "structure")

    def pair(self, solvent: Solvent) -> Pair:
        """The fit to this solvent's concordant papers; they may be fewer than the tables hold."""
        dropped = self.dropped.get(solvent.compound.key, [])
        kept = screening.without(solvent, dropped)
        kept, dropped = (kept, dropped) if len(kept.points) else (solvent, [])
        prior = prior_of(solvent, self.screened_examples, self.trained)
        values = _fit(kept, prior)
        papers = sorted(set(kept.points.paper) - {""})
        T = kept.points.lines[:, 0]
        return Pair(
            (solvent.mixture.compounds[0].name, solvent.compound.name),
            interaction_of(values.tolist()),
            "fitted",
            "fitted to " + "; ".join(papers),
            _uncertainty(kept, values, prior),
            (min(round(T.min()) - 20.0, 233.0), max(round(T.max()) + 30.0, 423.0)),
            (*solvent.notes, *self._notes(solvent, values, dropped)),
        )

    def _notes(self, solvent: Solvent, values: Array, dropped: Sequence[str]) -> list[str]:
        if not len(solvent.points.of_kinds(*BUBBLES)):
            return [
                "Only dew points were measured, so the liquid's solubility rests mostly on the prediction."
            ]
        return list(screening.disagreements(solvent, values.tolist(), dropped))


def prior_of(solvent: Solvent, examples: Sequence[learning.Example], trained: learning.Trained) -> Prior:
    """About a prediction that has not seen this solvent."""
    mixture, compound = solvent.mixture, solvent.compound
    if is_water(compound):
        centre = np.array(athermal(mixture, (270.0, 340.0, 450.0)))
        centre[list(_AQUEOUS_START)] = list(_AQUEOUS_START.values())
        if equation_of(mixture).is_corrected:
            centre[K] += constants_of(mixture, "co2 fits").number("aqueous_k_shift")
        return Prior(centre, along(_AQUEOUS_WIDTHS))
    if not covers(compound):
        if equation_of(mixture).is_corrected and (matched := mixture_models.match(mixture)):
            return matched.prior
        co2_first = compound.Tc > mixture.compounds[0].Tc
        pair = (
            predict(mixture)
            if co2_first
            else swapped(predict(replace(mixture, compounds=mixture.compounds[::-1])))
        )
        return Prior(np.array(flattened(pair.interaction)), along(_GAS_WIDTHS))
    keys = [example.solvent.compound.key for example in examples]
    if compound.key in keys:
        coordinates = trained.left_out[keys.index(compound.key)].tolist()
    else:
        coordinates, _ = process.predicted(trained.record, FEATURES["structure"](mixture))
    values = values_at(mixture, coordinates)
    # Polyols are few and unlike each other, so their prediction is the least sure.
    donors = count(compound, "donors")
    widening = 1 + 5 * donors / count(compound, "heavy_atoms") if donors > 1 else 1.0
    return Prior(np.array(values), widening * scaled_directions(mixture, values, SPREAD))


def _fit(solvent: Solvent, prior: Prior) -> Array:
    mixture, points = solvent.mixture, solvent.points

    def fitted(prior: Prior) -> tuple[Array, float]:
        if equation_of(mixture).is_corrected and covers(solvent.compound):
            fit = _best_fit(solvent, prior)
            return fit.solution.values, fit.misfit
        values = regress_with_volume(mixture, points, prior).values
        return values, misfit(points, distances(mixture, points, values))

    full, of_full = fitted(prior)
    if (
        not covers(solvent.compound)
        or count(solvent.compound, "donors")
        or solvent.compound.molar_mass > 0.35
    ):
        return full
    centre = values_at(mixture, without_nrtl(coordinates_of(mixture, prior.centre.tolist())))
    directions = scaled_directions(mixture, centre, SPREAD)
    directions = directions[np.flatnonzero(without_nrtl([1.0] * len(directions)))]
    directions[:, TAU12:EXCESS_VOLUME] = 0.0
    plain, of_plain = fitted(Prior(np.array(centre), directions))
    return plain if of_plain < of_full + _NRTL_MUST_GAIN else full


def _best_fit(solvent: Solvent, prior: Prior) -> Fitted:
    """Dew points have no slope where the prediction has no split, so a poor fit that rests on them begins
    again from a solvent that mixes less, with a broader prior."""
    mixture, points = solvent.mixture, solvent.points
    best = fit_about(mixture, points, prior, volume_turns=2)
    dew = points.of_kinds("dew")
    is_poor = misfit(dew, distances(mixture, dew, best.values)) > _POOR * dew.weight.sum()
    if not is_poor or 2 * len(points.of_kinds(*BUBBLES)) > len(dew):
        return best
    directions = _BROADER * prior.directions
    for level, solvation in _RESTARTS:
        start = Prior(prior.centre + level * directions[0] + solvation * directions[-1], directions)
        rough = regress(mixture, replace(points, scatter=_BROADER * points.scatter), start)
        fit = fit_about(mixture, points, Prior(rough.values, directions), volume_turns=2)
        best = fit if fit.misfit < best.misfit - _RESTART_MUST_GAIN else best
    return best


def _uncertainty(solvent: Solvent, values: Array, prior: Prior) -> float:
    """What another laboratory's points would differ by."""
    points = solvent.points.of_kinds(*BUBBLES)
    if not len(points):
        return 0.4
    points = points[points.kind == "bubble"] if (points.kind == "bubble").any() else points
    scatter = np.quantile(np.abs(distances(solvent.mixture, points, values)), 0.9)
    surprise = (
        np.median(np.abs(distances(solvent.mixture, points, prior.centre)))
        if covers(solvent.compound)
        else 0.0
    )
    factor = constants_of(solvent.mixture, "co2 fits").number
    of_one_paper = math.hypot(factor("of_one_paper"), factor("per_surprise") * min(surprise, 0.5))
    unconfirmed = of_one_paper / math.sqrt(len(set(points.paper)))
    return round(
        min(math.hypot(factor("least_uncertainty"), factor("per_scatter") * scatter, unconfirmed), 1.0), 2
    )
