"""Each pair's parameters of the surface layer: from its record if it has one, and predicted otherwise."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

from propkg.catalog.manifests import Manifests, pair_key
from propkg.catalog.record import Record
from propkg.mixture import Mixture
from propkg.properties.surface_tension import analogy
from propkg.properties.surface_tension.liquids import with_fitted_tensions
from propkg.properties.surface_tension.prediction import GASES, OUTPUTS, layer_numbers, pair_features, rank
from propkg.properties.surface_tension.traits import Traits, traits_of

TABLE = "surface_tension_pairs"
FIELDS = ("ln_lambda", "ln_area", "ln_lambda_drift")
LARGEST = 25.0
"""No parameter goes beyond this, either way."""


@dataclass(frozen=True)
class LayerPair:
    numbers: tuple[float, ...]
    """The seven of `SurfaceLayer`."""
    kind: str
    """ "fitted", or the kind of prediction."""
    record: Record | None = None

    def reversed(self) -> "LayerPair":
        return replace(self, numbers=tuple(self.numbers[k] for k in (1, 0, 3, 2, 5, 4, 6)))


def pair_fields(
    numbers: list[float], T_range: Sequence[float], uncertainty: float, source: str
) -> dict[str, Any]:
    """The record of a pair whose first compound is the one whose key sorts first."""
    fields: dict[str, Any] = {name: numbers[2 * k : 2 * k + 2] for k, name in enumerate(FIELDS)}
    return fields | {"T_range_K": list(T_range), "uncertainty": uncertainty, "source": source}


def _fitted(record: Record) -> LayerPair:
    numbers: list[float] = []
    for name in FIELDS:
        numbers += record.numbers(name, 2)
        if max(map(abs, numbers)) > LARGEST:
            raise record.mistake(name, f"give numbers from {-LARGEST:g} to {LARGEST:g}")
    return LayerPair((*numbers, sum(record.numbers("T_range_K", 2)) / 2), "fitted", record)


class Predictor:
    def __init__(self, manifests: Manifests) -> None:
        self.manifests = manifests
        self._analogies: dict[str, analogy.GaussianProcess] = {}

    def __call__(self, first: Traits, second: Traits) -> LayerPair:
        if rank(first) > rank(second):
            return self(second, first).reversed()
        kind, inputs, amplitude = pair_features(first, second, self.manifests)
        if kind in GASES:
            outputs = list(self.manifests.require("surface_tension", "gases").numbers(kind, len(OUTPUTS)))
        else:
            if kind not in self._analogies:
                record = self.manifests.require(analogy.TABLE, kind)
                self._analogies[kind] = analogy.GaussianProcess.read(record, len(inputs), len(OUTPUTS))
            outputs = self._analogies[kind](inputs)
        return LayerPair((*layer_numbers([amplitude * output for output in outputs]), 298.15), kind)


def layer_of(mixture: Mixture) -> tuple[list[float], dict[tuple[int, int], LayerPair]]:
    """The compounds' molar volumes, and the pair of each i < j."""
    traits = [traits_of(compound, mixture.manifests) for compound in mixture.prepared(with_fitted_tensions)]
    predict, pairs = Predictor(mixture.manifests), {}
    for (i, first), (j, second) in combinations(enumerate(traits), 2):
        if record := mixture.manifests.record(TABLE, pair_key(first.key, second.key)):
            pairs[i, j] = _fitted(record) if first.key < second.key else _fitted(record).reversed()
        else:
            pairs[i, j] = predict(first, second)
    return [liquid.volume for liquid in traits], pairs
