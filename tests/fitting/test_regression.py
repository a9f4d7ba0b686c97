"""The regression alone, on a straight line in ln(value), whose Bayesian solution is known exactly."""

import numpy as np
import pytest

from propkg.fitting.cross_validation import folds_of
from propkg.fitting.problem import Parameter, Problem
from propkg.fitting.regression import regress
from propkg.sheets.measurements import Measurements

WIDTHS = np.array([0.3, 0.1])


class Line(Problem):
    scatter = 0.01
    predict = records = None

    def parameters(self):
        return [Parameter(name, 0.0, width) for name, width in zip(("level", "slope"), WIDTHS, strict=True)]

    def calculate(self, values):
        return np.exp(values[0] + values[1] * self.data.T)


def solve(t, logarithms, problem=Line):
    t = np.asarray(t, dtype=float)
    return regress(problem(None, Measurements(t, t, t, np.exp(logarithms), np.arange(len(t)))))


def test_clean_rows_give_the_exact_posterior():
    t = np.linspace(-1, 2, 12)
    design = np.column_stack([np.ones_like(t), t]) / Line.scatter
    covariance = np.linalg.inv(design.T @ design + np.diag(WIDTHS**-2.0))
    estimate = solve(t, 0.4 + 0.05 * t)
    assert estimate.values == pytest.approx(covariance @ design.T @ (0.4 + 0.05 * t) / Line.scatter, rel=1e-4)
    assert estimate.half_widths == pytest.approx(1.96 * np.sqrt(np.diag(covariance)), rel=1e-3)


def test_what_the_rows_leave_open_stays_at_the_prediction():
    estimate = solve([0.0], [0.5])
    assert estimate.values == pytest.approx([0.5, 0], abs=1e-3)
    assert estimate.determined == pytest.approx([1, 0], abs=2e-3)
    assert estimate.half_widths[1] == pytest.approx(1.96 * WIDTHS[1], rel=1e-3)


def test_slipped_decimal_points_do_not_steer_it():
    t = np.linspace(-1, 1, 12)
    assert solve(t, 0.2 + 0.05 * t + np.log(10) * (t > 0.7)).values == pytest.approx([0.2, 0.05], abs=1e-3)


def test_intervals_cover_the_truth_when_the_noise_exceeds_the_usual():
    random, t, covered = np.random.default_rng(7), np.linspace(-1, 1, 15), []
    for _ in range(150):
        truth = random.normal(0, WIDTHS)
        estimate = solve(t, truth[0] + truth[1] * t + random.normal(0, 0.04, len(t)))
        covered += list(np.abs(estimate.values - truth) < estimate.half_widths)
    assert 0.90 <= np.mean(covered) <= 0.98


def test_a_row_without_a_value_does_not_stop_it():
    class Gapped(Line):
        def calculate(self, values):
            return np.where(self.data.T == 1, np.nan, super().calculate(values))

    t = np.linspace(-1, 1, 9)
    assert solve(t, 0.2 + 0.05 * t, Gapped).values == pytest.approx([0.2, 0.05], abs=1e-3)


def test_an_isotherm_is_left_out_whole():
    folds, by = folds_of(np.array([300.0, 320.1, 300.2, 340.0, 319.9]))
    assert (folds.tolist(), by) == ([0, 1, 0, 2, 1], "isotherms")
    assert folds_of(np.full(4, 300.0))[1] == "rows"
    assert folds_of(np.array([300.0, 350.0])) is None
