"""From a file of measurements to a fit."""

import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.compounds.definitions import stamped
from propkg.compounds.ingredients import Ingredient, find_ingredient
from propkg.errors import BadInputError, ExtrapolationWarning, PropkgWarning, counted
from propkg.fitting import folder
from propkg.fitting.assessment import (
    FAILED_FIT,
    of_coverage,
    of_errors,
    of_skipped,
    refuse_failure,
    refuse_implausible,
    suspects_and_uncertainty,
)
from propkg.fitting.cross_validation import cross_validate, folds_of
from propkg.fitting.kinds import Kind, kind_named
from propkg.fitting.pairs import own
from propkg.fitting.pairs.files import Files, Sources, listed_sources, read_files
from propkg.fitting.problem import Problem, Records
from propkg.fitting.regression import Estimate, regress
from propkg.fitting.result import Fit, FittedParameter
from propkg.options import PackageOptions
from propkg.package import Package
from propkg.sheets.layout import in_words
from propkg.sheets.measurements import Found, Measurements, read_measurements
from propkg.sheets.reading import Reading

if TYPE_CHECKING:
    from distributed import Client

_OF_COMPRESSED_LIQUID = ("density", "viscosity")


class FitOptions(PackageOptions, total=False):
    """Those of `Package`. A fit refuses `kij`, `bubble` and `strict`."""

    threads: int | None


def fit(
    kind: str,
    data: Sources,
    compounds: Sequence[str | Compound] | str | Compound = (),
    *,
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    source: str | None = None,
    manifests: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | Manifests | None = None,
    scheduler: "str | Client | None" = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | Mapping[int, str] | Sequence[str] | None = None,
    T: float | str | None = None,
    P: float | str | None = None,
    mass: bool = False,
    **options: Unpack[FitOptions],
) -> Fit:
    """Fit "density", "surface-tension", "viscosity", "solubility" or a pair to a file or {header: values}.

    A pair is fitted to "bubble", "split", "heat-of-mixing" or "gas-share", or with "pair" to whichever of
    these the columns show. Its `data` may be a list of files or tables, and each may be (kind, file).

    Each header gives its column's unit. `compounds` may be left out where the headers name them. `decimal`,
    `encoding` and `sheet` say how to read a file, where it cannot be told. `columns` gives a column its unit
    or meaning, as in {"temp": "degC", "w1": "ignore"}. `T` in K or `P` in Pa holds for every row. With
    `mass`, columns that bear only a compound's name hold masses.

    `out` is the folder to write the manifest to; the compounds and fits that it has already are used.
    `source` names the data in the manifest. `scheduler` is a Dask cluster for the cross-validation.
    `manifests` and `options` are those of `Package`.

    >>> rows = {"T/K": [290, 310, 330, 350], "density kg/m3": [732.4, 717.1, 701.6, 685.8]}  # invented
    >>> found = fit("density", rows, "decane")
    >>> round(found.package.liquid_density(310.0, 1e5))
    717
    """
    chosen = kind_named(kind)
    for name in ("kij", "bubble", "strict"):
        if (value := options.get(name)) is not None and value is not False:
            raise BadInputError(f"A fit cannot be made with the option {name}; leave it out.")
    destination = None if out is None else Path(out)
    manifests = folder.starting_manifests(manifests, destination)
    names = [compounds] if isinstance(compounds, str | Compound) else compounds
    with warnings.catch_warnings():
        warnings.filterwarnings(
            "ignore", ".* was fitted to an earlier definition"
        )  # it may be the one replaced
        given = Package(names, manifests=manifests).ingredients if len(names) else ()
    reading, sources = Reading(decimal, encoding, sheet, columns, T, P, mass), listed_sources(chosen, data)
    if chosen.location:
        quantity, needs = chosen.problem.quantity, chosen.problem.needs
        found: Found | Files = read_measurements(sources[0][1], quantity, needs, given, manifests, reading)
    else:
        found = read_files(sources, given, manifests, reading, source)
    for path in folder.earlier_fits(destination, chosen, found.compounds, overwrite) if destination else ():
        manifests = folder.without_file(manifests, path)
    settings: Any = {**options, **(chosen.problem.options if chosen.location else {})}
    package = Package(_looked_up_again(found.ingredients, names, manifests), manifests=manifests, **settings)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ExtrapolationWarning)
        try:
            if isinstance(found, Files):
                result = own.solve(package, found, scheduler)
            else:
                problem = chosen.problem(package, _rows(chosen, found, package, source))
                result = _solve(chosen, problem, found, scheduler)
        except BadInputError as error:
            if found.columns:
                error.args = (f"{error} {in_words(found.columns)}",)
            raise
    for text in result.warnings:
        warnings.warn(text, PropkgWarning, stacklevel=2)
    if destination:
        result.save(destination, overwrite=overwrite)
    return result


def _looked_up_again(
    found: Sequence[Ingredient], names: Sequence[str | Compound], manifests: Manifests
) -> list[Ingredient]:
    """The fit that is being replaced may have changed the compounds themselves."""
    return [find_ingredient(name, manifests) for name in names or [each.name for each in found]]


def _rows(kind: Kind, found: Found, package: Package, source: str | None) -> Measurements:
    rows = found.data
    if kind.problem.quantity in _OF_COMPRESSED_LIQUID:
        rows = found.as_liquid(lambda x, T: np.asarray(package.bubble_point(x, T=T).P))
    if found.kinematic:
        density = np.asarray(package.liquid_density(rows.T, rows.P, rows.x))
        rows = replace(rows, measured=rows.measured * density)
    return replace(rows, source=source or rows.source)


def _solve(kind: Kind, problem: Problem, found: Found, scheduler: Any) -> Fit:
    data = problem.data
    before = np.array(problem.predict(problem.package, data))
    refuse_implausible(kind, before, data.measured)
    estimate = regress(problem)
    folds = folds_of(data.T)
    left_out = cross_validate(problem, folds[0], scheduler) if folds else None

    def records(uncertainty: float) -> Records:
        return stamped(
            problem.records(estimate.values, uncertainty), problem.package.compounds, problem.solid
        )

    after = np.array(problem.predict(problem.package_with(records(2 * estimate.scatter)), data))
    refuse_failure(kind, after, data.measured, FAILED_FIT)
    suspect_rows, uncertainty = suspects_and_uncertainty(kind, data, after, left_out, estimate.scatter)
    result = Fit(
        kind=kind,
        package=problem.package_with(records(uncertainty)),
        data=data,
        columns=found.columns,
        before=before,
        after=after,
        left_out=left_out,
        left_out_by=folds[1] if folds else "",
        uncertainty=uncertainty,
        parameters=[
            FittedParameter(p.name, p.unit, float(p.start), value, value - half, value + half, determined)
            for p, (value, half, determined) in zip(
                problem.parameters(),
                np.column_stack([estimate.values, estimate.half_widths, estimate.determined]).tolist(),
                strict=True,
            )
        ],
        suspect_rows=suspect_rows,
        warnings=(),
        records=records(uncertainty),
    )
    particular = map(problem.package.mixture.as_typed, problem.warnings())
    return replace(result, warnings=(*_cautions(result, problem, estimate, found), *particular))


def _cautions(result: Fit, problem: Problem, estimate: Estimate, found: Found) -> Iterator[str]:
    yield from of_skipped(found.skipped)
    if raised := int((result.data.P != found.data.P).sum()):
        rows = counted(raised, "row")
        yield f"No pressure is given, and {rows} would boil at 1 atm; the bubble pressure is used."
    if found.kinematic:
        yield "Kinematic viscosities were multiplied by the package's density; fit the density first."
    yield from of_coverage(result.data.T, len(result.parameters))
    priors = zip(result.parameters, problem.parameters(), strict=True)
    yield from of_errors(result, problem.scatter, max(abs(p.value - p.start) / q.width for p, q in priors))
    if not estimate.converged:
        yield "The optimiser stopped at its limit of steps; the parameters are the best that it found."
