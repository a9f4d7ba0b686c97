"""A package's results at measured states."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from propkg.arrays import Array
from propkg.calibration.validation.figure import Figure, Unit
from propkg.package import Package

_EXPLAINED, _HEATS_EXPLAINED = 3, 7  # one row in so many, since `explain` takes no arrays


def bubble_errors(package: Package, T: Array, P: Array, x: Array) -> dict[str, Array]:
    """Columns: the error in percent, which is NaN without a result, and the `coverage`."""
    found = np.asarray(package.bubble_point(x, T=T).P)
    return {"error": 100 * np.abs(found / P - 1), "covered": coverage(package, T, P, x, found)}


def coverage(package: Package, T: Array, P: Array, x: Array, calculated: Array) -> Array:
    """1 where P is inside the uncertainty, 0 where it is not or there is no result; NaN if not asked."""
    covered = np.full(len(T), np.nan)
    for row in range(0, len(T), _EXPLAINED):
        error = abs(P[row] / calculated[row] - 1)
        covered[row] = (
            error >= 0 and error <= package.explain("bubble_pressure", T[row], P[row], x[row]).uncertainty
        )
    return covered


def heat_errors(package: Package, T: Array, P: Array, x: Array, measured: Array) -> dict[str, Array]:
    """The same columns of a liquid's heats of mixing, with the error in J/mol."""
    found = np.asarray(package.phase(T, P, x, "liquid").excess_H)
    errors, covered = np.abs(found - measured), np.full(len(T), np.nan)
    for row in range(0, len(T), _HEATS_EXPLAINED):
        uncertainty = package.explain("excess_H", T[row], P[row], x[row]).uncertainty
        covered[row] = errors[row] <= uncertainty * abs(found[row])
    return {"error": errors, "covered": covered}


def liquids_of(package: Package, T: Array, P: Array, z: Array) -> Array:
    """[..., liquid, compound]: the two largest liquids of each feed; NaN where there is one."""
    phases = [phase for phase in package.flash(z, T=T, P=P).phases if phase.label != "vapor"]
    x = np.full((*z.shape[:-1], 2, z.shape[-1]), np.nan)
    for place, phase in enumerate(phases[:2]):
        x[..., place, :] = phase.x
    return np.where(np.isnan(x).any(axis=(-1, -2), keepdims=True), np.nan, x)


def figure_of(labels: Sequence[str], systems: Iterable[dict[str, Any]], unit: Unit = "%") -> Figure:
    """From each system's columns. A bubble point without a result is 100 % off."""
    rows = pd.concat(pd.DataFrame(columns).assign(system=place) for place, columns in enumerate(systems))
    is_missed, is_split = rows["error"].isna(), "splits" in labels[0]
    errors = rows["error"].fillna(100.0) if unit == "%" and not is_split else rows["error"]
    table, model, case, basis = labels
    return Figure(
        *(table, model, case, basis, len(rows), errors.mean()),
        median_system=errors.groupby(rows["system"]).mean().median(),
        unsolved=100 * is_missed.mean(),
        unsplit=100 * (is_missed.groupby(rows["system"]).mean() > 0.5).mean() if is_split else None,
        covered=100 * rows["covered"].mean() if "covered" in rows else None,
        unit=unit,
        systems=rows["system"].nunique(),
    )
