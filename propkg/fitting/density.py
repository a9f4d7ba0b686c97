"""Fit liquid densities: one compound's Tait equation, or the volume of mixing of a pair."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from propkg.arrays import Array
from propkg.catalog.manifests import pair_key
from propkg.eos.tait.liquid import ATMOSPHERE, tabulate
from propkg.eos.tait.liquids import liquids_of
from propkg.eos.tait.pairs import MOST_DEPRESSION, STORED_NAMES, tait_pairs_of
from propkg.eos.tait.prediction import prior_of
from propkg.errors import BadInputError
from propkg.fitting.problem import Parameter, Problem, Records
from propkg.sheets.measurements import Measurements

if TYPE_CHECKING:
    from propkg.package import Package

PAIR_WIDTHS = (0.04, 0.006)
"""How far a pair's Tc depression and excess volume typically are from their prediction."""

# What a user's densities can tell of one liquid, and how far off a prediction of each typically is.
_CHANGES = (
    Parameter("change of ln V", 0.0, 0.03),
    Parameter("change of expansivity", 0.0, 6e-5, "1/K"),
    Parameter("change of d(expansivity)/dT", 0.0, 3e-7, "1/K2"),
    Parameter("change of ln(compressibility)", 0.0, 0.1),
    Parameter("change of d ln(compressibility)/dT", 0.0, 5e-4, "1/K"),
    Parameter("change of ln(compressibility) at 100 MPa, beyond that", 0.0, 0.04),
)


def pair_records(first: str, second: str, values: Array, uncertainty: float, source: str) -> Records:
    bounded = np.clip(values, -MOST_DEPRESSION, MOST_DEPRESSION).tolist()
    fields = dict(zip(STORED_NAMES, bounded, strict=True), uncertainty=uncertainty, source=source)
    return {"tait_pairs": {pair_key(first, second): fields}}


class DensityProblem(Problem):
    quantity = "density"
    scatter = 5e-4

    def __init__(self, package: "Package", data: Measurements) -> None:
        super().__init__(package, data)
        compounds, mixture = package.compounds, package.mixture
        if len(compounds) > 2:
            raise BadInputError("Densities are fitted for one compound or a pair; fit the pairs one by one.")
        if package.options.density not in (None, "tait"):
            raise BadInputError("Only the default density model, tait, is fitted; leave the option out.")
        if len(compounds) == 2:
            if not np.any(data.x.min(axis=1) > 0):
                raise BadInputError("No row holds both compounds; to fit a pure liquid, name it alone.")
            return
        self.start = mixture.prepared(liquids_of)[0]
        if np.median(data.T) > compounds[0].Tc:
            raise BadInputError(
                f"Most rows are above the critical temperature of {self.package.names[0]}, "
                f"{compounds[0].Tc:.5g} K; check the unit of T, or give densities of the liquid."
            )
        self.directions = self._directions(float(np.median(data.T)))

    def _directions(self, T: float) -> Array:
        """For each of `_CHANGES`, the likeliest step in the coefficients that makes it and no other."""
        start, dT, dP = self.start, 5.0, 1e4
        low = ATMOSPHERE + 3 * start.Pc * (T / start.Tc) ** 12

        def slopes(T: float, P: float) -> tuple[Array, Array]:
            """Those of ln V and of ln(compressibility)."""
            states = np.array([T, T]), np.array([P, P + dP])
            _, _, compressibility, by = tabulate(start.Tc, start.Pc, start.coefficients, *states)
            return by[0], (by[0] - by[1]) / (dP * compressibility[0])

        (cold, cold_kappa), (V, kappa), (hot, hot_kappa) = (slopes(T + step, low) for step in (-dT, 0, dT))
        rows = [V, (hot - cold) / (2 * dT), (hot - 2 * V + cold) / dT**2]
        rows += [kappa, (hot_kappa - cold_kappa) / (2 * dT), slopes(T, 1e8)[1] - 0.5 * kappa]
        changes = np.array(rows)
        covariance = prior_of(self.package.compounds[0], self.package.mixture.manifests).covariance.copy()
        covariance[0, 0] += 1.0  # a change of level alone scales the volume at every state
        return np.linalg.solve(changes @ covariance @ changes.T, changes @ covariance)

    @staticmethod
    def predict(package: "Package", data: Measurements) -> Array:
        return np.asarray(package.liquid_density(data.T, data.P, data.x))

    def parameters(self) -> Sequence[Parameter]:
        if len(self.package.compounds) == 1:
            return _CHANGES
        pair = self.package.mixture.prepared(tait_pairs_of)[0, 1]
        starts = zip(STORED_NAMES, (pair.Tc_depression, pair.excess_volume), PAIR_WIDTHS, strict=True)
        return [Parameter(name, start, 2 * width) for name, start, width in starts]

    def records(self, values: Array, uncertainty: float) -> Records:
        keys, data = [compound.key for compound in self.package.compounds], self.data
        source = f"fitted to {data.source or 'the densities of the user'}"
        if len(keys) == 2:
            return pair_records(keys[0], keys[1], values, uncertainty, source)
        fitted = self.start._replace(
            coefficients=tuple((self.start.coefficients + values @ self.directions).tolist()),
            T_range=(float(data.T.min()), float(data.T.max())),
            P_max=float(data.P.max()),
            uncertainty=max(uncertainty, 2 * self.scatter),
            source=source,
        )
        return {"tait": {keys[0]: fitted.fields()}}

    def warnings(self) -> Sequence[str]:
        if len(self.package.compounds) == 1 and np.ptp(self.data.P) < 5e6:
            return ["The pressures span less than 5 MPa, so the compressibility stays the predicted one."]
        return ()
