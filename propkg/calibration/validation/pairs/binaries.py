"""Bubble pressures, liquid splits and heats of mixing of two compounds."""

from collections.abc import Iterator, Mapping

import numpy as np
from scipy.special import expit, logit

from propkg.arrays import Array
from propkg.calibration.training.pairs.systems import System
from propkg.calibration.validation.figure import Figure
from propkg.calibration.validation.pairs.rows import bubble_errors, figure_of, heat_errors, liquids_of
from propkg.fitting.pairs.points import BUBBLES, HIGH_PRESSURE, Points
from propkg.kernels.codes import LIQUID
from propkg.package import Package

Compared = dict[str, dict[str, Array]]
"""The columns of each of "bubble", "splits" and "heats" that a system has rows of."""
_CASES = {
    "two liquids": ("liquids",),
    "water + a liquid": ("aqueous",),
    "a gas in a liquid": ("gas-in-liquid", "gas-in-water"),
    "a refrigerant in a solvent": ("refrigerant-solvent",),
    "a refrigerant in an oil": ("refrigerant-oil",),
    "gases and refrigerant blends": ("light-gases", "refrigerant-blend"),
}
_FEEDS = np.array([0.1, 0.3, 0.5, 0.7, 0.9])
_STEPS = np.array([-1.2, -0.4, 0.4, 1.2])  # further feeds lie this far from the measured liquid, in its logit


def states_of(points: Points) -> tuple[Array, Array, Array]:
    T, P, x1 = points.lines[:, :3].T
    return T, P, np.column_stack([x1, 1 - x1])


def heats_of(system: System) -> Points:
    """Those of liquids."""
    heats = system.points.of_kinds("heat")
    return heats[heats.lines[:, 6] == LIQUID]


def compared(system: System, package: Package) -> Compared:
    found = {}
    if len(points := system.points.of_kinds(*BUBBLES)):
        found["bubble"] = bubble_errors(package, *states_of(points)) | {"P": points.lines[:, 1]}
    if len(points := system.points.of_kinds("saturated")):
        T, P, x = states_of(points)
        near = expit(logit(x[:, :1]) + _STEPS)
        feeds = np.hstack([near, np.broadcast_to(_FEEDS, (len(T), len(_FEEDS)))])
        feeds = np.stack([feeds, 1 - feeds], axis=-1)
        edges = liquids_of(package, T[:, None], 1.2 * P[:, None], feeds)[..., 0]
        found["splits"] = {"error": 100 * np.fmin.reduce(np.abs(edges - x[:, :1, None]), axis=(1, 2))}
    if len(points := heats_of(system)):
        found["heats"] = heat_errors(package, *states_of(points), points.lines[:, 3])
    return found


def figures(results: Mapping[tuple[str, str], Mapping[System, Compared]]) -> Iterator[Figure]:
    """From the results by model and basis. UNIFAC is no model for a gas."""

    def having(kind: str, model: str, basis: str) -> dict[System, dict[str, Array]]:
        return {system: found[kind] for system, found in results[model, basis].items() if kind in found}

    for case, kinds in _CASES.items():
        for model, basis in results:
            chosen = [rows for system, rows in having("bubble", model, basis).items() if system.kind in kinds]
            if chosen and ("UNIFAC" not in model or kinds[0] in ("liquids", "aqueous")):
                yield figure_of(("pairs", model, case, basis), chosen)
    for model, basis in (labels for labels in results if "UNIFAC" not in labels[0]):
        high = [
            {name: column[rows["P"] >= HIGH_PRESSURE] for name, column in rows.items()}
            for rows in having("bubble", model, basis).values()
        ]
        yield figure_of(("pairs", model, "all from 10 MPa up", basis), high)
    for model, basis in results:
        yield figure_of(("pair-splits", model, "binaries", basis), having("splits", model, basis).values())
    for model, basis in results:
        yield figure_of(
            ("pair-heats", model, "liquids", basis), having("heats", model, basis).values(), "J/mol"
        )
