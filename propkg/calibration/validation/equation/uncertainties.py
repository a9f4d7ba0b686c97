"""How many states lie inside what `explain` reports, in each region."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from propkg.calculation.engine import Engine
from propkg.calculation.explanations import explain
from propkg.calculation.requests import job_explaining
from propkg.calibration.pure import coverage, percent
from propkg.calibration.training.reference.states import reference_names
from propkg.calibration.training.uncertainties import (
    samples,
    stand_in_fluids,
    without_pair,
    without_reference,
)
from propkg.calibration.validation.equation.compared import SEED
from propkg.calibration.validation.figure import Figure
from propkg.mixture import Mixture, Options
from propkg.package import Package
from propkg.properties.deviations import REGIONS

_NAMED = ("PR-Twu", "SRK")
_UNSEEN_STATES = "unseen states"

Results = dict[tuple[str, str], list[tuple[float, bool]]]
"""By property and region: each state's deviation, and whether it is covered."""


def judged(groups: Iterable[tuple[Mixture, Sequence[samples.Sample]]], eos: str | None = None) -> Results:
    results: Results = defaultdict(list)
    for mixture, some in groups:
        default = Engine(mixture)
        engine = Engine(replace(mixture, options=Options(eos))) if eos else default
        for sample in some:
            region = REGIONS[int(np.argmax(sample.weights(default)))]
            for name in samples.QUANTITIES:
                error = sample.deviation(engine, name)
                bound = explain(engine, *job_explaining(name), sample.state).uncertainty
                results[name, region].append((min(error, 1.0), error <= bound))
    return results


def _figure(table: str, model: str, case: str, basis: str, rows: Sequence[tuple[float, bool]]) -> Figure:
    errors, covered = 100 * np.transpose(rows)
    return Figure(table, model, case, basis, len(rows), errors.mean(), covered=covered.mean())


def _by_region(model: str, case: str, basis: str, results: Results) -> Iterator[Figure]:
    for region in REGIONS:
        rows = [row for name in samples.QUANTITIES for row in results[name, region]]
        yield _figure("coverage", model, f"{case}, {region}", basis, rows)


def _vapor_pressures() -> Iterator[Figure]:
    curves = {key: samples.saturation(name, 8, SEED) for key, name in reference_names().items()}
    for eos in (None, *_NAMED):
        rows = []
        for key, (T, P, _) in curves.items():
            package = Package(key, eos=eos)
            bounds = [package.explain("bubble_pressure", each).uncertainty for each in T]
            rows.append(np.array([package.bubble_point(T=T).P, P, bounds]))
        found, expected, bound = np.hstack(rows)
        line = ("coverage", eos or "default", "vapour pressure", _UNSEEN_STATES, len(found))
        yield Figure(*line, percent(found, expected), covered=coverage(found, expected, bound))


def figures() -> Iterator[Figure]:
    drawn = {key: samples.regional_samples(name, 4, SEED) for key, name in reference_names().items()}
    pure = [(Package(key).mixture, some) for key, some in drawn.items()]
    results = judged(pure)
    for name in samples.QUANTITIES:
        for region in REGIONS:
            yield _figure(
                "coverage-by-property", "default", f"{name}, {region}", _UNSEEN_STATES, results[name, region]
            )
    yield from _by_region("default", "reference fluids", _UNSEEN_STATES, results)
    for start, eos in enumerate(_NAMED):
        yield from _by_region(eos, "reference fluids", _UNSEEN_STATES, judged(pure[start::6], eos))
    hidden = [(without_reference(key), drawn[key]) for key in stand_in_fluids()[1::2]]
    yield from _by_region("default", "without a reference", "unseen fluids", judged(hidden))
    binaries = [
        (each, samples.binary_samples(Engine(each), 12, SEED)) for each in samples.matched_binaries()[2::8]
    ]
    yield from _by_region("default", "matched pairs", "unseen pairs", judged(binaries))
    predicted = [(without_pair(each), some) for each, some in binaries]
    yield from _by_region("default", "predicted pairs", "unseen pairs", judged(predicted))
    yield from _vapor_pressures()
