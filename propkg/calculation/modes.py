"""What a flash is asked for, beside its two values and its feed."""

from __future__ import annotations

import cython


@cython.final
@cython.cclass
class FlashMode:
    """The two kinds of specification, which are those of `equilibrium.codes`, the lower first; and the
    options of `Package.flash`. A `max_liquids` of 0 sets no limit. It is never changed, so threads share it.
    """

    def __init__(
        self,
        first: int,
        second: int,
        retrograde: bool = False,
        max_liquids: int = 0,
        liquids_only: bool = False,
        fluids_only: bool = False,
    ) -> None:
        self.first, self.second = first, second
        self.retrograde, self.max_liquids = retrograde, max_liquids
        self.liquids_only, self.fluids_only = liquids_only, fluids_only


Mode = FlashMode | int
"""What a calculation takes beside its numbers: a search its `FlashMode`, and any other a phase's root."""
