"""A fluid of fixed composition, named in TESPy's way, with the limits that TESPy's solver keeps within."""

import re
import warnings
from functools import lru_cache
from typing import Any

import propkg
from propkg.errors import BadInputError, ExtrapolationWarning, PropkgError

from ..packages import kept_package

_EXAMPLE = "CO2[0.95]&PEC5[0.05]|mass"
_WITH_FRACTION = re.compile(r"(.+)\[([-+.\deE]+)\]")
_OIL_TC = 700.0  # K: with a higher critical temperature, a compound does not boil in a heat pump
_COLDEST_REDUCED = 0.4  # T/Tc, for a compound whose melting point is not known
_COLDEST_SOLID = 0.5  # T/Tm
T_MAX, P_MAX = 1000.0, 1e8


class NoValueError(PropkgError, ValueError):
    """TESPy steps back from a state on a `ValueError`, and on no other."""


def _read_name(name: str) -> tuple[tuple[str, ...], Any]:
    """The names, and their amounts as `Package.flash` takes them."""
    listed, bar, basis = name.partition("|")
    if not bar and "&" not in name and not _WITH_FRACTION.fullmatch(name):
        return (name,), [1.0]
    matches = [match for entry in listed.split("&") if (match := _WITH_FRACTION.fullmatch(entry.strip()))]
    try:
        amounts = [float(match[2]) for match in matches]
    except ValueError:
        amounts = []
    if len(amounts) != listed.count("&") + 1 or basis not in ("mass", "molar"):
        raise BadInputError(f"The fluid is {name!r:.100}; write a mixture as {_EXAMPLE}, or with |molar.")
    return tuple(match[1] for match in matches), propkg.ByMass(amounts) if basis == "mass" else amounts


class WorkingFluid:
    """Its refrigerant is the fluid without its oil. That has the critical point and the dew line."""

    T_min: float
    p_min: float
    T_crit: float
    p_crit: float

    def __init__(self, package: propkg.Package, z: list[float]) -> None:
        self.package, self.z = package, z
        present = [(compound, x) for compound, x in zip(package.compounds, z, strict=True) if x > 0]
        self.molar_mass = sum(x * compound.molar_mass for compound, x in present)
        self.refrigerant, self._oil = self, None
        oils = [(compound, x) for compound, x in present if compound.require("Tc") > _OIL_TC]
        if 0 < len(oils) < len(present):
            self._oil = self._part(oils)
            self.refrigerant = self._part([each for each in present if each not in oils])
            self._oil_share = sum(x for _, x in oils)
            self.T_min, self.p_min = self.refrigerant.T_min, self.refrigerant.p_min
            self.T_crit, self.p_crit = self.refrigerant.T_crit, self.refrigerant.p_crit
        else:
            self._find_limits([compound for compound, _ in present])

    def _part(self, compounds: list[tuple[propkg.Compound, float]]) -> "WorkingFluid":
        total = sum(x for _, x in compounds)
        package = self.package.subset([compound for compound, _ in compounds])
        return WorkingFluid(package, [x / total for _, x in compounds])

    def _find_limits(self, compounds: list[propkg.Compound]) -> None:
        self.T_min = min(each.Tm or _COLDEST_REDUCED * each.require("Tc") for each in compounds)
        if self.package.options.solids:
            self.T_min *= _COLDEST_SOLID
        # The limits are no results, so they may lie outside the models' ranges.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ExtrapolationWarning)
            try:
                critical = self.package.critical_point(self.z)
                self.T_crit, self.p_crit = critical.T, critical.P
            except PropkgError:  # it has none; Kay's rule tells TESPy where to stop looking for saturation
                pairs = list(zip(self.package.compounds, self.z, strict=True))
                self.T_crit, self.p_crit = (sum(x * c.require(key) for c, x in pairs) for key in ("Tc", "Pc"))
            try:
                self.p_min = self.package.bubble_point(self.z, T=self.T_min).P
            except PropkgError:
                self.p_min = 0.0

    def flash(self, **given: Any) -> propkg.Equilibrium:
        try:
            return self.package.flash(self.z, **given)
        except PropkgError as error:
            raise NoValueError(str(error)) from error

    def saturated(self, Q: float, **T_or_P: float) -> propkg.Equilibrium:
        """At the vapour fraction Q by mass.

        With oil there is no dew point short of boiling the oil. Q = 1 then stands for the state with the
        enthalpy of the refrigerant's saturated vapour and, beside it, the liquid oil.
        """
        if self._oil is None or Q != 1:
            return self.flash(vapor_fraction=Q, basis="mass", **T_or_P)
        vapor = self.refrigerant.saturated(1, **T_or_P)
        H = vapor.H + self._oil_share * (self._oil.flash(T=vapor.T, P=vapor.P).H - vapor.H)
        return self.flash(P=vapor.P, H=H)


@lru_cache(maxsize=64)
def working_fluid(name: str, options: str) -> WorkingFluid:
    """Kept, since TESPy makes an engine for each connection."""
    names, amounts = _read_name(name)
    package = kept_package(names, options)
    return WorkingFluid(package, package.mole_fractions(amounts).tolist())
