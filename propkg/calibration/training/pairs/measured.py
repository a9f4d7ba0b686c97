"""Fit the reference cubic's pair of each measured binary without CO2."""

from dataclasses import replace

import numpy as np

from propkg.calibration.training.pairs import mixture_models, screening
from propkg.calibration.training.pairs.coolants import with_coolant
from propkg.calibration.training.pairs.moisture import henry_points, moisture_points
from propkg.calibration.training.pairs.systems import System
from propkg.eos.pair import Pair
from propkg.fitting.pairs.fit import fit_about, fit_pair, pair_of
from propkg.fitting.pairs.points import BUBBLES
from propkg.fitting.pairs.regression import Prior, distances

# A multi-fluid model that follows the bubble points this well has seen more data than these, and is the
# standard of the blends' tables: the fit stays this much closer to it.
_FOLLOWED, _HELD = 0.02, 0.03


def fitted_pair(system: System, predicted: Pair) -> Pair | None:
    """About a prediction that has not seen it; or about its multi-fluid model, to keep the densities.

    None if none of its papers is credible.
    """
    binary, matched = system.mixture, mixture_models.match(system.mixture)
    points = system.points if matched else screening.credible_points(system, predicted)
    if not len(points):
        return None
    points = with_coolant(binary, points) + moisture_points(binary, predicted) + henry_points(binary)
    if matched:
        errors = distances(binary, points.of_kinds(*BUBBLES), matched.prior.centre)
        if len(errors) and np.median(np.abs(errors)) < _FOLLOWED:
            matched = replace(matched, prior=Prior(matched.prior.centre, _HELD * matched.prior.directions))
        pair = pair_of(binary, points, matched.pair, fit := fit_about(binary, points, matched.prior))
        pair = replace(pair, source=f"{pair.source}; densities {matched.densities}")
    else:
        pair = pair_of(binary, points, predicted, fit := fit_pair(binary, points, predicted))
    return replace(pair, notes=tuple(screening.disagreements(system, fit.values)))
