"""Points that keep a fit at its prediction where nothing was measured, so that it cannot trade that away."""

import math
from dataclasses import replace

import numpy as np
from scipy.special import expit, logit

from propkg.eos.cubic.parameters import flattened, liquid_temperatures
from propkg.eos.pair import Pair
from propkg.fitting.pairs.points import BUBBLES, Point, Points, of_dissolved_gas
from propkg.fitting.pairs.regression import distances
from propkg.kernels.codes import LIQUID
from propkg.mixture import Mixture
from propkg.pairs.binary import Binary
from propkg.pairs.predictions.methods import predict

LEAN_SOURCE = "the published solubility at low pressure"
ACTIVITY_SOURCE = "the predicted activities"
_RICH, _FEW, _GUESSED_P = 0.25, 0.2, 2e6  # x of the gas; the share of points below 10 MPa; Pa
_LOW_P = 0.01  # Pa: the vapour is ideal, and a liquid still has its root
_SCATTER, _ROWS = 0.1, 5.0  # of the log of a volatility, and as how many rows each counts
_LARGEST_LOGIT = 25.0


def lean_liquids(binary: Mixture, points: Points) -> Points:
    """The published bubble points of a dilute gas, if only rich liquids at high pressure were measured.

    A cubic errs near the critical point, and would give up the Henry constant to follow it there.
    """
    measured = points.of_kinds(*BUBBLES)
    if not len(measured) or measured.lines[:, 2].min() < _RICH or (measured.kind == "bubble").mean() > _FEW:
        return Points.of([])
    T = np.quantile(measured.lines[:, 0], [0.1, 0.5, 0.9]).tolist()
    rows = [(each, _GUESSED_P, x1, math.nan, LEAN_SOURCE) for each in T for x1 in (0.02, 0.06, 0.12)]
    lean = Points.of(of_dissolved_gas(binary.compounds[0], binary.compounds[1], rows))
    lean.lines[:, 4] = 0.0
    lean.lines[:, 1] *= np.exp(distances(binary, lean, flattened(predict(binary).interaction)))
    return lean


def predicted_activities(binary: Mixture, points: Points, predicted: Pair) -> Points:
    """The predicted volatilities, if only heats were measured."""
    if set(points.kind) - {"heat", "unsplit"}:
        return Points.of([])
    (light, heavy), model = binary.compounds, Binary(binary, flattened(predicted.interaction))
    T = float(np.mean(liquid_temperatures(light.Tc, heavy.Tc)[:2]))
    found = []
    for x1 in (0.05, 0.5, 0.95) if 0.8 * light.Tc > T else (0.01,):
        first, second = model.ln_phi(T, _LOW_P, x1, LIQUID)
        if abs(of_vapor := logit(x1) + first - second) < _LARGEST_LOGIT:
            line = T, _LOW_P, x1, expit(of_vapor), 0.0, 0.0, LIQUID, 0.0
            found.append(Point(line, _SCATTER, "volatility", ACTIVITY_SOURCE))
    anchors = Points.of(found)
    return replace(anchors, weight=_ROWS * anchors.weight)
