"""Find the laboratories that disagree with the others."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from propkg.calibration.training.pairs.solvents import Solvent
from propkg.calibration.training.pairs.systems import System
from propkg.eos.cubic.parameters import flattened
from propkg.eos.pair import Pair
from propkg.fitting.pairs.points import BUBBLES, Points
from propkg.fitting.pairs.regression import Prior, distances, misfit, regress

DISAGREEMENT = 0.1
"""In ln P: a paper whose median lies this far from the fit disagrees with it."""
_ABSURD = 1.5, 2.0  # in ln P, and in the prediction's uncertainty: their sum is a slip of unit or compound
_CONFLICT = 35.0  # the least fall in cost that makes a disagreement more than a matter of extrapolation
_CLEAR_LEAD = 15.0  # in cost, by which one of two papers must be the less plausible


def offsets(solvent: Solvent | System, values: Sequence[float]) -> dict[str, float]:
    """The median ln(measured / calculated pressure) of each paper's bubble points."""
    points = solvent.points.of_kinds(*BUBBLES)
    distance = distances(solvent.mixture, points, values)
    return {
        str(paper): -float(np.median(distance[points.paper == paper])) for paper in np.unique(points.paper)
    }


def credible_points(system: System, predicted: Pair) -> Points:
    """Without the papers whose pressures are so far from the prediction that they must be slips."""
    limit = _ABSURD[0] + _ABSURD[1] * predicted.uncertainty
    apart = offsets(system, flattened(predicted.interaction))
    absurd = [paper for paper, offset in apart.items() if abs(offset) > limit]
    return system.points[~np.isin(system.points.paper, [*absurd, ""])] if absurd else system.points


def disagreements(
    system: Solvent | System, values: Sequence[float], dropped: Sequence[str] = ()
) -> Iterator[str]:
    """A note on each paper that the fit does not follow."""
    apart = offsets(system, values)
    for paper, offset in apart.items():
        if paper in dropped or abs(offset) > DISAGREEMENT:
            side = "below" if offset > 0 else "above"
            gap = f"this fit's pressures lie {abs(math.expm1(-offset)):.0%} {side}"
            fate = "was left out for the concordant ones" if paper in dropped else "counts little"
            if len(apart) > 1:
                yield f"Laboratories disagree: {gap} those of {paper}, which {fate}."
            else:
                yield f"The measurements are doubtful, or beyond the model: {gap} theirs."


def without(solvent: Solvent, papers: Sequence[str]) -> Solvent:
    return replace(solvent, points=solvent.points[~np.isin(solvent.points.paper, list(papers))])


def discordant(solvent: Solvent, prior: Prior, distrusted: frozenset[str] = frozenset()) -> list[str]:
    """The papers to leave out: one at a time, that whose going most lowers the cost of the rest.

    Between two papers the prior decides if it clearly can, or else that one of them is distrusted.
    """
    dropped: list[str] = []
    while True:
        kept = without(solvent, dropped)
        whole = regress(kept.mixture, kept.points, prior)
        apart = offsets(kept, whole.values.tolist())
        if len(apart) < 2:
            return dropped
        conflicts = {}
        for paper in (p for p, offset in apart.items() if len(apart) < 5 or abs(offset) > 0.6 * DISAGREEMENT):
            rest = regress(kept.mixture, without(kept, [paper]).points, prior)
            if abs(offsets(kept, rest.values.tolist())[paper]) > 1.2 * DISAGREEMENT:
                own = kept.points[kept.points.paper == paper]
                alone = distances(kept.mixture, own, regress(kept.mixture, own, prior).values)
                conflicts[paper] = whole.cost - rest.cost - misfit(own, alone)
        ranked = sorted(conflicts, key=lambda paper: (paper not in distrusted, -conflicts[paper]))
        if not ranked or conflicts[ranked[0]] < _CONFLICT:
            return dropped
        is_tied = len(apart) == len(ranked) == 2 and conflicts[ranked[0]] - conflicts[ranked[1]] < _CLEAR_LEAD
        if is_tied and ranked[0] not in distrusted:
            return dropped
        dropped.append(ranked[0])


def screen(solvents: Sequence[Solvent], prior_of: Callable[[Solvent], Prior]) -> dict[str, list[str]]:
    """The discordant papers of each solvent. One that is outvoted on most of its pairs is distrusted."""
    papers = {s.compound.key: set(s.points.of_kinds(*BUBBLES).paper) for s in solvents}
    dropped = {
        s.compound.key: discordant(s, prior_of(s)) for s in solvents if len(papers[s.compound.key]) > 2
    }
    judged = Counter(paper for key in dropped for paper in papers[key])
    outvoted = Counter(paper for lost in dropped.values() for paper in lost)
    distrusted = frozenset(paper for paper, times in outvoted.items() if 2 * times > max(judged[paper], 2))
    for solvent in solvents:
        if len(papers[solvent.compound.key]) == 2:
            dropped[solvent.compound.key] = discordant(solvent, prior_of(solvent), distrusted)
    return dropped
