"""Time rivals fairly on a machine that may be busy."""

import gc
import time
from collections.abc import Callable, Mapping
from typing import TypeVar

Key = TypeVar("Key")

ROUNDS = 25
SECONDS = 1.0
"""A run is not repeated once it has had this long in all."""


def best_times(
    runs: Mapping[Key, Callable[[], object]],
    clock: Callable[[], float] = time.process_time,
    seconds: float = SECONDS,
) -> dict[Key, float]:
    """Each run's least time in seconds. They take turns, so that a slow spell falls on all alike."""
    times: dict[Key, list[float]] = {key: [] for key in runs}
    gc.freeze()  # or a collection would charge one library for the objects of all
    for _ in range(ROUNDS):
        for key, run in runs.items():
            if sum(times[key]) < seconds:
                gc.collect()
                start = clock()
                run()
                times[key].append(clock() - start)
    return {key: min(taken) for key, taken in times.items()}


def three_digits(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"


def markdown(header: list[str], rows: list[list[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, ["---"] * len(header), *rows])
