"""The frost line: where a stream that is cooled first has a solid, from a gas or from a liquid."""

import numpy as np
from numpy.typing import NDArray

from propkg.arrays import Array
from propkg.calculation.engine import Engine
from propkg.calculation.records import FLASH_PHASES, PHASE_LABELS
from propkg.calculation.requests import TP
from propkg.eos.solid.melting import ceilings_of

_STRIDE, _STRIDES, _HALVINGS = 0.97, 50, 24  # in T, down to a fifth of the highest melting point


def has_solid(engine: Engine, z: Array, T: Array, P: Array) -> NDArray[np.bool_]:
    """It never warns: these states are only probes."""
    records = engine.spread("flash", T, P, z, TP)
    first = FLASH_PHASES + len(PHASE_LABELS) * (2 + len(z))
    return records[:, first] > 0 if first < records.shape[1] else np.zeros(len(T), bool)


def frost_temperatures(engine: Engine, z: Array, P: Array) -> tuple[Array, Array]:
    """Just below and just above the line, at each P; NaN where there is none."""
    ceilings = np.reshape(engine.mixture.prepared(ceilings_of), (-1, 2))[z > 0]
    warm = np.max(ceilings[:, :1] + ceilings[:, 1:] * P, axis=0)
    cold = np.full(len(P), np.nan)
    for _ in range(_STRIDES):
        rows = np.flatnonzero(np.isnan(cold) & (warm > 0))
        probe = _STRIDE * warm[rows]
        is_frozen = has_solid(engine, z, probe, P[rows])
        cold[rows[is_frozen]], warm[rows[~is_frozen]] = probe[is_frozen], probe[~is_frozen]
    warm[np.isnan(cold)] = np.nan
    for _ in range(_HALVINGS):
        middle = 0.5 * (cold + warm)
        is_frozen = has_solid(engine, z, middle, P)
        cold, warm = np.where(is_frozen, middle, cold), np.where(is_frozen, warm, middle)
    return cold, warm
