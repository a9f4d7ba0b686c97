"""What one kind of fit tells the fitting engine.

The engine minimises a robust loss of ln(calculated / measured) / scatter, plus the square of
(value - start) / width for each parameter, so that few or narrow data stay near the prediction. It builds a
new problem from the training rows of each cross-validation fold, and takes every error that it reports from
`predict` on a package that has the problem's `records`.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from propkg.arrays import Array
from propkg.sheets.measurements import Measurements

if TYPE_CHECKING:
    from propkg.package import Package

Records = dict[str, dict[str, dict[str, Any]]]
"""{table: {key: fields}}, as `Manifests.overlaid` and `write_manifest` take them."""


@dataclass(frozen=True)
class Parameter:
    name: str
    start: float
    """The value that gives today's prediction."""
    width: float
    """The standard deviation of the prior around `start`: how far off a prediction typically is."""
    unit: str = ""


def package_with(package: "Package", records: Records) -> "Package":
    manifests = package.mixture.manifests.overlaid(records, "the fit")
    return type(package)(package.ingredients, manifests=manifests, **vars(package.options))


class Problem(ABC):
    """Raise `BadInputError` from `__init__` for compounds or rows that this kind cannot fit."""

    quantity: ClassVar[str]
    """What was measured: "density", "surface_tension", "viscosity" or "y"."""
    needs: ClassVar[tuple[str, ...]] = ("T",)
    """The columns that a file must have besides that: "T", and "P" if it may not default to ambient."""
    scatter: ClassVar[float]
    """The relative standard deviation of a good laboratory's rows about a good fit."""
    options: ClassVar[Mapping[str, Any]] = {}
    """Those that its package must have."""
    solid = ""
    """The key of a compound that was measured as a solid."""

    def __init__(self, package: "Package", data: Measurements) -> None:
        self.package = package
        self.data = data

    @staticmethod
    @abstractmethod
    def predict(package: "Package", data: Measurements) -> Array:
        """The quantity at each row, through the package's public array call; NaN where it has none."""

    @abstractmethod
    def parameters(self) -> Sequence[Parameter]:
        """What to fit, in the order that `values` has below."""

    @abstractmethod
    def records(self, values: Array, uncertainty: float) -> Records:
        """The manifest records that make a package use these values, with their source and range.

        `uncertainty` is the fit's own, relative and at 95 %, for `explain` to report. Do not round the
        values: the default `calculate` is differentiated through these records.
        """

    def calculate(self, values: Array) -> Array:
        """The quantity at each row of `data`; NaN where there is none. Override it only to be faster."""
        return self.predict(self.package_with(self.records(values, 2 * self.scatter)), self.data)

    def package_with(self, records: Records) -> "Package":
        return package_with(self.package, records)

    def warnings(self) -> Sequence[str]:
        """Plain sentences on what these rows cannot determine. The engine warns of few rows and one T."""
        return ()
