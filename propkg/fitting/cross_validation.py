"""Predict each row from a fit that never saw it."""

import warnings
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from propkg.arrays import Array
from propkg.calculation.cluster import ordered_map
from propkg.errors import ExtrapolationWarning, PropkgError
from propkg.fitting.problem import Problem
from propkg.fitting.regression import regress
from propkg.sheets.isotherms import isotherm_numbers

MAX_FOLDS = 5
MIN_GROUPS = 3


def folds_of(T: Array) -> tuple[NDArray[np.intp], str] | None:
    """Each row's fold, and what is left out. Rows of one isotherm share their errors, so they go together."""
    if len(T) < MIN_GROUPS:
        return None
    isotherms = isotherm_numbers(T)
    if isotherms.max() + 1 >= MIN_GROUPS:
        return isotherms % MAX_FOLDS, "isotherms"
    return np.arange(len(T)) % MAX_FOLDS, "rows"


def cross_validate(problem: Problem, folds: NDArray[np.intp], scheduler: Any = None) -> Array:
    left_out = [folds == fold for fold in np.unique(folds)]
    job = partial(_predict_left_out, type(problem), problem.package, problem.data)
    predictions = np.empty(len(folds))
    for rows, values in zip(left_out, ordered_map(job, left_out, scheduler), strict=True):
        predictions[rows] = values
    return predictions


def _predict_left_out(kind: type[Problem], package: Any, data: Any, left_out: NDArray[np.bool_]) -> Array:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ExtrapolationWarning)
        try:
            problem = kind(package, data[~left_out])
            estimate = regress(problem)
            fitted = problem.package_with(problem.records(estimate.values, 2 * estimate.scatter))
            return np.array(kind.predict(fitted, data[left_out]))
        except PropkgError:
            return np.full(left_out.sum(), np.nan)
