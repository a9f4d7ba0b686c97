"""A model's mean error over systems."""

from collections.abc import Iterable, Sequence

import numpy as np

from propkg.arrays import Array
from propkg.calibration.training.surface_tension.systems import System
from propkg.catalog.manifests import Manifests


def score(systems: Sequence[System], calculated: Iterable[Array]) -> tuple[int, float]:
    """The number of rows, and their mean absolute deviation in percent. A row with no value counts 100 %."""
    ratios = [values / system.sigma for system, values in zip(systems, calculated, strict=True)]
    errors = np.nan_to_num(abs(np.concatenate([*ratios, []]) - 1), nan=1.0)
    return len(errors), float(100 * errors.mean()) if len(errors) else float("nan")


def with_pure_values(systems: Iterable[System]) -> list[System]:
    return [system[system.has_pure] for system in systems if system.has_pure.any()]


def score_of(
    systems: Sequence[System], model: str, manifests: Manifests | None = None, *, with_pure: bool = False
) -> tuple[int, float]:
    return score(
        systems, (s.calculated(manifests or Manifests(), model, with_pure=with_pure) for s in systems)
    )
