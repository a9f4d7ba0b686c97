"""`propkg table`: calculate every state of a file."""

import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, BinaryIO

from typer import Argument, Option

from propkg.cli.options import (
    AsJson,
    At,
    CompoundNames,
    Constants,
    FileHints,
    Models,
    OutputUnits,
    Overwrite,
    Scheduler,
    with_option_groups,
)
from propkg.cli.output import progress, tell, warn
from propkg.errors import BadInputError, PropkgError, counted


@with_option_groups
def table(
    file: Annotated[Path, Argument(metavar="FILE", help="CSV, TSV or xlsx; - for standard input.")],
    hints: FileHints,
    constants: Constants,
    models: Models,
    out: Annotated[
        Path | None, Option("--out", "-o", metavar="FILE", help="Write here, and not to standard output.")
    ] = None,
    overwrite: Overwrite = False,
    at: Annotated[
        At | None,
        Option(
            help="The bubble or dew point at T (or else P), or one phase at T and P.", case_sensitive=False
        ),
    ] = None,
    compounds: CompoundNames = None,
    properties: Annotated[
        list[str] | None,
        Option("--properties", metavar="NAME...", help="Calculate these, for the usual ones."),
    ] = None,
    keep: Annotated[
        list[str] | None, Option(metavar="COLUMN", help="Copy this column; may be repeated.")
    ] = None,
    units: OutputUnits = None,
    mass: Annotated[
        bool, Option("--mass", help="Columns headed by only a compound hold masses, and results are by mass.")
    ] = False,
    typed_names: Annotated[
        bool, Option("--typed-names", help="Head the results with your names for the compounds.")
    ] = False,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Calculate every state of a file.

    Its columns are T and P, with units in the header, then one for each compound. Any other two that fix
    a flash will do, such as U and density. H, S and U count from each ideal gas at 25 degC and 1 atm, unless
    --reference-state moves their zero.
    """
    from propkg.calculation.cluster import ordered_map
    from propkg.cli.tables.formats import Csv, Json
    from propkg.cli.tables.results import Calculation
    from propkg.cli.tables.states import States
    from propkg.results.units import Units
    from propkg.sheets.layout import in_words
    from propkg.sheets.reading import Reading
    from propkg.sheets.sheet import Sheet

    if out and out.suffix.lower() in (".xlsx", ".xls", ".ods", ".tsv"):
        raise BadInputError(f"Results are written as CSV or JSON; end {out} in .csv or .json.")
    wants_json = as_json or (out is not None and out.suffix.lower() == ".json")
    if units and wants_json:
        raise BadInputError("JSON is always in SI units; leave out --units, or write CSV.")
    shown = Units.named(units, by_mass=mass) if units or mass else None
    point = at.value if at else "bubble" if models.bubble else None
    reading = Reading(**vars(hints), **vars(constants), mass=mass)
    with _rereadable(file) as path, _destination(out, overwrite) as stream:
        sheet = Sheet(path, reading, "standard input" if str(file) == "-" else str(file), of_cases=True)
        given = models.build(compounds).ingredients if compounds else ()
        states = States(sheet, given, models.loaded_manifests(), point, keep or ())
        package = models.build(states.ingredients)
        form = Json if wants_json else Csv
        calculation = Calculation(package, states, point, properties, form, shown, typed_names)
        tell(("The streams are in columns. " if sheet.is_turned else "") + in_words(states.described()))
        if renamed := [
            pair for pair in zip(package.names, calculation.names, strict=True) if pair[0] != pair[1]
        ]:
            tell("The results call {} '{}'; --typed-names keeps your names.".format(*renamed[0]))
        if calculation.has_energies or {"H", "S", "U"} & {*states.specified}:
            tell(package.zero)
        for header in () if package.options.reference_state else states.energies_per_mass:
            warn(
                f"'{header}' counts from each ideal gas at 25 degC. If it is from a refrigerant's table, add "
                "--reference-state IIR or ASHRAE."
            )
        failed = incomplete = 0
        cautions: dict[str, None] = {}
        lead = calculation.format.opening
        with progress("Calculating", states.count, beside_output=out is None) as advance:
            for done in ordered_map(calculation, states.chunks(), scheduler):
                stream.write((lead + done.text).encode())
                lead = calculation.format.separator
                failed, incomplete = failed + done.failed, incomplete + done.incomplete
                cautions |= dict.fromkeys(done.warnings)
                advance(done.rows)
        stream.write(calculation.format.closing.encode())
    if out:
        tell(f"Wrote {counted(states.count, 'row')} to {out}.")
    for text in cautions:
        warn(f"{text} With --strict, each such row says so." if text.endswith("extrapolated.") else text)
    if incomplete:
        warn(f"{incomplete:,} of {states.count:,} rows lack a property; the column notes says why.")
    if failed == states.count:
        raise PropkgError("Every row failed; the column error says why.")
    if failed:
        warn(f"{failed:,} of {states.count:,} rows failed; the column error says why.")


@contextmanager
def _rereadable(file: Path) -> Iterator[Path]:
    """The file is read twice, so a pipe is first copied to disk."""
    from propkg.sheets.grid import MAX_TEXT_BYTES

    if str(file) != "-" and not file.is_fifo():
        yield file
        return
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "states")
        with sys.stdin.buffer if str(file) == "-" else file.open("rb") as pipe, copy.open("wb") as stream:
            while stream.tell() <= MAX_TEXT_BYTES and (block := pipe.read(1 << 20)):
                stream.write(block)
        yield copy


@contextmanager
def _destination(out: Path | None, overwrite: bool) -> Iterator[BinaryIO]:
    from propkg.catalog.files import atomic_stream

    if out is None:
        yield sys.stdout.buffer
        sys.stdout.flush()
        return
    with atomic_stream(out, overwrite=overwrite) as stream:
        yield stream
