"""Run the sweep: `python build.py sweep --help` lists its options."""

import argparse
import sys
import time
import warnings
from collections import Counter
from pathlib import Path

import numpy as np

import propkg
from benchmarks.pages import publish
from benchmarks.sweep.flashes import sweep
from benchmarks.sweep.states import CASES, WITH_SOLIDS, Array, Case, draw_hard_states, draw_states
from benchmarks.timing import markdown

EVERY_CASE = CASES + WITH_SOLIDS


def tally(verdicts: Array) -> str:
    return (
        ", ".join(f"{count} {fault}" for fault, count in Counter(verdicts[verdicts != ""]).most_common())
        or "0"
    )


def own_sweep(
    cases: list[Case], count: int, seed: int, eos: str | None, hard: bool, docs: Path | None
) -> bool:
    draw = draw_hard_states if hard else draw_states
    rows, totals = [], np.zeros(3, dtype=int)
    for case in cases:
        began = time.process_time()
        package = propkg.Package(case.compounds, eos=eos, solids=case.solids, threads=1)
        states = draw(case, package, round(count * case.share / sum(c.share for c in CASES)) + 1, seed)
        outcomes = sweep(package, states)
        verdicts = np.concatenate([outcome.verdicts for outcome in outcomes])
        for outcome in outcomes:
            for row, verdict in zip(outcome.rows, outcome.verdicts, strict=True):
                if verdict:
                    state = states.z[row].tolist(), float(states.T[row]), float(states.P[row])
                    print(f"{case.name}, {outcome.kind}, {verdict}: z, T, P = {state}", file=sys.stderr)
        print(f"seed {seed}, {case.name}: {time.process_time() - began:.0f} s", file=sys.stderr)
        rows.append([case.name, f"{len(states.T):,}", f"{len(verdicts):,}", tally(verdicts)])
        totals += len(states.T), len(verdicts), np.count_nonzero(verdicts != "")
    rows.append(["all", *(f"{total:,}" for total in totals)])
    publish("sweep", markdown(["mixture", "states", "flashes", "faults"], rows), docs)
    return not totals[2]


def beside_peers(cases: list[Case], count: int, seed: int, docs: Path | None) -> None:
    from benchmarks.sweep.peers import compare
    from benchmarks.sweep.picture import draw_map

    cases = [case for case in cases if not case.solids]
    compared = {case.name: compare(case, count, seed) for case in cases if 1 < len(case.compounds) <= 12}
    rows = []
    for name, (usual, split) in compared.items():
        apart = ", ".join(str(np.count_nonzero(found != "")) for found in split.by_library.values())
        tallies = map(tally, usual.by_library.values())
        rows.append([name, str(len(usual.states.T)), *tallies, f"{len(split.states.T)} ({apart})"])
    header = ["mixture", "states with one liquid at most", "propkg's faults", "thermopack's", "CoolProp's"]
    publish("sweep-peers", markdown([*header, "states with more (each one's faults)"], rows), docs)
    if docs:
        draw_map(docs / "plots" / "flash-map.png", {n: c.vapor_liquid for n, c in compared.items()})


def cases_named(text: str) -> list[Case]:
    """The mixture of exactly this name, or else all that have it in theirs."""
    found = [case for case in EVERY_CASE if text == case.name] or [
        case for case in EVERY_CASE if text in case.name
    ]
    if not found:
        raise argparse.ArgumentTypeError(
            f"{text!r} is in none of: {', '.join(case.name for case in EVERY_CASE)}"
        )
    return found


parser = argparse.ArgumentParser(prog="python build.py sweep")
parser.add_argument(
    "--states", type=int, default=100_000, help="over the mixtures without solids; 0 for none"
)
parser.add_argument("--peer-states", type=int, default=300, help="per mixture, beside the peers; 0 for none")
parser.add_argument("--seed", type=int, nargs="+", default=[0], help="one sweep for each")
parser.add_argument("--eos", help="in place of the default equation of state")
parser.add_argument("--hard", action="store_true", help="draw all states where rounding counts most")
part = parser.add_mutually_exclusive_group()
part.add_argument(
    "--only",
    type=cases_named,
    nargs="+",
    default=[EVERY_CASE],
    metavar="NAME",
    help="these mixtures, such as squalane or 30, with the states that they have in a whole sweep",
)
part.add_argument("--docs", type=Path, help="write the tables and the map into this folder too")
given = parser.parse_args()
chosen = [case for case in EVERY_CASE if any(case in named for named in given.only)]
warnings.simplefilter("ignore", propkg.ExtrapolationWarning)
clean = True
for seed in given.seed:
    if given.states:
        clean &= own_sweep(chosen, given.states, seed, given.eos, given.hard, given.docs)
    if given.peer_states:
        beside_peers(chosen, given.peer_states, seed, given.docs)
sys.exit(not clean)
