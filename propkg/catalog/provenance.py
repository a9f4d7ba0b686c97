"""What a stored file says of the propkg that wrote it, and the warning if that one had other parameters."""

import os
import re
import warnings
from collections.abc import Hashable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from propkg.catalog.files import SUFFIXES, Tables, read_document, tables_in
from propkg.catalog.record import Record
from propkg.catalog.shipped import FOLDER
from propkg.errors import OtherParametersWarning, levels_to_caller
from propkg.version import __version__

# These only declare names, and move no result.
_WITHOUT_PARAMETERS = ("packages.toml", "properties.toml")
_warned: set[Hashable] = set()


class Provenance(NamedTuple):
    """The keys of these names in a file's `about`. Release 0.1.0 wrote none of them."""

    release: str = "0.1.0"
    equation: str = ""
    parameters: str = ""
    """The fingerprint of the shipped manifests."""

    @classmethod
    def present(cls, equation: str) -> "Provenance":
        return cls(__version__, equation, shipped_fingerprint())

    @classmethod
    def read(cls, about: Mapping[str, Any], origin: str) -> "Provenance":
        record = Record(about, origin, "about")
        return cls(**{name: record.text(name) for name in cls._fields if name in record})

    @property
    def is_current(self) -> bool:
        return bool(self.parameters) and self.parameters == shipped_fingerprint()

    @property
    def difference(self) -> str:
        """The end of a sentence that says who wrote the file."""
        theirs = f" ({self.parameters})" if self.parameters else ""
        return (
            f"by propkg {self.release}, under other shipped parameters{theirs} than this propkg "
            f"{__version__} has ({shipped_fingerprint()}), so its results may have moved."
        )


def fingerprint_of(folder: Path) -> str:
    """Twelve hexadecimal digits that depend on the manifests' names and text, but not on line endings."""
    from hashlib import sha256

    paths = (
        os.path.join(parent, name)  # pathlib would take longer than the reading
        for parent, _, names in os.walk(folder)
        for name in names
        if name.endswith(SUFFIXES) and name[0] != "." and name not in _WITHOUT_PARAMETERS
    )
    digest = sha256()
    for name, path in sorted((path.removeprefix(str(folder)).replace(os.sep, "/"), path) for path in paths):
        with open(path, "rb", buffering=0) as file:
            digest.update(b"%b\0%b\0" % (name.encode(), file.read().replace(b"\r", b"")))
    return digest.hexdigest()[:12]


@cache
def shipped_fingerprint() -> str:
    """It reads every shipped file, so only what writes or loads a file with a provenance asks for it."""
    return fingerprint_of(Path(FOLDER))


def warn_once(file: Hashable, message: str) -> None:
    if file not in _warned:
        warnings.warn(message, OtherParametersWarning, stacklevel=levels_to_caller())
        _warned.add(file)


def read_own_tables(path: Path) -> Tables:
    """The tables of a user's manifest, with a warning if it is a fit made under other shipped parameters."""
    document = read_document(path)
    tables, about = tables_in(document, str(path)), document.get("about")
    if isinstance(about, Mapping) and _is_fit(about):
        written = Provenance.read(about, str(path))
        if not written.is_current:
            equation = f"on {written.equation} " if written.equation else ""
            warn_once(
                path.resolve(),
                f"{path} was fitted {equation}{written.difference} Fit it again; or, if it still meets your "
                f'data, set parameters = "{shipped_fingerprint()}" in its [about].',
            )
    return tables


def _is_fit(about: Mapping[str, Any]) -> bool:
    """A manifest that was written by hand claims nothing, whatever else its `about` holds."""
    return bool(re.search(r", fitted by propkg \S+$", str(about.get("description")))) or all(
        isinstance(about.get(name), str) for name in Provenance._fields
    )
