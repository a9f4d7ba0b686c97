"""`propkg fit`: fit a model to the user's measurements."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from propkg.cli.options import (
    AsJson,
    CompoundNames,
    Constants,
    FileHints,
    ManifestFolders,
    Overwrite,
    Scheduler,
    with_option_groups,
)
from propkg.cli.output import percent, print_json, print_table, say
from propkg.errors import counted
from propkg.fitting.kinds import KINDS, PAIR_KINDS, SPLIT, Kind

if TYPE_CHECKING:
    from propkg.fitting.result import Fit

MAX_SUSPECTS_SHOWN = 20


@with_option_groups
def fit(
    kind: Annotated[str, Argument(metavar="KIND", help=f"One of {', '.join(k.name for k in KINDS)}.")],
    files: Annotated[
        list[str],
        Argument(
            metavar="FILE...",
            help="CSV, TSV, xlsx or ThermoML. A pair takes several, each also as KIND=FILE.",
        ),
    ],
    hints: FileHints,
    constants: Constants,
    compounds: CompoundNames = None,
    out: Annotated[
        Path | None,
        Option(metavar="FOLDER", help="Write the manifest here, using the manifests that it has."),
    ] = None,
    overwrite: Overwrite = False,
    source: Annotated[str | None, Option(metavar="TEXT", help="Where the data come from.")] = None,
    plot: Annotated[
        Path | None, Option(metavar="FILE", help="Draw the residuals here, and not beside the manifest.")
    ] = None,
    mass: Annotated[bool, Option("--mass", help="Columns headed by only a compound hold masses.")] = False,
    manifests: ManifestFolders = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Fit a model to your own measurements."""
    from propkg.fitting import engine
    from propkg.fitting.folder import manifest_path
    from propkg.plots.style import check_destination

    if plot:
        check_destination(plot, overwrite)
    result = engine.fit(
        kind,
        [_source(text) for text in files],
        compounds or (),
        out=out,
        overwrite=overwrite,
        source=source,
        manifests=manifests,
        scheduler=scheduler,
        mass=mass,
        **vars(hints),
        **vars(constants),
    )
    manifest = manifest_path(out, result.whole_kind, result.package.compounds) if out else None
    plot, failure = plot or (manifest and manifest.with_suffix(".png")), None
    try:
        if plot:
            result.plot(plot)
    except Exception as error:  # whatever befalls the picture, the fit is reported first
        plot, failure = None, error
    if as_json:
        print_json(result.summary() | {"manifest": manifest and str(manifest), "plot": plot and str(plot)})
    else:
        _report(result)
        written = f"Wrote {manifest}; use it with --manifests {out}."
        say(f"\n{written if out else 'No manifest was written: give --out.'}")
        if plot:
            say(f"Drew the residuals in {plot}.")
    if failure:
        raise failure


def _source(text: str) -> Path | tuple[str, Path]:
    kind, _, name = text.partition("=")
    is_marked = name and kind in (each.name for each in PAIR_KINDS) and not Path(text).exists()
    return (kind, Path(name)) if is_marked else Path(text)


def _shown(kind: Kind, error: float) -> str:
    return kind.in_words(error) if kind.error_unit else percent(error)


def _report_errors(part: "Fit") -> None:
    kind, left_out = part.kind, part.error_cross_validated
    errors = [
        ("before the fit", _shown(kind, part.error_before)),
        ("after, on the fitted rows", _shown(kind, part.error_after)),
        ("cross-validated", "too few rows")
        if left_out is None
        else (f"cross-validated, on left-out {part.left_out_by}", _shown(kind, left_out)),
    ]
    print_table(["mean absolute error", ""], errors, right=[1])
    say(f"\nThe fit's 95 % uncertainty is {_shown(kind, part.uncertainty)}.\n")


def _report(result: "Fit") -> None:
    from propkg.sheets.layout import in_words

    for part in result.parts:
        count = counted(len(part.data), "liquid" if part.kind == SPLIT else "row")
        say(f"{part.title}: {count} from {part.data.source}")
        if part.columns:
            say(in_words(part.columns))
        say()
        _report_errors(part)
    print_table(
        ["parameter", "before", "after", "95 % confidence interval", "set by"],
        [
            [
                ", ".join(filter(None, (result.package.mixture.as_typed(p.name), p.unit))),
                f"{p.start:.5g}",
                f"{p.value:.5g}",
                f"{p.low:.5g} to {p.high:.5g}",
                "the data" if p.determined > 0.9 else "both" if p.determined > 0.3 else "the prediction",
            ]
            for p in result.parameters
        ],
        right=[1, 2, 3],
    )
    if not any(part.suspect_rows for part in result.parts):
        say("\nSuspect rows: none")
    for part in result.parts:
        if part.suspect_rows:
            _report_suspects(part, f" of the {part.kind.label}" if result.others else "")


def _report_suspects(part: "Fit", whose: str) -> None:
    kind, count = part.kind, len(part.suspect_rows)
    say(f"\nSuspect rows{whose}: {count}. They had little weight; check them.\n")
    rows = []
    for row in part.suspect_rows[:MAX_SUSPECTS_SHOWN]:
        fitted = ["no value", ""]
        if not math.isnan(row.calculated):
            deviation = (
                row.calculated - row.measured if kind.error_unit else row.calculated / row.measured - 1
            )
            fitted = [f"{row.calculated / kind.unit_in_si:.5g}", _shown(kind, deviation)]
        line = str(row.line) if part.data.files is None else f"{row.source}, {row.line}"
        rows.append([line, f"{row.T:.2f}", f"{row.measured / kind.unit_in_si:.5g}", *fitted])
    headers = ["line", "T, K", f"measured, {kind.unit}", f"fitted, {kind.unit}", "deviation"]
    print_table(headers, rows, right=range(5))
    if count > MAX_SUSPECTS_SHOWN:
        say(f"and {count - MAX_SUSPECTS_SHOWN} more, which --json lists.")
