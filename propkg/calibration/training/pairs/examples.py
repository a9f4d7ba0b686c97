"""What one system's measurements say of the error of its published prediction."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from propkg.arrays import Array
from propkg.calibration.training.pairs.systems import System
from propkg.fitting.pairs.points import Points
from propkg.fitting.pairs.priors import prior_around, vapor_pressure_errors
from propkg.fitting.pairs.regression import regress
from propkg.pairs.learned.profile import SCALES, free_parameters
from propkg.pairs.learned.starts import Start

_BREADTH = 1.5  # of the first fit's prior, in `SCALES`
_MOST_VARIANCE_LEFT = 0.5  # of the prior's, along a direction that counts as measured
# The likelihood is linearised, which errs by this much in `SCALES`, and by this share of the coordinates.
_FLOOR, _NONLINEARITY = 0.03, 0.1


@dataclass(frozen=True)
class Example:
    """terms @ coordinates = value, with unit noise; the coordinates are over `SCALES`."""

    system: System
    start: Start
    terms: Array
    value: Array


def example_of(system: System, points: Points, start: Start) -> Example:
    """A fit under a broad prior, which is then taken out again."""
    mixture, profile = system.mixture, start.profile
    widths = free_parameters(profile.start, with_nrtl=True)
    prior = prior_around(profile, np.array(profile.start), _BREADTH * np.diag(SCALES), widths)
    fit = regress(mixture, points, prior, shared=vapor_pressure_errors(mixture, points))
    found = profile.coordinates_of(fit.values.tolist()) / SCALES
    slopes = profile.projected(profile.slopes(fit.values, prior.directions)) / SCALES
    before = slopes.T @ slopes + 1e-6 * np.eye(len(SCALES))
    removed = slopes.T @ np.linalg.solve(fit.information + np.eye(len(slopes)), fit.information) @ slopes
    left, axes = eigh(before - removed, before)
    left, terms = left[left < _MOST_VARIANCE_LEFT], axes.T[left < _MOST_VARIANCE_LEFT]
    value = terms @ found + left / (1 - left) * (terms @ (fit.shifts @ slopes))
    variance = left / (1 - left) + _FLOOR**2 * (terms**2).sum(axis=1) + (_NONLINEARITY * terms @ found) ** 2
    return Example(system, start, terms / np.c_[variance**0.5], value / variance**0.5)
