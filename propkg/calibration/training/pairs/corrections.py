"""Train the processes that correct the published predictions, and predict each measured pair without it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from propkg.arrays import Array
from propkg.calibration.training.pairs.conditioning import Observations, conditioned, tuned
from propkg.calibration.training.pairs.examples import Example, example_of
from propkg.calibration.training.pairs.screening import credible_points
from propkg.calibration.training.pairs.systems import System, is_set_aside
from propkg.eos.cubic.parameters import flattened, interaction_of
from propkg.eos.pair import Pair
from propkg.fitting.pairs.fit import bubble_errors
from propkg.pairs.learned.correction import agreed, uncertainty_of
from propkg.pairs.learned.features import features_of
from propkg.pairs.learned.process import Pairs, Settings, sized
from propkg.pairs.learned.profile import SCALES
from propkg.pairs.learned.starts import STARTS, processes_of
from propkg.pairs.learned.trained import DECIMALS, Opinion, doubts_of
from propkg.pairs.predictions.methods import METHODS, published

_LEAST_DEVIATION = 0.05  # of a feature that few compounds have
_COVERAGE = 0.95


@dataclass(frozen=True)
class Process:
    record: dict[str, Any]
    """All but its uncertainty."""
    left_out: dict[System, Opinion]


def examples_by_process(systems: Sequence[System]) -> dict[str, list[Example]]:
    examples: dict[str, list[Example]] = {name: [] for name in STARTS}
    for system in systems:
        if names := processes_of(system.mixture):
            method, pair = published(system.mixture)
            points = credible_points(system, pair)
            for name in names if len(points) else ():
                example = example_of(system, points, STARTS[name](system.mixture, method, pair))
                examples[name] += [example] if len(example.value) else []
    return examples


def scaling_of(examples: Sequence[Example]) -> dict[str, Any]:
    """The mean and the deviation of the compounds' features."""
    compounds = dict.fromkeys(
        compound for example in examples for compound in example.system.mixture.compounds
    )
    features = np.array([features_of(compound) for compound in compounds])
    return {
        "mean": _rounded(features.mean(axis=0)),
        "deviation": _rounded(np.maximum(features.std(axis=0), _LEAST_DEVIATION)),
    }


def tuned_record(examples: Sequence[Example]) -> dict[str, Any]:
    """The scaling and the settings, which see nothing of the systems that are set aside."""
    examples = [example for example in examples if not is_set_aside(example.system.mixture)]
    scaling = scaling_of(examples)
    settings = tuned(*_arrays(examples, scaling), len(METHODS))
    return scaling | {"settings": {name: _rounded(value) for name, value in settings.items()}}


def process_of(examples: Sequence[Example], tuning: Mapping[str, Any]) -> Process:
    settings: Settings = {name: np.array(value) for name, value in tuning["settings"].items()}
    pairs, observed = _arrays(examples, tuning)
    found = conditioned(settings, pairs, observed)
    others = np.bincount(pairs.members.ravel())[pairs.members] - 1
    left_out = {
        example.system: Opinion(
            example.start.profile.ln_phi_at(coordinates * SCALES),
            doubts_of(example.system.mixture, amplitude, partners),
        )
        for example, coordinates, amplitude, partners in zip(
            examples, found.left_out, sized(np, settings, pairs).amplitude, others, strict=True
        )
    }
    source = f"corrected by a Gaussian process trained on {len(examples):,} pairs of NIST ThermoML"
    arrays = {name: values.tolist() for name, values in pairs._asdict().items()}
    return Process({**tuning, "source": source, **arrays, "weights": _rounded(found.weights)}, left_out)


def left_out_pairs(processes: Mapping[str, Process]) -> dict[System, Pair]:
    """Each system as the others predict it. This also gives the processes' records their uncertainties."""
    found = {}
    for name, process in processes.items():
        pairs = {}
        for system in process.left_out:
            binary, names = system.mixture, processes_of(system.mixture)
            if names[0] == name and all(system in processes[each].left_out for each in names):
                method, pair = published(binary)
                profile = STARTS[names[-1]](binary, method, pair).profile
                values = agreed(profile, [processes[each].left_out[system] for each in names])
                pairs[system] = replace(pair, interaction=interaction_of(values))
        if pairs:
            factors = process.record["uncertainty"] = _uncertainty_factors(pairs, process.left_out)
            for system, pair in pairs.items():
                found[system] = replace(pair, uncertainty=uncertainty_of(process.left_out[system], factors))
    return found


def _uncertainty_factors(pairs: Mapping[System, Pair], opinions: Mapping[System, Opinion]) -> list[float]:
    """A regression of the quantile `_COVERAGE` of the log of the errors, in which systems count alike."""
    terms, errors, weights = [], [], []
    for system, pair in pairs.items():
        if not is_set_aside(system.mixture):
            own = bubble_errors(system.mixture, system.points, flattened(pair.interaction))
            errors += np.log(own + 1e-3).tolist()
            terms += [opinions[system].doubts] * len(own)
            weights += [1 / (len(own) + 20)] * len(own)
    design = np.array(terms)

    def loss(factors: Array) -> tuple[float, Array]:
        """The pinball's, with its corner rounded, and a weak pull on all but the constant."""
        over, shrunk = (errors - design @ factors) / 0.05, np.r_[0.0, factors[1:]]
        value = 0.05 * np.dot(weights, np.logaddexp(0, over) - (1 - _COVERAGE) * over) + shrunk @ shrunk / 2
        return value, shrunk - (weights * (expit(over) - (1 - _COVERAGE))) @ design

    return _rounded(minimize(loss, np.zeros(design.shape[1]), jac=True).x)


def _arrays(examples: Sequence[Example], scaling: Mapping[str, Any]) -> tuple[Pairs, Observations]:
    places: dict[Any, int] = {}
    members = [
        [places.setdefault(compound, len(places)) for compound in example.system.mixture.compounds]
        for example in examples
    ]
    features = (np.array([features_of(compound) for compound in places]) - scaling["mean"]) / scaling[
        "deviation"
    ]
    pairs = Pairs(
        features.round(DECIMALS),
        np.array(members),
        np.array([example.start.method for example in examples]),
        np.array([example.start.profile.strength() for example in examples]).round(2),
    )
    return pairs, Observations(
        np.repeat(np.arange(len(examples)), [len(example.value) for example in examples]),
        np.vstack([example.terms for example in examples]),
        np.concatenate([example.value for example in examples]),
    )


def _rounded(numbers: Array) -> Any:
    return np.vectorize(lambda number: round(float(f"{number:.4g}"), 5))(numbers).tolist()
