"""Train the default model: the analogies that predict a pair, and the fits of the pairs that have data."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy import sparse

from propkg.arrays import Array
from propkg.calibration.training.surface_tension.regression import SIZE, PairRegression
from propkg.calibration.training.surface_tension.samples import Sample
from propkg.calibration.training.surface_tension.systems import MASS_FRACTIONS, Records
from propkg.catalog.manifests import Manifests
from propkg.properties.surface_tension import analogy
from propkg.properties.surface_tension.analogy import Covariance, GaussianProcess
from propkg.properties.surface_tension.pairs import TABLE, LayerPair, pair_fields
from propkg.properties.surface_tension.prediction import (
    OUTPUTS,
    PairFeatures,
    kind_of,
    pair_features,
    pair_widths,
)
from propkg.properties.surface_tension.traits import Traits

SOURCE = "trained on the NIST ThermoML archive, doi 10.18434/mds2-2422"


class Recipe(NamedTuple):
    likeness: Covariance
    widths: tuple[tuple[float, ...], ...]
    """Each row is how far one independent output may move the `OUTPUTS`."""
    scatter: float
    iterations: int


ORGANIC = Recipe(
    Covariance(0.6, 0.64, 0.05, 0.4), ((0.6, 0, 0, 0), (0, 0.15, 0, 0), (0, 0, 0.55, 0.55)), 0.005, 6
)
AQUEOUS = Recipe(
    Covariance(0.002, 0.64, 0.64, 0.4),
    ((3, 0, 0, 0), (0, 1.4, 0, 0), (0, 0, 1.7, 0), (0, 0, 0, 1.7)),
    0.008,
    12,
)
_INDEPENDENT_ROWS = 3
_ANCHOR_WEIGHT = 0.3
GAS_WIDTHS = np.diag([0.15, 0.01, 0.0, 0.0, 0.0, 0.0])


class DefaultTraining:
    def __init__(self, samples: Sequence[Sample], manifests: Manifests) -> None:
        self.manifests = manifests
        self.samples = [sample for sample in samples if len(sample.T)]
        self.members: dict[str, tuple[Traits, Traits]] = {}
        temperatures = defaultdict[str, list[float]](list)
        for sample in self.samples:
            for key, members in zip(sample.system.pairs, combinations(sample.traits, 2), strict=True):
                self.members[key] = members
                temperatures[key] += [float(sample.T.min()), float(sample.T.max())]
        self.index = {key: k for k, key in enumerate(self.members)}
        self.T_ranges = np.round([[min(temperatures[key]), max(temperatures[key])] for key in self.index], 2)
        self.predicted = np.zeros((len(self.index), SIZE))

    def regression(
        self, samples: Sequence[Sample], scatter: Callable[[Sample], float], independent: float
    ) -> PairRegression:
        scatters = [scatter(sample) for sample in samples]
        return PairRegression(samples, self.index, self.T_ranges.mean(axis=1), scatters, independent)

    def predictors(self, *, by_constants: bool = False) -> Records:
        """Train what predicts a pair, and leave its answers in `predicted`."""
        described = [
            pair_features(*members, self.manifests, by_constants=by_constants)
            for members in self.members.values()
        ]
        self.predicted[:] = 0.0
        analogies = {}
        for recipe in (ORGANIC, AQUEOUS):
            kind = kind_of(aqueous=recipe is AQUEOUS, by_constants=by_constants)
            found = self._analogy(kind, described, recipe)
            analogies[kind] = found.fields(source=SOURCE, outputs=list(OUTPUTS))
        if not by_constants:
            self._start_gases(described)
        return {analogy.TABLE: analogies}

    def _samples_with(self, chosen: Array) -> list[Sample]:
        return [s for s in self.samples if any(chosen[self.index[key]] for key in s.system.pairs)]

    def _analogy(self, kind: str, described: Sequence[PairFeatures], recipe: Recipe) -> GaussianProcess:
        chosen = np.array([pair.kind == kind for pair in described])
        inputs = np.array([pair.inputs for pair in described if pair.kind == kind])
        amplitudes = np.array([pair.amplitude for pair in described if pair.kind == kind])
        offset, scale = np.round(inputs.mean(axis=0), 4), np.round(inputs.std(axis=0) + 1e-3, 4)
        examples = ((inputs - offset) / scale).round(2)
        # The covariance's eigenvectors, times the roots of their variances, have independent unit priors.
        variances, modes = np.linalg.eigh(recipe.likeness.between(examples, examples))
        roots, modes = np.sqrt(variances[variances > 1e-6]), modes[:, variances > 1e-6]
        features = np.zeros((len(described), len(roots)))
        features[chosen] = amplitudes[:, None] * modes * roots
        widths = np.array(recipe.widths).T
        basis = np.kron(features, np.pad(widths, ((0, SIZE - len(OUTPUTS)), (0, 0))))
        samples = [
            s
            for s in self._samples_with(chosen)
            if s.system.aqueous == (recipe is AQUEOUS) or len(s.traits) == 2
        ]
        regression = self.regression(samples, lambda _: recipe.scatter, _INDEPENDENT_ROWS)
        unknowns = regression.solve(self.predicted, basis, len(OUTPUTS), recipe.iterations)
        self.predicted += (basis @ unknowns).reshape(-1, SIZE)
        weights = modes / roots @ unknowns.reshape(len(roots), -1) @ widths.T
        return GaussianProcess(recipe.likeness, offset, scale, examples, weights.round(5))

    def _start_gases(self, described: Sequence[PairFeatures]) -> None:
        """The prior of the few pairs here with a gas. The step `interfaces` trains what predicts others."""
        chosen = np.array([pair.kind == "gas" for pair in described])
        if not chosen.any():
            return
        basis = np.kron((chosen * [pair.amplitude for pair in described])[:, None], GAS_WIDTHS)
        unknowns = self.regression(self._samples_with(chosen), lambda _: 0.1, 6).solve(
            self.predicted, basis, 2, 6
        )
        self.predicted += (basis @ unknowns).reshape(-1, SIZE)

    def fitted_pairs(self, cite: Callable[[str], str]) -> Records:
        """Fit every pair that has rows, binary or ternary, near what `predictors` gave for it."""
        samples = self._concordant()
        regression = self.regression([*samples, *self._anchors(samples)], _scatter, 20)
        widths = [pair_widths(second.is_water, self.manifests) for _, second in self.members.values()]
        basis = sparse.diags(np.ravel(widths)).tocsr()
        parameters = self.predicted + (basis @ regression.solve(self.predicted, basis, SIZE, 18)).reshape(
            -1, SIZE
        )
        residuals, numbers = regression.residuals(parameters), regression.numbers(parameters).round(4)
        errors, papers = defaultdict[str, list[float]](list), defaultdict[str, Counter[str]](Counter)
        binary = {sample.system.pairs[0] for sample in samples if len(sample.traits) == 2}
        for k, sample in enumerate(samples):
            for key in sample.system.pairs:
                errors[key] += abs(residuals[regression.sample == k]).tolist()
                papers[key].update(sample.system.doi.tolist())
        records = {}
        for key in sorted(errors):
            pair, (first, second) = (
                LayerPair(tuple(numbers[self.index[key]].tolist()), "fitted"),
                self.members[key],
            )
            pair = pair if first.key < second.key else pair.reversed()
            # A pair that is known from ternaries alone is less sure than the fit shows.
            uncertainty = round(
                max(float(np.quantile(errors[key], 0.95)), 0.01 if key in binary else 0.04), 3
            )
            source = "; ".join(cite(doi) for doi, _ in papers[key].most_common())
            source += "" if key in binary else " (from ternary mixtures)"
            T_range = self.T_ranges[self.index[key]].tolist()
            records[key] = pair_fields(list(pair.numbers[:SIZE]), T_range, uncertainty, source)
        return {TABLE: records}

    def _anchors(self, samples: Sequence[Sample]) -> list[Sample]:
        """Rows of the prediction where a binary has none, lest a fit to dilute rows swing wide elsewhere."""
        anchors = []
        for sample in samples:
            x = np.array([0.2, 0.4, 0.6, 0.8])
            x = x[abs(x[:, None] - sample.x[:, 0]).min(axis=1) > 0.15]
            if len(sample.traits) == 2 and len(x):
                rows, ones = np.full(len(x), len(sample.T) - 1), np.ones(len(x))
                anchor = replace(
                    sample, T=sample.T[rows], x=np.column_stack([x, 1 - x]), bare=sample.bare[rows]
                )
                anchor = replace(anchor, target=ones, weight=_ANCHOR_WEIGHT * ones, rows_in_paper=ones)
                predicted = np.exp(self.regression([anchor], _scatter, 1).residuals(self.predicted))
                anchors.append(replace(anchor, target=predicted))
        return anchors

    def _concordant(self) -> list[Sample]:
        """Leave out a ternary that lies far from the prediction: its pairs would only absorb the error.

        Nor is a pair fitted to the misread paper alone.
        """
        regression = self.regression(self.samples, _scatter, 1)
        residuals = abs(regression.residuals(self.predicted))
        misses = np.bincount(regression.sample, residuals) / np.bincount(regression.sample)
        limits = [np.inf if len(s.traits) == 2 else 0.15 if s.system.aqueous else 0.05 for s in self.samples]
        near = [s for s, miss, limit in zip(self.samples, misses, limits, strict=True) if miss < limit]
        return [sample for sample in near if (sample.system.doi != MASS_FRACTIONS).any()]


def _scatter(sample: Sample) -> float:
    return (0.006 if sample.system.aqueous else 0.003) * (len(sample.traits) - 1) ** 2
