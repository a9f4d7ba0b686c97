"""Train the tension between two liquids: the rule's three constants, and a factor for each measured pair."""

from collections.abc import Callable, Collection, Sequence

import numpy as np
from scipy.optimize import least_squares

from propkg.arrays import Array
from propkg.calibration.interfaces import Interfaces
from propkg.calibration.training.interfaces.training import (
    LEVEL,
    SOURCE,
    Table,
    Training,
    papers_of,
    softened,
    steps_of,
    weights_of,
)
from propkg.catalog.manifests import Manifests
from propkg.properties.surface_tension.liquid_pairs import RULE, RULE_FIELDS, TABLE, error_shape

_START = np.array([0.005, 2.0, 20.0])
_SCATTER = 0.2
"""In units of `error_shape`."""
_FACTOR_WIDTH = 0.5
_INDEPENDENT_ROWS = 3


class _Sample:
    def __init__(self, system: Interfaces) -> None:
        self.system = system = system[system.is_split]
        steps = steps_of(system, TABLE, Manifests())
        self.sharpness, self.thermal = np.array([(step.sharpness, step.thermal) for step in steps]).T

    def tensions(self, rule: Array, ln_factor: float = 0.0) -> Array:
        level, power, ceiling = rule
        shape = self.sharpness**power / (1 + (self.sharpness / ceiling) ** power)
        return self.thermal * level * shape * np.exp(ln_factor)

    def residuals(self, rule: Array, ln_factor: float = 0.0) -> Array:
        sigma = self.system.sigma
        return softened((self.tensions(rule, ln_factor) - sigma) / (_SCATTER * error_shape(sigma)))

    def ln_factor(self, rule: Array) -> float:
        weights = weights_of(self.system, _INDEPENDENT_ROWS)
        best = least_squares(lambda u: [*weights * self.residuals(rule, u[0]), u[0] / _FACTOR_WIDTH], [0.0])
        return round(float(best.x[0]), 3)

    def scales(self, rule: Array, ln_factor: float = 0.0) -> Array:
        """What the uncertainty's scale must be to cover each row."""
        calculated = self.tensions(rule, ln_factor)
        return abs(calculated - self.system.sigma) / error_shape(calculated)


class LiquidTraining(Training):
    """A liquefied gas's rows are `GasTraining`'s."""

    table = TABLE

    def __init__(self, systems: Sequence[Interfaces]) -> None:
        self.samples = {s.key: _Sample(s) for s in systems if not s.has_gas and s.is_split.any()}
        self.keys = list(self.samples)

    def _rule(self, keys: Collection[str]) -> Array:
        """Every system counts alike."""

        def residuals(logarithms: Array) -> Array:
            parts = [self.samples[key].residuals(_START * np.exp(logarithms)) for key in keys]
            return np.concatenate([part / np.sqrt(len(part)) for part in parts])

        # From zeros, since the first step is as long as the start is far from them, and the power overflows.
        best = least_squares(residuals, np.zeros(len(_START))).x
        return np.array([float(f"{value:.4g}") for value in _START * np.exp(best)])

    def predictor(self, keys: Collection[str]) -> Table:
        rule = dict(zip(RULE_FIELDS, self._rule(keys).tolist(), strict=True))
        return {RULE: {**rule, "error_scales": [1.0, 1.0], "source": SOURCE}}

    def records(self, keys: Collection[str], cite: Callable[[str], str]) -> Table:
        records, rule, unseen, fitted = self.predictor(keys), self._rule(keys), [], []
        for key in sorted(keys):
            sample = self.samples[key]
            records[key] = {"ln_factor": sample.ln_factor(rule), "source": papers_of(sample.system, cite)}
            unseen.append(sample.scales(self._rule([other for other in keys if other != key])))
            fitted.append(sample.scales(rule, records[key]["ln_factor"]))
        scales = (np.quantile(np.concatenate(needed), LEVEL) for needed in (unseen, fitted))
        records[RULE]["error_scales"] = [round(float(scale), 3) for scale in scales]
        return records
