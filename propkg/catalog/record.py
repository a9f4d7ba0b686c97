"""One entry of a manifest, with getters that report a mistake by its file, its key and the fix."""

import math
import sys
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeGuard

from propkg.errors import ManifestError


def _is_number(value: object) -> TypeGuard[float]:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= sys.float_info.max


def _are_numbers(values: Sequence[Any]) -> bool:
    are_floats = set(map(type, values)) == {float}  # as most are, and then the test is far quicker
    return all(map(math.isfinite if are_floats else _is_number, values))


class Record(Mapping[str, Any]):
    """`origin` is the file that it came from, and `path` its key there."""

    def __init__(self, fields: Mapping[str, Any], origin: str, path: str) -> None:
        self._fields = fields
        self.origin = origin
        self.path = path

    def __getitem__(self, name: str) -> Any:
        return self._fields[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __contains__(self, name: object) -> bool:
        return name in self._fields

    def get(self, name: str, default: Any = None) -> Any:
        return self._fields.get(name, default)

    def mistake(self, name: str, fix: str) -> ManifestError:
        found = f"is {self[name]!r:.80}" if name in self else "is missing"
        return ManifestError(f"{self.origin}: {self.path}.{name} {found}; {fix}.")

    def number(self, name: str, *, positive: bool = False) -> float:
        value = self.get(name)
        if not _is_number(value) or (positive and value <= 0):
            wanted = "a finite number above zero" if positive else "a finite number"
            raise self.mistake(name, f"give {wanted}, without quotes")
        return float(value)

    def numbers(self, name: str, length: int | None = None) -> tuple[float, ...]:
        values = self.get(name)
        is_list = isinstance(values, list | tuple) and _are_numbers(values)
        if not is_list or length not in (None, len(self[name])):
            raise self.mistake(name, f"give a list of {length or 'any number of'} finite numbers")
        return tuple(map(float, self[name]))

    def text(self, name: str) -> str:
        if not isinstance(self.get(name), str):
            raise self.mistake(name, "give text, in quotes")
        return self[name]

    def texts(self, name: str) -> tuple[str, ...]:
        values = self.get(name)
        if not isinstance(values, list | tuple) or not all(isinstance(value, str) for value in values):
            raise self.mistake(name, "give a list of texts, each in quotes")
        return tuple(values)

    def section(self, name: str) -> "Record":
        if not isinstance(self.get(name), Mapping):
            raise self.mistake(name, "give a table of keys and values")
        return Record(self[name], self.origin, f"{self.path}.{name}")
