"""Fit what a mixture of unlike compounds adds to the correction g near its mean critical temperature.

There the pure fluids' correction alone leaves a mixture too dense around the critical packing.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from propkg.arrays import Array
from propkg.calibration.training.density.mixtures import System
from propkg.calibration.training.density.population import rounded
from propkg.catalog.manifests import Manifests
from propkg.properties.density.correction import MIXTURES, TERMS

# Three shapes among the terms of g: its peak in t times (1 - y) y^k, which vanishes at close packing.
_PEAKS = np.eye(TERMS)[3::4]
_SHAPES = _PEAKS[:3] - _PEAKS[1:4]
_SCATTER = 0.01
_WIDTH = 0.3


@dataclass(frozen=True)
class Response:
    """A system's deviations without the mixtures' terms, and their slopes in each shape."""

    system: System
    deviations: Array
    slopes: Array


def with_terms(terms: Array, manifests: Manifests) -> Manifests:
    return manifests.overlaid({"eos_volumes": {MIXTURES: {"terms": terms.tolist(), "source": ""}}})


def without_terms(manifests: Manifests) -> Manifests:
    return manifests.overlaid({"eos_volumes": {MIXTURES: {}}})


def responses(systems: Iterable[System], manifests: Manifests) -> list[Response]:
    found = []
    for system in (each.expanded_part() for each in systems):
        if len(system.data):
            plain = system.deviations(without_terms(manifests))
            shifted = np.array([system.deviations(with_terms(0.01 * each, manifests)) for each in _SHAPES])
            found.append(Response(system, plain, (shifted - plain).T / 0.01))
    return found


def fit_terms(found: Sequence[Response]) -> Array:
    """With a robust loss, in which no system counts as more than 60 rows."""
    deviations = np.concatenate([each.deviations for each in found])
    slopes = np.vstack([each.slopes for each in found])
    lengths = np.array([len(each.deviations) for each in found])
    shares, values = np.repeat(np.minimum(60 / lengths, 1), lengths), np.zeros(len(_SHAPES))
    for _ in range(10):
        weighted = slopes.T * shares / np.hypot(1, (deviations + slopes @ values) / _SCATTER) / _SCATTER**2
        values = -np.linalg.solve(weighted @ slopes + np.eye(len(values)) / _WIDTH**2, weighted @ deviations)
    return values @ _SHAPES


def mixtures_record(systems: Iterable[System], manifests: Manifests) -> dict[str, Any]:
    found = responses(systems, manifests)
    source = f"fitted to {len(found)} mixtures of the ThermoML archive and of CoolProp"
    return {MIXTURES: {"terms": rounded(fit_terms(found), 4), "source": source}}
