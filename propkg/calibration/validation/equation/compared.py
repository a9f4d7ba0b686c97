"""The equations that each table shows side by side."""

from typing import NamedTuple

SEED = 1
"""Not that of the training, so that the states are others."""


class Compared(NamedTuple):
    label: str
    eos: str | None
    basis: str
    """Of a figure against a reference equation."""


DEFAULT = Compared("default", None, "fit")
COMPARED = (DEFAULT, Compared("PR-Twu", "PR-Twu", "partly fit"))
