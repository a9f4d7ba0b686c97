"""The columns of results for a chunk of states."""

import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from propkg.arrays import Array
from propkg.calculation.records import SOLID_LABELS
from propkg.cli.tables.formats import Csv, Json
from propkg.cli.tables.states import FURTHER_SPECIFICATIONS, Chunk, States
from propkg.eos.solid.melting import meltings_of
from propkg.errors import BadInputError, ManifestError, PropkgError
from propkg.package import Package
from propkg.results.tabular import is_of_solids, offered_properties
from propkg.results.units import Shown, Units

FRACTION_AGREEMENT = 0.05
"""How far a vapour fraction that the sheet states may be from the calculated one, without a note."""
BOILING_AGREEMENT = 1.0
"""How far, in K, rounding may put a row's T from the boiling point at its P."""
_ALWAYS = ("T", "P", "vapor_fraction", "fraction", "x")
_DISAGREES = "The sheet has a vapour fraction of"
_OF_FRACTIONS = {"mol/mol": "", "kg/kg": "mass", "mol%": "mol_percent"}


class Column(NamedTuple):
    phase: str | None
    """None for the whole stream."""
    name: str
    """The attribute of the result."""
    headers: list[str]
    unit: Shown


class Done(NamedTuple):
    text: str
    rows: int
    failed: int
    incomplete: int
    warnings: list[str]


class Calculation:
    """Turns a `Chunk` into its rows of text. It pickles, and so runs on a cluster's workers too."""

    def __init__(
        self,
        package: Package,
        states: States,
        at: str | None,
        properties: Sequence[str] | None,
        format: type[Csv] | type[Json],
        units: Units | None = None,
        typed_names: bool = False,
    ) -> None:
        """Without `units`, columns are in SI."""
        self._package, self._at, self._basis = package, at, states.basis
        blends = [each for each in package.ingredients if each.is_blend]
        self.names = names = package.mixture.labels(typed_names or units is not None)
        shown = units or Units()
        chosen = _chosen(properties or _usual_properties(), shown)
        offered = offered_properties()

        def column(phase: str | None, name: str) -> Column:
            form = shown.form_of(name)
            unit, stem = shown.of(form), form if name == "molar_mass" else form.removesuffix("_mass")
            stems = [f"{stem}_{compound}" for compound in names] if "shape" in offered[name] else [stem]
            suffix = re.sub(r"\W+", "_", unit.label).strip("_")
            if offered[form]["unit"] in _OF_FRACTIONS:
                suffix = _OF_FRACTIONS.get(unit.label, "mass_percent")
            return Column(
                phase, form, ["_".join(filter(None, (phase, each, suffix))) for each in stems], unit
            )

        of_phase = [name for name in chosen if offered[name]["of"] != "equilibrium"]
        feed = column(None, "x")
        ending = feed.headers[0].removeprefix(f"x_{names[0]}")
        self._blends = [place for place, each in enumerate(package.ingredients) if each.is_blend]
        in_feed = [*(each.name for each in blends), *names]
        self._columns = [
            column(None, "T"),
            column(None, "P"),
            feed._replace(headers=[f"z_{name}{ending}" for name in in_feed]),
        ]
        of_solid = [name for name in of_phase if is_of_solids(name)]
        if at in ("liquid", "vapor", "solid"):
            self._columns += [column(at, name) for name in (of_solid if at == "solid" else of_phase)]
            if at == "liquid" and "surface_tension" in chosen:
                self._columns.append(column(None, "surface_tension"))
        else:
            overall = [name for name in chosen if offered[name]["of"] != "phase"]
            overall += [
                name
                for name in states.specified
                if name in FURTHER_SPECIFICATIONS and shown.form_of(name) not in overall
            ]
            self._columns += [column(None, name) for name in ("vapor_fraction", *overall)]
            for phase in ("vapor", "liquid", "liquid2")[: 2 if at else len(names) + 1]:
                own = ["x", *of_phase] if phase == "vapor" else ["fraction", "x", *of_phase]
                self._columns += [column(phase, name) for name in own]
            meltings = package.mixture.prepared(meltings_of) if package.options.solids else []
            for phase in SOLID_LABELS[: sum(melting.is_known for melting in meltings if melting)]:
                self._columns += [column(phase, name) for name in ("fraction", "x", *of_solid)]
        headers = [header for each in self._columns for header in each.headers] + ["phases", "error", "notes"]
        self.has_energies = any(offered[each.name].get("from_reference") for each in self._columns)
        self._reference = [name] if (name := package.options.reference_state) and self.has_energies else []
        headers += ["reference_state"] * len(self._reference)
        labels: list[str] = []
        for label in states.label_headers:
            while label in headers or label in labels:
                label = f"input_{label}"
            labels.append(label)
        self.format = format([*labels, *headers])

    def __call__(self, chunk: Chunk) -> Done:
        chunk, count = self._with_boiling_settled(chunk), len(chunk.z)
        numbers = np.full((count, sum(len(column.headers) for column in self._columns)), np.nan)
        phases = np.full(count, "", dtype=object)
        errors: dict[int, str] = {}
        notes: dict[int, dict[str, None]] = {}
        disagreeing = 0
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            for rows, part in _by_specifications(chunk, 1 if self._at in ("bubble", "dew") else 2):
                states, own = self._solve(part), dict[int, dict[str, None]]()
                numbers[rows] = np.column_stack(
                    [column.unit.from_si(self._values(column, part, states, own)) for column in self._columns]
                )
                notes |= {int(rows[row]): texts for row, texts in own.items()}
                errors |= {int(rows[row]): str(error) for row, error in states.errors.items()}
                for phase in getattr(states, "phases", [states]):
                    phases[rows[phase.present]] += f"+{phase.label}"
                for row, text in self._disagreements(part, states):
                    notes.setdefault(int(rows[row]), {})[text] = None
                    disagreeing += 1
        errors |= chunk.faults
        texts = [
            [label[1:] for label in phases],
            [errors.get(row, "") for row in range(count)],
            [" ".join(notes[row]) if row in notes and row not in errors else "" for row in range(count)],
            *([name] * count for name in self._reference),
        ]
        numbers[np.isinf(numbers)] = np.nan
        cautions = [str(warning.message) for warning in caught]
        if disagreeing:
            cautions.append(
                "The sheet's vapour fraction is not the calculated one in every row; see the column notes."
            )
        incomplete = sum(
            any(not text.startswith(_DISAGREES) for text in notes[row]) for row in notes.keys() - errors
        )
        return Done(self.format.rows(chunk.labels, numbers, texts), count, len(errors), incomplete, cautions)

    def _with_boiling_settled(self, chunk: Chunk) -> Chunk:
        """T and P do not say how much of one fluid has boiled, so there a spare column takes T's place."""
        if not chunk.spare or not chunk.specifications.keys() >= {"T", "P"}:
            return chunk
        given = {name: values.copy() for name, values in chunk.specifications.items()}
        spare = {name: values.copy() for name, values in chunk.spare.items()}
        is_one_fluid = chunk.amounts.max(axis=1) == 1
        for name in reversed(spare):  # the vapour fraction first, since it has no reference state
            rows = np.flatnonzero(is_one_fluid & np.isfinite(given["T"] + given["P"] + spare[name]))
            if not rows.size:
                continue
            trial = {"P": given["P"][rows], name: spare[name][rows]}
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                states = self._solve(Chunk([], trial, chunk.amounts[rows], chunk.z[rows], {}, {}))
            superheat, fraction = given["T"][rows] - np.asarray(states.T), np.asarray(states.vapor_fraction)
            is_open = (fraction > 0) & (fraction < 1)
            if name == "vapor_fraction":
                is_open |= np.where(fraction == 1, superheat <= 0, superheat >= 0)
            rows = rows[is_open & (np.abs(superheat) < BOILING_AGREEMENT)]
            given[name][rows] = spare[name][rows]
            given["T"][rows] = spare[name][rows] = np.nan
        return replace(chunk, specifications=given, spare=spare)

    def _solve(self, chunk: Chunk) -> Any:
        given: dict[str, Any] = chunk.specifications
        z = chunk.z.copy()
        z[list(chunk.faults)] = np.nan
        if self._at in ("bubble", "dew"):
            return getattr(self._package, f"{self._at}_point")(z, **given)
        if self._at:
            return self._package.phase(given["T"], given["P"], z, self._at)
        # basis="mass" concerns the vapour fraction alone.
        return self._package.flash(z, **given, basis=self._basis if "vapor_fraction" in given else "mole")

    def _disagreements(self, chunk: Chunk, states: Any) -> Iterator[tuple[int, str]]:
        if (stated := chunk.spare.get("vapor_fraction")) is not None:
            found = np.asarray(states.vapor_fraction_mass if self._basis == "mass" else states.vapor_fraction)
            for row in np.flatnonzero(
                (np.abs(found - stated) > FRACTION_AGREEMENT) & (np.abs(stated - 0.5) <= 0.5)
            ):
                fixed_by = " and ".join(chunk.specifications)
                yield int(row), f"{_DISAGREES} {stated[row]:.3g}, and {fixed_by} give {found[row]:.3g}."

    def _feed(self, chunk: Chunk, by_mass: bool) -> Array:
        """Each blend's share, then each compound's."""
        package, shares = self._package, np.column_stack([chunk.amounts[:, self._blends], chunk.z])
        if not by_mass:
            return shares
        masses = [compound.molar_mass for compound in package.compounds]
        of_blends = [package.ingredients[place].molar_mass for place in self._blends]
        return shares * [*of_blends, *masses] / (chunk.z @ masses)[:, None]

    def _values(self, column: Column, chunk: Chunk, states: Any, notes: dict[int, dict[str, None]]) -> Any:
        """A property that fails leaves its cells empty, and its reason in the row's notes."""
        if column.phase is None and column.name in ("x", "x_mass"):
            return self._feed(chunk, column.name == "x_mass")
        is_flash = hasattr(states, "phases")
        owner = states.labelled(column.phase) if column.phase and is_flash else states
        present = owner.present if column.phase else np.isfinite(states.T)
        values = np.full((len(present), len(column.headers)), np.nan)
        try:
            if column.name == "surface_tension" and not is_flash:
                values = self._package.surface_tension(states.T, states.x)
            elif present.any() or column.name in ("fraction", "fraction_mass"):
                values = getattr(owner, column.name)
            failures = getattr(values, "errors", {})
        except ManifestError:
            raise
        except PropkgError as error:
            failures = dict.fromkeys(np.flatnonzero(present).tolist(), error)
        for row, failure in failures.items():
            notes.setdefault(row, {})[str(failure)] = None
        if column.phase is None and column.name in chunk.specifications:
            return np.where(present, np.ravel(values), chunk.specifications[column.name])
        return np.asarray(values)


def _by_specifications(chunk: Chunk, needed: int) -> Iterator[tuple[NDArray[np.intp], Chunk]]:
    """The rows that the same specifications fix, and their chunk. One with too few goes by the first."""
    names = list(chunk.specifications)
    lacking = np.isnan(np.column_stack(list(chunk.specifications.values())))
    lacking[(~lacking).sum(axis=1) < needed] = np.arange(len(names)) >= needed
    patterns = lacking @ (1 << np.arange(len(names)))
    for pattern in np.unique(patterns):
        rows = np.flatnonzero(patterns == pattern)
        given = {
            name: chunk.specifications[name][rows] for n, name in enumerate(names) if not lacking[rows[0], n]
        }
        faults = {place: chunk.faults[row] for place, row in enumerate(rows.tolist()) if row in chunk.faults}
        spare = {name: values[rows] for name, values in chunk.spare.items()}
        yield rows, Chunk([], given, chunk.amounts[rows], chunk.z[rows], faults, spare)


def _usual_properties() -> list[str]:
    columns = {p["column"]: name for name, p in offered_properties().items() if "column" in p}
    return [columns[place] for place in sorted(columns)]


def _chosen(properties: Sequence[str], units: Units) -> list[str]:
    offered = {
        name.casefold(): name for name, p in offered_properties().items() if p.get("shape") != "matrix"
    }
    chosen = []
    for name in (part.strip() for text in properties for part in text.split(",")):
        if (key := name.casefold().replace("-", "_")) not in offered:
            raise BadInputError(
                f"A table has no property '{name}'; choose from {', '.join(offered.values())}."
            )
        chosen.append(offered[key])
    forms = dict.fromkeys(map(units.form_of, chosen))
    return [form for form in forms if form not in map(units.form_of, _ALWAYS)]
