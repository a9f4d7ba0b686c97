"""A stream's report as text, to fit one screen."""

import re
import shutil
import textwrap
from collections.abc import Collection, Iterator, Sequence
from math import log10

from propkg.cli import digits
from propkg.cli.output import printable, say, tell
from propkg.cli.stream_report import Report
from propkg.results.tabular import offered_properties
from propkg.results.units import Units

WIDTH = 80
MAX_PAIRS_LISTED = 10
_MAX_PAIRS_ON_SCREEN = 3
_NAME_WIDTH = 32
_SOURCE_WIDTH = _NOTES_WIDTH = 300
_GAP = "  "
# An energy has no relative uncertainty, since its zero is a convention. It is shown to about this step.
_STEPS = {"J/mol": 10.0, "J/kg": 100.0, "J/(mol K)": 0.1, "J/(kg K)": 1.0}

Columns = dict[str, Report]


def print_report(
    report: Report, units: Units, given: Collection[str], sources: bool, *, in_two_units: bool
) -> None:
    """`given` names the specifications. `in_two_units` shows T and P in K and degC, and in MPa and bar."""
    report = _as_typed(report)
    columns = _columns(report)
    _paragraph(_headline(report, None if in_two_units else units, given))
    say()
    has_uncertainties = _print_table(list(columns), list(_rows(report["names"], columns, units)))
    say()
    extrapolated = any(
        not told["in_range"] for each in columns.values() for told in each["explanations"].values()
    )
    _paragraph(
        ("+/- is the uncertainty at 95 % confidence" if has_uncertainties else "--json has the uncertainties")
        + ("; * marks an extrapolation." if extrapolated else ".")
    )
    _paragraph(report["zero"])
    _print_unavailable(columns)
    if sources:
        _print_pairs(report["pairs"])
        _print_models(columns, dict(zip(report["compounds"], report["names"], strict=True)))
        return
    _print_pair_summary(report["pairs"])
    for note in report["notes"][:_MAX_PAIRS_ON_SCREEN]:
        _paragraph(note)
    if report["estimated"]:
        _paragraph(f"Estimated critical constants: {textwrap.shorten(', '.join(report['estimated']), 120)}.")
    say("--sources lists each model, with its range and its source.")


def print_warning(text: str) -> None:
    tell(_filled(f"Warning: {text}"))


def _as_typed(report: Report) -> Report:
    typed = dict(zip(report["compounds"], report["names"], strict=True))
    pairs = [pair | {"names": [typed.get(name, name) for name in pair["names"]]} for pair in report["pairs"]]
    return report | {"pairs": pairs, "estimated": [typed[name] for name in report["estimated"]]}


def _headline(report: Report, units: Units | None, given: Collection[str]) -> str:
    T, P = report["T"], report["P"]
    told = report["explanations"].get("equilibrium")

    def pressure(scale: float, offset: float = 0.0) -> str:
        value = (P - offset) / scale
        if "P" in given or not told:
            return f"{round(value, 9) + 0:.6g}" if offset else f"{value:.6g}"
        return digits.to_uncertainty(value, told["uncertainty"] * P / scale, fewest=3, most=5)

    labels = " + ".join(phase["label"] for phase in report["phases"])
    if units is None:
        temperature = f"{T:.2f} K ({digits.to_place(T - 273.15, -2)} degC)"
        return f"{labels} at T = {temperature} and P = {pressure(1e6)} MPa ({pressure(1e5)} bar)"
    of_T, of_P = units.of("T"), units.of("P")
    temperature = f"{digits.to_place(of_T.from_si(T), -2)} {of_T.label}"
    return f"{labels} at T = {temperature} and P = {pressure(of_P.scale, of_P.offset)} {of_P.label}"


def _columns(report: Report) -> Columns:
    """A phase that is alone takes in what is said of the whole stream."""
    phases = {phase["label"]: phase for phase in report["phases"]}
    if len(phases) > 1:
        return {"overall": report | {"x": report["z"], "x_mass": report["z_mass"]}} | phases
    ((label, phase),) = phases.items()
    merged = {part: report[part] | phase[part] for part in ("unavailable", "explanations")}
    return {label: report | phase | merged}


def _rows(compounds: Sequence[str], columns: Columns, units: Units) -> Iterator[list[str]]:
    """Each is a label, then a value and its uncertainty for each column."""
    offered = offered_properties()
    for per_mole, declared in offered.items():
        if not declared.get("listed", True) or declared.keys() & {"by_mass_of", "derivative_of"}:
            continue
        name = units.form_of(per_mole)
        unit, is_share = units.of(name), declared["unit"] == "mol/mol"
        label = offered[name]["label"] + (f", {unit.label}" if unit.label else "")
        if all(column.get(name) is None and name not in column["unavailable"] for column in columns.values()):
            continue
        if name in ("x", "x_mass") and len(compounds) > 1:
            yield [label, *[""] * 2 * len(columns)]
            for i, compound in enumerate(compounds):
                row = [_GAP + _shortened(printable(compound))]
                for title, column in columns.items():
                    is_given = title == "overall" or len(columns) == 1
                    row += [digits.share(unit.from_si(column[name][i]), 1 / unit.scale, 3 + is_given), ""]
                yield row
        elif name in ("fraction", "fraction_mass") and len(columns) > 1:
            shares = [column.get(name) for column in columns.values()]
            texts = [
                "" if each is None else digits.share(unit.from_si(each), 1 / unit.scale, 3) for each in shares
            ]
            yield [label, *(cell for text in texts for cell in (text, ""))]
        elif not is_share:
            yield [label, *(cell for title in columns for cell in _cells(per_mole, title, columns, units))]


def _shortened(name: str) -> str:
    return name if len(name) <= _NAME_WIDTH else f"{name[: _NAME_WIDTH - 13]}...{name[-10:]}"


def _cells(per_mole: str, title: str, columns: Columns, units: Units) -> tuple[str, str]:
    column, name = columns[title], units.form_of(per_mole)
    unit, declared = units.of(name), offered_properties()[name]
    if column.get(name) is None:
        return "n/a" if name in column["unavailable"] else "", ""
    value = unit.from_si(column[name])
    if declared.get("from_reference"):
        return digits.to_place(value, round(log10(_STEPS[declared["unit"]] / unit.scale))), ""
    if told := column["explanations"].get(per_mole):
        mark = "" if told["in_range"] else "*"
        return digits.to_uncertainty(value, abs(value) * told["uncertainty"]), digits.plus_minus(
            told["uncertainty"]
        ) + mark
    filled = [other for other, each in columns.items() if each.get("fraction")]
    if title == "overall" and len(filled) == 1:  # a bubble or dew point
        return _cells(per_mole, filled[0], columns, units)[0], ""
    return digits.to_digits(value, 4 if name == "molar_mass" else 3), ""


def _print_table(titles: list[str], rows: list[list[str]]) -> bool:
    """Whether it has the uncertainties, which give way if the screen is too narrow."""
    header = ["", *(cell for title in titles for cell in (title, "+/-"))]
    label, *others = (list(column) for column in zip(header, *rows, strict=True))
    groups = [
        others[i : i + 2] if any(others[i + 1][1:]) else others[i : i + 1] for i in range(0, len(others), 2)
    ]
    room = max(shutil.get_terminal_size((WIDTH, 0)).columns, WIDTH)
    lines = _lines(label, groups)
    if fits := len(lines[0]) <= room:
        blocks = [lines]
    else:
        starred = [
            [[value + ("*" if "*" in mark else "") for value, mark in zip(group[0], group[-1], strict=True)]]
            for group in groups
        ]
        count = next((n for n in range(len(groups), 1, -1) if len(_lines(label, starred[:n])[0]) <= room), 1)
        blocks = [_lines(label, starred[i : i + count]) for i in range(0, len(groups), count)]
    for title, *body in blocks:
        say("\n".join(line.rstrip() for line in (title, "-" * len(title), *body)))
    return fits


def _lines(label: list[str], groups: list[list[list[str]]]) -> list[str]:
    """Each group is a column of values, and perhaps that of their uncertainties."""
    lines = [text.ljust(max(map(len, label))) for text in label]
    for group in groups:
        for gap, cells in zip((_GAP, " "), group, strict=False):
            lines = [
                line + gap + cell.rjust(max(map(len, cells))) for line, cell in zip(lines, cells, strict=True)
            ]
    return lines


def _label(name: str) -> str:
    return "phase equilibrium" if name == "equilibrium" else offered_properties()[name]["label"]


def _paragraph(text: str, indent: int = 0) -> None:
    say(_filled(text, indent))


def _filled(text: str, indent: int = 0) -> str:
    margin = " " * indent
    return textwrap.fill(
        text.replace(" %", "\N{NO-BREAK SPACE}%"),
        WIDTH,
        initial_indent=margin,
        subsequent_indent=margin + _GAP,
        break_on_hyphens=False,
        break_long_words=False,
    ).replace("\N{NO-BREAK SPACE}", " ")


def _print_unavailable(columns: Columns) -> None:
    by_reason: dict[str, dict[str, None]] = {}
    for column in columns.values():
        for name, reason in column["unavailable"].items():
            if "by_mass_of" not in offered_properties()[name]:
                by_reason.setdefault(reason, {})[_label(name)] = None
    for reason, labels in by_reason.items():
        _paragraph(f"Not available: {', '.join(labels)}. {reason}")


def _pair_line(pair: Report) -> str:
    uncertainty = digits.to_digits(100 * pair["uncertainty"], 2)
    return f"{' + '.join(pair['names'])}: {pair['origin']}; bubble pressure +/- {uncertainty} %"


def _print_pair_summary(pairs: Sequence[Report]) -> None:
    """The least certain pairs, with what is known against them."""
    worst_first = sorted(pairs, key=lambda pair: -pair["uncertainty"])
    for pair in worst_first[:_MAX_PAIRS_ON_SCREEN]:
        _paragraph(_pair_line(pair) + ".")
    if len(pairs) == 1:
        if pairs[0]["origin"] == "fitted":  # so that users see whether their own fit applies
            say(_GAP + textwrap.shorten(pairs[0]["source"], WIDTH - len(_GAP), placeholder=" ..."))
        if pairs[0]["notes"]:
            _paragraph(textwrap.shorten(" ".join(pairs[0]["notes"]), _NOTES_WIDTH, placeholder=" ..."), 2)
    if others := [pair["origin"] for pair in worst_first[_MAX_PAIRS_ON_SCREEN:]]:
        counts = " and ".join(f"{others.count(origin)} {origin}" for origin in dict.fromkeys(others))
        say(f"Other pairs: {counts}.")


def _print_pairs(pairs: Sequence[Report]) -> None:
    listed = [pair for pair in pairs if pair["origin"] == "fitted" or len(pairs) <= MAX_PAIRS_LISTED]
    if pairs:
        say("\nPairs")
    for pair in listed:
        _paragraph(_pair_line(pair), 2)
        _print_details(pair["source"], pair["notes"])
    if others := [pair["origin"] for pair in pairs if pair not in listed]:
        _paragraph(f"{len(others)} other pairs: {' or '.join(dict.fromkeys(others))}; --json lists them", 2)


def _print_models(columns: Columns, typed: dict[str, str]) -> None:
    say("\nModels")
    uses: dict[tuple[str, str, str, str, tuple[str, ...]], list[str]] = {}
    for label, column in columns.items():
        for name, told in column["explanations"].items():
            if name != "equilibrium" and "column" not in offered_properties()[name]:
                continue  # it follows from the others
            # The pairs have told their own part.
            notes = tuple(
                note for note in told["notes"] if name != "equilibrium" or " + " not in note.split(": ")[0]
            )
            source = re.sub(r"(?:^|(?<=; ))[^:;]+(?=: )", lambda of: typed.get(of[0], of[0]), told["source"])
            uses.setdefault((name, told["model"], told["valid_range"], source, notes), []).append(label)
    order = ["equilibrium", *offered_properties()]
    for (name, model, valid_range, source, notes), labels in sorted(
        uses.items(), key=lambda use: order.index(use[0][0])
    ):
        whose = "" if labels == ["overall"] or len(columns) == 1 else f" ({', '.join(labels)})"
        where = f"; range: {valid_range}" if valid_range else ""
        _paragraph(f"{_label(name)}{whose}: {model}{where}", 2)
        _print_details(source, notes)


def _print_details(source: str, notes: Sequence[str]) -> None:
    _paragraph("Source: " + textwrap.shorten(source, _SOURCE_WIDTH, placeholder=" ... (all in --json)"), 4)
    for note in notes:
        _paragraph(f"Note: {note}", 4)
