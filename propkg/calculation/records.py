"""The layouts of the calculators' records. Index 0 of every record is its status."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from propkg.arrays import Array
from propkg.calculation.modes import FlashMode, Mode
from propkg.catalog.manifests import shipped_table
from propkg.equilibrium.codes import (
    DENSITY,
    ENTHALPY,
    ENTROPY,
    INTERNAL_ENERGY,
    PRESSURE,
    TEMPERATURE,
    VAPOR_MASS,
    VAPOR_MOLES,
    VOLUME,
)
from propkg.errors import BadInputError

# A flash record: T, P and the vapour fraction; then the vapour, NaN if absent, and the liquids from the
# largest down, each as its fraction, its root and its mole fractions. Any solids follow likewise, after a
# slot for every liquid that there may be.
FLASH_T, FLASH_P, FLASH_VAPOR_FRACTION, FLASH_PHASES = 1, 2, 3, 4
PHASE_LABELS = ("vapor", "liquid", "liquid2", "liquid3", "liquid4")
SOLID_LABELS = ("solid", *(f"solid{rank}" for rank in range(2, 101)))
SLOT_LABELS = PHASE_LABELS + SOLID_LABELS

SPECIFICATIONS = {
    TEMPERATURE: "T",
    PRESSURE: "P",
    ENTHALPY: "H",
    ENTROPY: "S",
    VAPOR_MOLES: "vapor_fraction",
    VAPOR_MASS: "vapor_fraction",
    INTERNAL_ENERGY: "U",
    VOLUME: "molar_volume",
    DENSITY: "density",
}

Layout = dict[str, tuple[int, int]]
"""For each property that a calculator gives: its first index, and its rank in the compounds."""
_RANKS = {"scalar": 0, "vector": 1, "matrix": 2}


def specifications_in(mode: Mode) -> tuple[str, str]:
    """What the two numbers of a calculation are."""
    if isinstance(mode, FlashMode):
        return SPECIFICATIONS[mode.first], SPECIFICATIONS[mode.second]
    return "T", "P"


def slot_of(label: str) -> int:
    if label not in SLOT_LABELS:
        raise BadInputError(
            f"No phase has the label {label!r:.60}; use vapor, liquid, liquid2, solid or the like."
        )
    return SLOT_LABELS.index(label)


def phases_in(record: Sequence[float], n: int) -> list[tuple[int, Sequence[float]]]:
    """The root and the mole fractions of each fluid of a flash record that has any amount."""
    starts = range(FLASH_PHASES, len(record), 2 + n)[: len(PHASE_LABELS)]
    return [(int(record[at + 1]), record[at + 2 : at + 2 + n]) for at in starts if record[at] > 0]


def first_fluid_in(records: Array, n: int) -> Array:
    """The root and the mole fractions of the vapour, or else of the liquid, of rows of flash records."""
    vapor, liquid = (records[:, at + 1 : at + 2 + n] for at in (FLASH_PHASES, FLASH_PHASES + 2 + n))
    return np.where(np.isnan(vapor[:, :1]), liquid, vapor)


def feed_in(records: ArrayLike, n: int) -> Array:
    """The overall mole fractions of one flash record, or of an array of them."""
    slots = np.asarray(records)[..., FLASH_PHASES:]
    slots = slots.reshape(*slots.shape[:-1], slots.shape[-1] // (2 + n), 2 + n)
    feed = np.nansum(slots[..., :1] * slots[..., 2:], axis=-2)
    return np.where(feed.any(axis=-1, keepdims=True), feed, np.nan)


def calculator_of(name: str) -> str:
    return shipped_table("properties")[name].text("calculator")


def outputs_of(calculator: str) -> list[str]:
    return [
        name for name, record in shipped_table("properties").items() if record.get("calculator") == calculator
    ]


def layout_of(outputs: Iterable[str], n: int) -> tuple[Layout, int]:
    """The layout of these properties of n compounds, one after the other, and the count of their values."""
    layout, count = {}, 0
    for name in outputs:
        rank = _RANKS[shipped_table("properties")[name].get("shape", "scalar")]
        layout[name] = 1 + count, rank
        count += n**rank
    return layout, count
