"""Fit a pair to the user's rows of every kind, as the shipped pairs are fitted, and say how well it does."""

import math
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from propkg.arrays import Array
from propkg.calculation.cluster import ordered_map
from propkg.compounds.definitions import stamped
from propkg.eos.cubic.parameters import flattened, interaction_of
from propkg.eos.pair import Pair
from propkg.errors import BadInputError, ExtrapolationWarning, PropkgError
from propkg.fitting import assessment
from propkg.fitting.cross_validation import folds_of
from propkg.fitting.pairs import kept
from propkg.fitting.pairs.files import Files
from propkg.fitting.pairs.fit import pair_of
from propkg.fitting.pairs.observed import BY_KIND, Bubbles, GasShares, Heats, Observed, Splits
from propkg.fitting.pairs.parameters import Estimate, estimate
from propkg.fitting.pairs.points import Point, Points, of_one_liquid
from propkg.fitting.pairs.priors import vapor_pressure_errors
from propkg.fitting.pairs.regression import distances, misfit
from propkg.fitting.problem import Records, package_with
from propkg.fitting.regression import MEDIAN_TO_DEVIATION
from propkg.fitting.result import Fit
from propkg.kernels.codes import LIQUID
from propkg.mixture import Mixture
from propkg.pairs.binary import Binary
from propkg.pairs.records import TABLE, record_of
from propkg.pairs.selection import pairs_of, volatile_first

if TYPE_CHECKING:
    from propkg.package import Package

_MARGIN = 40.0  # K beyond the rows, over which the fit counts as in range
_CLEAR_OF_CRITICAL = 0.88  # x of a gas
_LOOSENINGS = 1.0, 3.0, 9.0
_COST_OF_HOLDING = 3.0, 1.2  # the misfit that is allowed: a term, and a factor of the least


class Regression:
    """The pair that these rows give."""

    def __init__(self, package: "Package", rows: Sequence[Observed]) -> None:
        self.package, self.rows = package, rows
        self.binary = Mixture(volatile_first(*package.compounds), package.mixture.manifests, package.options)
        self.before: Pair = pairs_of(self.binary)[0, 1]
        measured = [point for each in rows for point in each.points(package)]
        self.points = Points.of(measured)
        if not len(self.points):
            raise BadInputError(
                "No row is of one phase with both compounds in it; a pair's fit needs such rows."
            )
        self.kept = kept.kept_rows(package, self.binary, self.before, rows)
        held = kept.kept_points(package, self.kept)
        self.estimate = self._holding(Points.of(held), Points.of(self._unsplit([*measured, *held])))
        self.values = self.estimate.fitted.values

    def _holding(self, held: Points, unsplit: Points) -> Estimate:
        """The fit that keeps most closely to the `held` points at little cost to the user's rows."""

        def misfit_of(found: Estimate) -> float:
            return misfit(self.points, distances(self.binary, self.points, found.fitted.values))

        free = estimate(self.binary, self.points + unsplit, self.before)
        allowed = _COST_OF_HOLDING[0] + _COST_OF_HOLDING[1] * misfit_of(free)
        for looser in _LOOSENINGS if len(held) else ():
            points = self.points + unsplit + replace(held, scatter=looser * held.scatter)
            if misfit_of(found := estimate(self.binary, points, self.before)) < allowed:
                return found
        return free

    def has(self, kind: type[Observed]) -> bool:
        return any(isinstance(each, kind) for each in self.rows)

    def _unsplit(self, points: Sequence[Point]) -> Iterator[Point]:
        """A liquid that boiled or mixed was one, unless the pair is known to split there."""
        if self.has(Splits):
            return iter(())
        light, model = self.binary.compounds[0], Binary(self.binary, flattened(self.before.interaction))
        liquids = (p.line for p in points if p.kind in ("bubble", "heat") and p.line[6] == LIQUID)
        states = [(T, P, x1) for T, P, x1, *_ in liquids if x1 < _CLEAR_OF_CRITICAL or 0.9 * light.Tc > T]
        if self.before.origin == "fitted":
            states = [state for state in states if not model.splits([state], 0.05)]
        return of_one_liquid(light, states)

    def records(self, pair: Pair) -> Records:
        return stamped({TABLE: record_of(self.binary, pair)}, self.package.compounds)

    def fitted_package(self) -> "Package":
        """With the fit's values, but not yet its source, range and uncertainty."""
        pair = replace(self.before, interaction=interaction_of(self.values), origin="fitted", T_range=None)
        return package_with(self.package, self.records(pair))

    def pair(self, first: Fit) -> Pair:
        """Without bubble points, a fitted pair keeps its uncertainty, and any pair its range."""
        pair = pair_of(self.binary, self.points, self.before, self.estimate.fitted)
        T = np.concatenate([each.data.T for each in self.rows])
        low, high = max(float(T.min()) - _MARGIN, 1.0), float(T.max()) + _MARGIN
        if self.has(Bubbles):
            return replace(pair, uncertainty=max(pair.uncertainty, first.uncertainty), T_range=(low, high))
        if self.before.origin == "fitted":
            changes = [kept.change_of(each, first.package) for each in self.kept if isinstance(each, Bubbles)]
            source = f"{pair.source}, from the pair that was {self.before.source}"
            pair = replace(pair, source=source, uncertainty=math.hypot(self.before.uncertainty, *changes))
        known = self.before.T_range
        return replace(pair, T_range=known and (min(known[0], low), max(known[1], high)))


def solve(package: "Package", files: Files, scheduler: Any) -> Fit:
    every = {kind: BY_KIND[kind].of(package.compounds, data) for kind, data in files.rows.items()}
    columns = [files.columns_by_kind[kind] for kind, each in every.items() if len(each.data)]
    rows = [each for each in every.values() if len(each.data)]
    before = [each.predict(package) for each in rows]
    told = [text for each, values in zip(rows, before, strict=True) for text in each.check(package, values)]
    regression = Regression(package, rows)
    fitted = regression.fitted_package()
    after = [each.predict(fitted) for each in rows]
    for each, values in zip(rows, after, strict=True):
        advice = " ".join([each.advice, *(told if isinstance(each, Splits) else ())])
        assessment.refuse_failure(each.kind, values, each.data.measured, each.limits[1], advice)

    used = sum(p.determined for p in regression.estimate.parameters(1.0)) / sum(
        len(each.data) for each in rows
    )
    scatters = [_scatter(each, values, used) for each, values in zip(rows, after, strict=True)]
    widening = float(
        np.mean([scatter / each.limits[0] for each, scatter in zip(rows, scatters, strict=True)])
    )
    parameters, parts = regression.estimate.parameters(widening), []
    for place, (left_out, by) in enumerate(_cross_validated(package, rows, scheduler)):
        kind, data = rows[place].kind, rows[place].data
        suspects, uncertainty = assessment.suspects_and_uncertainty(
            kind, data, after[place], left_out, scatters[place]
        )
        parts.append(
            Fit(
                kind=kind,
                package=fitted,
                data=data,
                columns=columns[place],
                before=before[place],
                after=after[place],
                left_out=left_out,
                left_out_by=by,
                uncertainty=uncertainty,
                parameters=parameters,
                suspect_rows=suspects,
                warnings=(),
                records={},
            )
        )

    records = regression.records(regression.pair(parts[0]))
    told = [*assessment.of_skipped(files.skipped), *_cautions(regression, parts), *told]
    if unmeasured := sum(
        len(files.rows[kind]) - len(e.data) for kind, e in every.items() if isinstance(e, GasShares)
    ):
        told.append(
            f"The gas is a pure compound in {unmeasured} of the rows; its composition is not used there."
        )
    final = package_with(package, records)
    first, *others = (replace(part, package=final, records=records, warnings=tuple(told)) for part in parts)
    return replace(first, others=tuple(others))


def _scatter(rows: Observed, after: Array, used: float) -> float:
    """About the fit, which has `used` a share of the rows' freedom; never below a good laboratory's."""
    deviations = np.abs(assessment.deviations_of(rows.kind, after, rows.data.measured))
    spread = MEDIAN_TO_DEVIATION * np.median(deviations[np.isfinite(deviations)])
    return max(rows.limits[0], float(spread) / math.sqrt(max(1 - used, 1 / len(deviations))))


def _folds(rows: Sequence[Observed]) -> Iterator[tuple[NDArray[np.intp], str]]:
    """Each kind has its own, or -1. The phases of one line are left out together."""
    for each in rows:
        family = (Bubbles, GasShares) if isinstance(each, Bubbles | GasShares) else type(each)
        lines = sorted({line for other in rows if isinstance(other, family) for line in _lines(other)})
        folds, by = folds_of(np.array([T for *_, T in lines])) or (np.full(len(lines), -1), "")
        fold_of = dict(zip(lines, folds, strict=True))
        yield np.array([fold_of[line] for line in _lines(each)]), by


def _lines(rows: Observed) -> Iterator[tuple[str, int, float]]:
    return zip(rows.data.sources.tolist(), rows.data.lines.tolist(), rows.data.T.tolist(), strict=True)


def _cross_validated(
    package: "Package", rows: Sequence[Observed], scheduler: Any
) -> list[tuple[Array | None, str]]:
    folds, bys = zip(*_folds(rows), strict=True)
    jobs = [[own == fold for own in folds] for fold in np.unique(np.concatenate(folds)) if fold >= 0]
    predictions = [np.full(len(each.data), np.nan) for each in rows]
    for job, found in zip(
        jobs, ordered_map(partial(_predict_left_out, package, rows), jobs, scheduler), strict=True
    ):
        for values, left_out, own in zip(predictions, job, found, strict=True):
            values[left_out] = own
    return [(values if by else None, by) for values, by in zip(predictions, bys, strict=True)]


def _predict_left_out(
    package: "Package", rows: Sequence[Observed], left_out: Sequence[NDArray[np.bool_]]
) -> list[Array | float]:
    both = list(zip(rows, left_out, strict=True))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ExtrapolationWarning)
        try:
            fitted = Regression(package, [each[~out] for each, out in both if not out.all()]).fitted_package()
            return [each[out].predict(fitted) if out.any() else math.nan for each, out in both]
        except PropkgError:
            return [math.nan] * len(rows)


def _cautions(regression: Regression, parts: Sequence[Fit]) -> Iterator[str]:
    binary, before, fitted = regression.binary, regression.before, parts[0].package
    T = np.concatenate([part.data.T for part in parts])
    tells_slope = regression.has(Heats) and len(parts) > 1
    yield from assessment.of_coverage(T, min(len(parts[0].parameters), 5), tells_slope=tells_slope)
    shift = float(np.abs(regression.estimate.fitted.solution.shifts).max())
    for rows, part in zip(regression.rows, parts, strict=True):
        for text in assessment.of_errors(
            part, rows.limits[0], shift if part is parts[0] else 0.0, rows.advice
        ):
            yield f"{part.kind.label.capitalize()}: {text}" if len(parts) > 1 else text
    if regression.has(Bubbles):
        yield from _of_vapor_pressures(regression, parts[0])
    if before.origin == "fitted":
        yield f"This fit starts from, and takes the place of, one that was {before.source:.200}."
    yield from kept.of_changes(regression.kept, fitted)
    if not regression.has(Splits):
        cold = kept.cold_temperatures(binary)
        old, new = (
            kept.with_gaps(binary, v, cold) for v in (flattened(before.interaction), regression.values)
        )
        if gained := sorted({*new} - {*old}):
            yield (
                f"With the fit the liquid splits in two at {gained[0]:.0f} K, which it did not before, "
                "and you gave no rows of a split. Check that before you use it there."
            )


def _of_vapor_pressures(regression: Regression, bubbles: Fit) -> Iterator[str]:
    """The fit lays part of the error on an uncertain vapour pressure, and leaves that as it is."""
    effects = vapor_pressure_errors(regression.binary, regression.points.of_kinds("bubble"))
    for compound, effect in zip(regression.binary.compounds, effects, strict=True):
        if len(effect) and min(2 * effect.mean(), 1.5 * bubbles.error_after) > Bubbles.limits[0]:
            yield (
                f"The vapour pressure of {bubbles.package.mixture.as_typed(compound.name)} is uncertain by "
                f"{100 * compound.vapor_pressure.uncertainty:.2g} %, and the pair is not bent to make up for "
                "it. Give that compound a measured one."
            )
