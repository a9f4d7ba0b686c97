"""The tables of single calculations, beside the peers."""

from collections.abc import Iterable
from functools import cache

from benchmarks.contest import Outcome, Score, contest
from benchmarks.jobs import CUBIC_PEERS, DEFAULT_MODELS, JOBS, NAMED_CUBICS
from benchmarks.timing import markdown, three_digits


@cache
def _outcome(name: str) -> Outcome:
    return contest(JOBS[name])


def _cell(score: Score, *notes: str) -> str:
    shares = {"refused": score.refused, "wrong": score.wrong}
    notes += tuple(f"{three_digits(100 * share)} % {fault}" for fault, share in shares.items() if share)
    remark = "; ".join(filter(None, notes))
    return f"{three_digits(score.microseconds)} ({remark})" if remark else three_digits(score.microseconds)


def against_the_fastest(names: Iterable[str] = DEFAULT_MODELS) -> str:
    rows = []
    for name in names:
        outcome = _outcome(name)
        rival, own = outcome.rival, three_digits(outcome.microseconds)
        peer = f"{rival.library}, {rival.setting}" if rival.setting else rival.library
        rows.append([f"`{name}`", JOBS[name].label, own, peer, _cell(rival), f"{outcome.times_as_fast:.1f}"])
    return markdown(["job", "calculation", "propkg, us", "peer", "us", "times as fast"], rows)


def against_all() -> str:
    rows = []
    for name, job in NAMED_CUBICS.items():
        outcome = _outcome(name)
        scores = map(outcome.peers.get, CUBIC_PEERS)
        cells = [_cell(score, score.setting) if score else "" for score in scores]
        own, ratio = three_digits(outcome.microseconds), f"{outcome.times_as_fast:.1f}"
        rows.append([f"`{name}`", job.label, own, *cells, ratio])
    return markdown(["job", "calculation", "propkg, us", *CUBIC_PEERS, "times as fast"], rows)


def alone(names: Iterable[str]) -> str:
    rows = [[f"`{n}`", three_digits(contest(JOBS[n], with_peers=False).microseconds)] for n in names]
    return markdown(["job", "propkg, us"], rows)


def headline() -> str:
    two, five = (_outcome(name).times_as_fast for name in ("tp2", "tp5"))
    return (
        f"With the default models, a TP flash from Python with x and y read is {two:.1f} times as fast as "
        f"thermopack's plain cubic\nfor two compounds, and {five:.1f} times for five."
    )
