"""`propkg validate`: recompute each model's error against the measured tables."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from propkg.cli.output import print_json, print_table, progress, say, tell, warn


def validate(
    subjects: Annotated[
        list[str] | None, Argument(metavar="SUBJECT", help="Such as density; all if left out.")
    ] = None,
    data: Annotated[
        Path | None, Option(metavar="FOLDER", help="The measured tables; PROPKG_DATA if left out.")
    ] = None,
    peers: Annotated[bool, Option("--peers", help="Add thermo's error on the same rows.")] = False,
    docs: Annotated[
        Path | None, Option(metavar="FOLDER", help="Rewrite the tables that these pages include.")
    ] = None,
    plots: Annotated[Path | None, Option(metavar="FOLDER", help="Draw the subjects' plots here.")] = None,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
) -> None:
    """Recompute each model's error against the measured tables."""
    from propkg.calibration.measured import MeasuredTables
    from propkg.calibration.validation import report, runner
    from propkg.calibration.validation.figure import Figure
    from propkg.extras import MissingExtraError, require

    modules = runner.subjects(subjects or ())
    tables = MeasuredTables(data)
    pages = report.pages_in(docs) if docs else []
    if peers:
        require("thermo", "peers", "--peers")
    figures: list[Figure] = []
    with progress("Validating", len(modules)) as advance:
        for name, module in modules.items():
            try:
                figures += module.figures(tables, peers)
                if plots and hasattr(module, "plots"):
                    module.plots(tables, plots)
            except MissingExtraError as error:
                if subjects:
                    raise
                warn(f"The subject {name} is incomplete. {error}")
            advance(1)

    if as_json:
        print_json([asdict(figure) | {"missed": report.missed(figure)} for figure in figures])
    else:
        for name, group in report.by_table(figures).items():
            header, rows = report.cells(group)
            say(f"{name}\n")
            print_table(header, rows, right=range(report.TEXT_COLUMNS, len(header)))
            say()
        say("Errors are mean absolute relative deviations, unless the case names another measure.")
    if docs:
        included = report.rewrite_pages(pages, figures)
        tell(f"Rewrote {len(included)} tables in {docs}.")
        for name in report.by_table(figures).keys() - included:
            warn(f"No page has the line <!-- figures: {name} -->.")
