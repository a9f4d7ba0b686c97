"""Each pure fluid that has a reference equation."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from propkg.arrays import Array
from propkg.calibration.pure import percent
from propkg.calibration.training.reference.states import reference_names, temperature_range
from propkg.calibration.training.uncertainties import samples
from propkg.calibration.validation.equation.compared import COMPARED, DEFAULT, SEED
from propkg.calibration.validation.figure import Figure
from propkg.compounds.lookup import find_compound
from propkg.kernels.codes import LIQUID
from propkg.package import Package

_STATES, _SATURATED_STATES = 300, 40
_OF_PHASE = {"density": "density", "Cp": "Cp", "speed of sound": "speed_of_sound"}
_TARGETS = {"density": 0.05, "Cp": 0.5, "speed of sound": 0.5, "vapour pressure": 0.1, "latent heat": 0.1}


def _states(key: str, name: str) -> list[samples.Sample]:
    """Even in T; half of them even in P, and half in ln P from 10 kPa."""
    random = samples.generator(name, SEED)
    T = random.uniform(temperature_range(name)[0], 1.5 * find_compound(key).Tc, _STATES)
    share = random.uniform(size=_STATES)
    P = np.where(np.arange(_STATES) % 2, share * samples.HIGHEST_P, 1e4 * (samples.HIGHEST_P / 1e4) ** share)
    return samples.pure_samples(name, T, P)


def _means(
    package: Package, states: list[samples.Sample], saturation: tuple[Array, Array, Array]
) -> dict[str, float]:
    T, P, root = np.transpose([(each.state.T, each.state.P, each.state.root) for each in states])
    liquid, vapor = package.phase(T, P), package.phase(T, P, phase="vapor")
    means = {
        case: percent(
            np.where(root == LIQUID, getattr(liquid, name), getattr(vapor, name)),
            np.array([each.values[name][0] for each in states]),
        )
        for case, name in _OF_PHASE.items()
    }
    T, P, heat = saturation
    bubble, dew = package.bubble_point(T=T), package.dew_point(T=T)
    return means | {
        "vapour pressure": percent(np.asarray(bubble.P), P),
        "latent heat": percent(np.asarray(dew.H) - np.asarray(bubble.H), heat),
    }


def figures() -> Iterator[Figure]:
    means: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for key, name in reference_names().items():
        states, saturation = _states(key, name), samples.saturation(name, _SATURATED_STATES, SEED)
        for model in COMPARED:
            package = Package(key, eos=model.eos)
            for case, mean in _means(package, states, saturation).items():
                means[model.label, case][package.compounds[0].name] = mean
    for case, target in _TARGETS.items():
        for model in COMPARED:
            by_fluid, aim = means[model.label, case], target if model is DEFAULT else None
            worst = max(by_fluid, key=by_fluid.__getitem__)
            median, ninth = np.quantile(list(by_fluid.values()), [0.5, 0.9]).tolist()
            lines = {"median fluid": median, "9 fluids of 10": ninth, f"worst: {worst}": by_fluid[worst]}
            for which, mean in lines.items():
                yield Figure(
                    "fluids", model.label, f"{case}, {which}", model.basis, len(by_fluid), mean, target=aim
                )
