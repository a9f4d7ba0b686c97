"""The package for a flowsheet's compounds and options, and what the flowsheet stores of it."""

import json
from collections.abc import Sequence
from math import isclose
from typing import Any, NamedTuple

import propkg
from propkg.catalog.files import FORMAT_VERSION, check_version
from propkg.catalog.manifests import Manifests
from propkg.compounds.lookup import find_compound, known_compound
from propkg.errors import BadInputError, ManifestError, UnknownCompoundError

from ..packages import parse_options

_MASS_TOLERANCE = 0.005  # relative; it allows for a molar mass that was rounded


class Listed(NamedTuple):
    """A compound as the flowsheet has it."""

    name: str
    cas: str
    molar_mass: float
    """g/mol."""
    smiles: str = ""


class Selection(NamedTuple):
    package: propkg.Package
    names: list[str]
    """The flowsheet's, for the package's compounds."""
    options: str

    def to_json(self) -> str:
        state = {"format_version": FORMAT_VERSION, "names": self.names, "options": self.options}
        return json.dumps(state | {"package": json.loads(self.package.to_json())})

    @classmethod
    def from_json(cls, text: str) -> "Selection":
        try:
            state = json.loads(text)
            check_version(state, "The flowsheet's propkg package")
            package = propkg.Package.from_json(json.dumps(state["package"]))
            names = [str(name) for name, _ in zip(state["names"], package.compounds, strict=True)]
            return cls(package, names, str(state["options"]))
        except ManifestError:
            raise
        except (ValueError, KeyError, TypeError, RecursionError):
            raise ManifestError("The flowsheet's propkg package is damaged. Add a new one.") from None


def options_in(package_name: str) -> str:
    """DWSIM lets the user name a package, and "propkg: eos=SRK" gives it options."""
    if "=" not in package_name:
        return ""
    return package_name[package_name.partition("=")[0].rfind(":") + 1 :].strip()


def select(listed: Sequence[Listed], options: str, saved: str = "") -> Selection:
    """What was saved stays, with its own compounds and fits, though this machine lack them."""
    names = [each.name for each in listed]
    former = Selection.from_json(saved) if saved else None
    kept = dict(zip(former.names, former.package.compounds, strict=True)) if former else {}
    if former and former.options == options and kept.keys() >= set(names):
        package = former.package.subset([_weighed(each, kept[each.name]) for each in listed])
        return Selection(package, names, options)
    settings: dict[str, Any] = parse_options(options)
    if "reference_state" in settings:
        raise BadInputError("DWSIM's reactors count H and S from the ideal gas; leave out reference_state.")
    manifests = Manifests.load(*filter(None, [settings.pop("manifests", None)]))
    if former:
        manifests = manifests.overlaid(former.package.mixture.manifests.overlay, "the flowsheet")
    compounds = [_weighed(each, kept.get(each.name) or _match(each, manifests)) for each in listed]
    return Selection(propkg.Package(compounds, manifests=manifests, **settings), names, options)


def doubts(listed: Sequence[Listed], package: propkg.Package) -> list[str]:
    """A name may be that of another isomer, which has the same molar mass."""
    return [
        f"{each.name} (CAS {each.cas}) is taken as {compound.name} (CAS {compound.cas}), by its name alone."
        for each, compound in zip(listed, package.compounds, strict=True)
        if compound.cas and each.cas.strip() not in ("", compound.cas)
    ]


def _match(listed: Listed, manifests: Manifests) -> propkg.Compound:
    if listed.cas.strip() and (compound := known_compound(listed.cas, manifests)):
        return compound
    try:
        return find_compound(listed.name, manifests)
    except UnknownCompoundError as error:
        cas = f"CAS {listed.cas}" if listed.cas.strip() else "no CAS number"
        command = f' Here: propkg compounds add "{listed.name}" --smiles "{listed.smiles.strip()}"'
        raise UnknownCompoundError(
            f"propkg lacks the flowsheet's {listed.name} ({cas}). {error}{command * bool(listed.smiles)}"
        ) from None


def _weighed(listed: Listed, compound: propkg.Compound) -> propkg.Compound:
    """A short name, or a CAS number copied from another compound, may match what was not meant."""
    if not isclose(listed.molar_mass, 1000 * compound.molar_mass, rel_tol=_MASS_TOLERANCE):
        raise BadInputError(
            f"The flowsheet's {listed.name} has {listed.molar_mass:.5g} g/mol, and matches propkg's "
            f"{compound.name}, which has {1000 * compound.molar_mass:.5g}. Correct its molar mass, or give "
            "it the name and CAS number of the compound that is meant."
        )
    return compound
