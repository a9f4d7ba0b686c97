"""Fit surface tensions: those of the pure liquids, and the surface layer of each pair."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from propkg.arrays import Array
from propkg.catalog.manifests import pair_key
from propkg.compounds.fields import stored
from propkg.errors import BadInputError
from propkg.fitting.problem import Parameter, Problem, Records
from propkg.properties.surface_tension import liquids, pairs
from propkg.properties.surface_tension.prediction import TO_LAYER, pair_widths
from propkg.properties.surface_tension.traits import WATERS
from propkg.sheets.measurements import Measurements

if TYPE_CHECKING:
    from propkg.package import Package

_CHANGES = (
    "surface preference",
    "attraction",
    "ln area of the first",
    "ln area of the second",
    "drift of the preference with T",
    "drift of the attraction with T",
)
_TRACE = 1e-9
"""Less than this counts as absent. A surfactant matters at a few parts per million."""


class SurfaceTensionProblem(Problem):
    """Adjusts each pair that has rows, and each liquid that has rows of its own or only an estimate."""

    quantity = "surface_tension"
    scatter = 0.004

    def __init__(self, package: "Package", data: Measurements) -> None:
        super().__init__(package, data)
        if package.options.surface_tension not in (None, "butler"):
            raise BadInputError("Only the default surface tension model is fitted; leave the option out.")
        self.liquids = package.mixture.prepared(liquids.with_fitted_tensions)
        self.present = data.x > _TRACE
        self.alone = self.present & (self.present.sum(axis=1, keepdims=True) == 1)
        is_liquid = data.T[:, None] < [liquid.surface_tension.Tc for liquid in self.liquids]
        if not (self.present & is_liquid).any(axis=1).all():
            raise BadInputError(
                "A row is above the critical temperature of all its compounds; check the unit of T."
            )
        self.adjusted = [
            i
            for i, liquid in enumerate(self.liquids)
            if self.alone[:, i].any()
            or ("surface_tension" in liquid.estimated and (self.present & is_liquid)[:, i].any())
        ]
        known = package.mixture.prepared(pairs.layer_of)[1]
        self.pairs = {where: pair for where, pair in known.items() if self._rows_of(*where).any()}

    def _rows_of(self, i: int, j: int) -> Any:
        return self.present[:, i] & self.present[:, j]

    @staticmethod
    def predict(package: "Package", data: Measurements) -> Array:
        return np.asarray(package.surface_tension(data.T, data.x))

    def parameters(self) -> Sequence[Parameter]:
        found = []
        for i in self.adjusted:
            liquid = self.liquids[i]
            width = max(liquid.surface_tension.uncertainty / 2, 0.03)
            found += [
                Parameter(f"{liquid.name}: change of ln(tension)", 0.0, width),
                Parameter(f"{liquid.name}: change of its slope", 0.0, 5e-4, "1/K"),
            ]
        for i, j in self.pairs:
            first, second = self.liquids[i], self.liquids[j]
            widths = pair_widths(
                bool({first.inchikey, second.inchikey} & set(WATERS)), self.package.mixture.manifests
            )
            names = (f"{first.name} + {second.name}: change of {change}" for change in _CHANGES)
            found += [Parameter(name, 0.0, width) for name, width in zip(names, widths, strict=True)]
        return found

    def records(self, values: Array, uncertainty: float) -> Records:
        source = f"fitted to {self.data.source or 'the measurements of the user'}"
        uncertainty = max(uncertainty, 2 * self.scatter)
        of_liquids, of_pairs = np.split(values, [2 * len(self.adjusted)])
        records: Records = {}
        for i, (level, slope) in zip(self.adjusted, of_liquids.reshape(-1, 2).tolist(), strict=True):
            fields = {liquids.FIELD: self._curve(i, level, slope, uncertainty), "source": source}
            records.setdefault(liquids.TABLE, {})[self.liquids[i].key] = fields
        for ((i, j), start), changes in zip(self.pairs.items(), of_pairs.reshape(-1, 6), strict=True):
            T = self.data.T[self._rows_of(i, j)]
            T_range = float(T.min()), float(T.max())
            numbers = np.array(start.numbers[:6])
            # The drift is about the middle of the record's range, which moves to that of these rows.
            numbers[:2] += numbers[4:] * math.tanh((sum(T_range) / 2 - start.numbers[6]) / 50)
            numbers = np.clip(numbers + np.array(TO_LAYER) @ changes, -pairs.LARGEST, pairs.LARGEST)
            first, second = self.liquids[i].key, self.liquids[j].key
            ordered = numbers if first < second else numbers.reshape(3, 2)[:, ::-1].ravel()
            fields = pairs.pair_fields(ordered.tolist(), T_range, uncertainty, source)
            fields |= {"mismatch": start.mismatch} if start.mismatch else {}
            records.setdefault(pairs.TABLE, {})[pair_key(first, second)] = fields
        return records

    def _curve(self, i: int, level: float, slope: float, uncertainty: float) -> Any:
        """The liquid's correlation times exp(level + slope (T - the rows' mean T))."""
        liquid, T = self.liquids[i], self.data.T[self.present[:, i]]
        curve = liquid.surface_tension
        c0, c1, c2, c3 = curve.coefficients
        coefficients = (c0 * math.exp(level + slope * (curve.Tc - T.mean())), c1, c2 - slope * curve.Tc, c3)
        known = [*T.tolist(), *(() if "surface_tension" in liquid.estimated else curve.T_range)]
        if not self.alone[:, i].any():  # mixtures alone leave the pure liquid nearly as uncertain as it was
            uncertainty = max(uncertainty, curve.uncertainty / 2)
        return stored(
            replace(
                curve, coefficients=coefficients, T_range=(min(known), max(known)), uncertainty=uncertainty
            )
        )

    def warnings(self) -> Sequence[str]:
        in_mixtures = sorted({i for where in self.pairs for i in where})
        lacking = [self.liquids[i].name for i in in_mixtures if not self.alone[:, i].any()]
        if not lacking:
            return ()
        return [
            f"No row holds pure {' or '.join(lacking)}, so the pair takes up any offset of this "
            "laboratory's values. Add a row for each pure liquid."
        ]
