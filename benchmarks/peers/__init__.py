"""Other libraries behind one face. Their Peng-Robinson equation has the 1976 alpha and no kij.

A method reads the results that its name says, and returns one number by which its answer is judged. A method
that a library lacks is left out. A failure raises, whatever its kind.
"""

from collections.abc import Sequence
from typing import NamedTuple

import propkg

Compounds = Sequence[propkg.Compound]


class Library:
    """One library at one of its settings."""

    name: str
    setting = ""

    def activate(self) -> None:
        """Put in force the settings that the library keeps for the whole process."""


class Split(NamedTuple):
    """The answer of a flash: each phase's share and mole fractions, the vapour first."""

    fractions: Sequence[float]
    x: Sequence[Sequence[float]]
