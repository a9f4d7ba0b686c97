"""Fit a liquid's viscosity, and that of its mixtures with dissolved gas or other liquids."""

from collections.abc import Sequence
from dataclasses import replace
from math import exp, log1p
from typing import TYPE_CHECKING

import numpy as np

from propkg.arrays import Array
from propkg.catalog.manifests import pair_key
from propkg.compounds.correlations import Correlation, viscosity_terms
from propkg.compounds.fields import stored
from propkg.fitting.problem import Parameter, Problem, Records
from propkg.properties.transport.parameters import viscosity_parameters
from propkg.sheets.measurements import Measurements

if TYPE_CHECKING:
    from propkg.package import Package

PURE = 0.9995
"""The mole fraction from which a row counts as one of the pure compound."""
COMPRESSED = 5e6


def _reshaped(curve: Correlation, T: float, values: Array) -> Correlation:
    """Shifted, steepened and bent about T. Factors keep each term's sign, and so the curve monotonic."""
    level, slope, bend, rise = map(float, values)
    c = list(curve.coefficients)
    warm, cold = exp(slope - bend), exp(slope + bend)
    c[1:6] = c[1] * warm, c[2] * warm, c[3] * cold, c[4] * cold, c[5] * exp(rise)
    terms = viscosity_terms(T / curve.Tc)
    c[0] += level - sum(
        (new - old) * term for new, old, term in zip(c, curve.coefficients, terms, strict=False)
    )
    return replace(curve, coefficients=tuple(c))


class ViscosityProblem(Problem):
    """Adjusts each compound that has rows of its own or only an estimate, and each pair that has rows."""

    quantity = "viscosity"
    scatter = 0.02

    def __init__(self, package: "Package", data: Measurements) -> None:
        super().__init__(package, data)
        start = package.mixture.prepared(viscosity_parameters)
        self.pures = start.pures
        self.has_own_rows = np.max(data.x, axis=0) >= PURE
        self.present = data.x > 1.0 - PURE
        self.adjusted = [
            i
            for i, pure in enumerate(self.pures)
            if self.has_own_rows[i] or (pure.is_estimated and self.present[:, i].any())
        ]
        self.pairs = [p for p in start.pairs if (self.present[:, p.first] & self.present[:, p.second]).any()]

    @staticmethod
    def predict(package: "Package", data: Measurements) -> Array:
        return np.asarray(package.liquid_viscosity(data.T, data.P, data.x))

    def parameters(self) -> Sequence[Parameter]:
        found = []
        for i in self.adjusted:
            pure = self.pures[i]
            name, width = pure.compound.name, max(0.5 * log1p(pure.liquid.uncertainty), 0.3)
            found += [
                Parameter(f"{name}: ln of the factor on the viscosity", 0.0, width),
                Parameter(f"{name}: ln of the factor on its fall with T", 0.0, 0.2),
                Parameter(f"{name}: bend against T", 0.0, 0.5),
                Parameter(f"{name}: ln of the factor on its rise with P", 0.0, 0.25),
            ]
        for pair in self.pairs:
            names = " + ".join(self.pures[i].compound.name for i in (pair.first, pair.second))
            for label, start, width in zip(
                ("g0", "g1", "g2"), pair.interaction, (1.5, 1.5, 1.0), strict=True
            ):
                found.append(Parameter(f"{names}: {label}", start, width))
        return found

    def records(self, values: Array, uncertainty: float) -> Records:
        records: dict[str, dict[str, object]] = {}
        source = self.data.source or "the user's measurements"
        for i, own in zip(self.adjusted, values[: 4 * len(self.adjusted)].reshape(-1, 4), strict=True):
            pure, T = self.pures[i], self.data.T[self.present[:, i]]
            curve = _reshaped(pure.liquid, min(float(T.mean()), 0.8 * pure.liquid.Tc), own)
            # Rows of mixtures alone leave the pure liquid nearly as uncertain as it was.
            stated = uncertainty if self.has_own_rows[i] else max(uncertainty, 0.5 * curve.uncertainty)
            curve = replace(curve, T_range=(float(T.min()), float(T.max())), uncertainty=max(stated, 0.005))
            records[pure.compound.key] = {"liquid_viscosity_Pa_s": stored(curve), "source": source}
        for pair, (g0, g1, g2) in zip(
            self.pairs, values[4 * len(self.adjusted) :].reshape(-1, 3), strict=True
        ):
            first, second = (self.pures[i].compound.key for i in (pair.first, pair.second))
            interaction = [float(g0), float(g1), float(g2 if first < second else -g2)]
            records[pair_key(first, second)] = {
                "interaction": interaction,
                "uncertainty": uncertainty,
                "source": source,
            }
        return {"viscosity": records}

    def warnings(self) -> Sequence[str]:
        found = [
            f"There are no rows of pure {self.pures[i].compound.name}, whose viscosity is an estimate: "
            "the fit cannot tell it from the effect of mixing. Add some."
            for i in self.adjusted
            if not self.has_own_rows[i]
        ]
        if np.ptp(self.data.P) < COMPRESSED:
            found.append("The rows span under 5 MPa, so the rise with pressure stays near the prediction.")
        return found
