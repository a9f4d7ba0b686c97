"""Run every kind of flash on a case's states, and audit the answers."""

import warnings
from dataclasses import dataclass

import numpy as np

import propkg
from benchmarks.sweep.audit import Answers, faults, misses_vapor
from benchmarks.sweep.states import Array, States


@dataclass(frozen=True)
class Outcome:
    kind: str
    rows: Array
    """Which of the states were tried."""
    verdicts: Array
    """For each, what was wrong; empty if nothing."""


def sweep(package: propkg.Package, states: States) -> list[Outcome]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", propkg.ExtrapolationWarning)
        start = package.flash(states.z, T=states.T, P=states.P)
        every = np.arange(len(states.T))
        outcomes = [Outcome("TP", every, faults(package, Answers.of(states.z, start)))]
        solved = every[start.ok]
        split = solved[(start.vapor.present & (_count_phases(start) > 1))[solved]]
        trips = [("P", "H", solved), ("P", "S", solved), ("T", "S", solved[::4]), ("T", "H", solved[::8])]
        trips += [("T", "vapor_fraction", split[::2]), ("P", "vapor_fraction", split[1::2])]
        trips += [(name, "molar_volume", solved[offset::16]) for offset, name in enumerate("TPHS")]
        trips += [("U", "molar_volume", solved[::4]), ("P", "U", solved[1::4])]
        outcomes += [
            _round_trip(package, states.z[rows], start[rows], *names, rows) for *names, rows in trips
        ]
        outcomes += [
            _saturation(package, states, fixed, every[offset::40]) for offset, fixed in enumerate("TP")
        ]
        if not package.options.solids:
            outcomes += _one_liquid(package, states.z, start, solved[start.liquid2.present[solved]][::3])
    return outcomes


def _one_liquid(package: propkg.Package, z: Array, start: propkg.Equilibria, rows: Array) -> list[Outcome]:
    """States with a second liquid, as a host without a place for it asks for them."""
    if not len(rows):
        return []
    found = package.flash(z[rows], T=start.T[rows], P=start.P[rows], max_liquids=1)
    again = package.flash(z[rows], P=found.P, H=found.H, max_liquids=1)
    verdicts, of_again = (faults(package, Answers.of(z[rows], each), search=False) for each in (found, again))
    verdicts[misses_vapor(package, Answers.of(z[rows], found), start[rows])] = "missed vapour"
    of_again[np.abs(again.H - found.H) > 1e-7 * 8.314 * found.T] = "another state"
    verdicts[found.liquid2.present] = of_again[again.liquid2.present] = "second liquid"
    return [Outcome("TP with one liquid", rows, verdicts), Outcome("PH with one liquid", rows, of_again)]


def _round_trip(
    package: propkg.Package, z: Array, start: propkg.Equilibria, fixed: str, other: str, rows: Array
) -> Outcome:
    """A state with these two values exists. With P given, and H, S or U, it is the only one."""
    found = package.flash(z, **{fixed: getattr(start, fixed), other: getattr(start, other)})
    # Where heating boils a liquid and leaves a solid, the work of expansion can exceed the heat, and U falls.
    unique = fixed == "P" and other in (("H", "S") if package.options.solids else ("H", "S", "U"))
    # The same phases at the same T and P have been searched already.
    same = (np.abs(found.T / start.T - 1) < 1e-9) & (np.abs(found.P / start.P - 1) < 1e-9)
    same &= _count_phases(found) == _count_phases(start)
    verdicts = faults(package, Answers.of(z, found), search=~same)
    missed = np.zeros(len(rows), dtype=bool)
    for name in (fixed, other):
        given = getattr(start, name)
        scale = {"H": 8.314 * start.T, "U": 8.314 * start.T, "S": 8.314, "vapor_fraction": 1.0}.get(
            name, given
        )
        missed |= np.abs(getattr(found, name) - given) > 1e-7 * scale
    if unique:
        missed |= np.abs(found.T - start.T) > 1e-5
    verdicts[(verdicts == "") & missed] = "another state"
    kind = fixed + {"vapor_fraction": " and vapour fraction", "molar_volume": "V"}.get(other, other)
    return Outcome(kind, rows, verdicts)


def _count_phases(found: propkg.Equilibria) -> Array:
    return np.sum([phase.present for phase in found.phases], axis=0)


def _saturation(package: propkg.Package, states: States, fixed: str, rows: Array) -> Outcome:
    """Bubble and dew points where there may be none. A refusal stands only if a scan finds none either."""
    z, given, share = states.z[rows], getattr(states, fixed)[rows], np.arange(len(rows)) % 2.0
    found = package.flash(z, vapor_fraction=share, **{fixed: given})
    verdicts = faults(package, Answers.of(z, found))
    for row, error in found.errors.items():
        if isinstance(error, propkg.NoSuchStateError):
            exists = _crosses_boundary(package, z[row], fixed, given[row], share[row])
            verdicts[row] = "refused a state that exists" if exists else ""
    return Outcome(f"bubble or dew point at {fixed}", rows, verdicts)


def _crosses_boundary(package: propkg.Package, z: Array, fixed: str, given: float, share: float) -> bool:
    free, grid = ("P", np.geomspace(1e2, 3e8, 300)) if fixed == "T" else ("T", np.geomspace(150, 1000, 300))
    found = package.flash(z, **{fixed: given, free: grid})
    outside = found.vapor_fraction == share
    # The scan goes far below a case's range, to where five liquids are refused.
    for step in np.flatnonzero((outside[:-1] != outside[1:]) & found.ok[:-1] & found.ok[1:]):
        near, far = grid[[step, step + 1] if outside[step] else [step + 1, step]]
        for _ in range(30):
            middle = (near + far) / 2
            if package.flash(z, **{fixed: given, free: middle}).vapor_fraction == share:
                near = middle
            else:
                far = middle
        # Where a small phase only changes its label, none appears: that is no bubble or dew point.
        before, beyond = (package.flash(z, **{fixed: given, free: value}) for value in (near, far))
        if abs(beyond.vapor_fraction - share) < 1e-3 and len(beyond.phases) != len(before.phases):
            # A liquid that compression splits has no bubble point from there on, unless asked as retrograde.
            if fixed == "T" and share == 0 and far > near:
                return not package.bubble_point([z], T=given, retrograde=True).ok[0]
            return True
    return False
