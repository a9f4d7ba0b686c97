"""Fit the reference cubic's pair of each measured binary without CO2."""

from dataclasses import replace

import numpy as np

from propkg.calibration.training.pairs import mixture_models, screening
from propkg.calibration.training.pairs.coolants import with_coolant
from propkg.calibration.training.pairs.moisture import henry_points, moisture_points
from propkg.calibration.training.pairs.systems import System
from propkg.catalog.manifests import Manifests
from propkg.eos.cubic.parameters import flattened
from propkg.eos.pair import Pair
from propkg.fitting.pairs.fit import fit_about, fit_pair, pair_of
from propkg.fitting.pairs.points import BUBBLES
from propkg.fitting.pairs.regression import Prior, distances
from propkg.pairs.learned import correction
from propkg.pairs.predictions import methods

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


def fitted_if_plausible(system: System, learned: Manifests) -> Pair | None:
    """Of a system that has taught the `learned` corrections nothing, so that it is new to them.

    Papers that are slips to the published method count only if the corrected one's uncertainty covers one.
    """
    corrected = correction.predict(replace(system.mixture, manifests=learned))
    if not len(screening.credible_points(system, methods.predict(system.mixture))):
        apart = screening.offsets(system, flattened(corrected.interaction)).values()
        if min(map(abs, apart)) > corrected.uncertainty and not mixture_models.match(system.mixture):
            return None
    return fitted_pair(system, corrected)
