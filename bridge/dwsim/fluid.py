"""What the plug-in calls: flashes and phases in DWSIM's units, as flat lists of numbers.

DWSIM balances moles, and turns them into mass with molar masses of its own. So all that is per kg here is
converted with those, and a molar value in DWSIM equals propkg's exactly.
"""

from collections.abc import Callable, Sequence
from math import nan
from operator import mul
from typing import Any

import numpy as np

from propkg.errors import BadInputError, NoSuchStateError, PropkgError

from .. import notices
from ..heap import Heap
from ..readings import numbers_in
from .selection import Listed, doubts, options_in, select

_MAX_NOTES = 50
_LARGEST_LOG = 300.0  # so that a ratio of two coefficients stays finite
_ALIKE = 1e-6
_MAX_LIQUIDS = {"Default": 2, "VLE": 1, "VLLE": 2, "SVLE": 1, "SVLLE": 2}
_PER_MASS = ("H", "S", "Cp", "Cv", "residual_H", "residual_S")
_VECTORS = ("phi", "activity_coefficients", "dV_dn")


class Fluid:
    """A flowsheet's compounds, in its order. Threads may share it."""

    def __init__(self, compounds: list[list[Any]], package_name: str, saved: str) -> None:
        """Each compound has the fields of `Listed`."""
        listed = [Listed(*fields) for fields in compounds]
        notices.forget_latest()
        self._selection = select(listed, options_in(package_name), saved)
        self._package, self._masses = self._selection.package, [each.molar_mass for each in listed]
        self._notes = dict.fromkeys(doubts(listed, self._package))
        self._keep_warnings()

    def saved(self) -> str:
        return self._selection.to_json()

    def notes(self) -> list[str]:
        """All the warnings so far, each once."""
        return list(self._notes)

    def flash(
        self, amounts: list[float], first: str, a: float, second: str, b: float, equilibrium: str
    ) -> list[float]:
        """T, P, H, S; the fraction and x of the vapour, the lighter and heavier liquid, and the solids; K.

        `equilibrium` is DWSIM's name for the phases that it allows. An absent vapour or first liquid gets a
        trial composition, since DWSIM takes K as y / x.
        """
        z, mass = self._normalised(amounts)
        given: dict[str, Any] = {
            key: value * mass if key in ("H", "S") else value for key, value in ((first, a), (second, b))
        }
        notices.forget_latest()
        state = self._package.flash(z, **given, **self._limits(equilibrium))
        self._keep_warnings()
        liquids = [phase for phase in state.phases if phase.label.startswith("liquid")]
        if len(liquids) > 1:
            liquids.sort(key=lambda phase: phase.density)
        liquid = liquids[0] if liquids else self._package.phase(state.T, state.P, z, "liquid")
        vapor = state.vapor or self._package.phase(state.T, state.P, liquid.x, "vapor")
        K = _finite_exp(liquid.ln_phi - vapor.ln_phi)
        y = vapor.x if state.vapor else liquid.x * K / (liquid.x @ K)
        x = liquid.x if liquids else vapor.x / K / (vapor.x @ (1 / K))
        shares = [state.vapor_fraction, *y, liquid.fraction if liquids else 0.0, *x]
        for phase in (
            liquids[1] if len(liquids) > 1 else None,
            Heap.of(state.solids) if state.solids else None,
        ):
            shares += [phase.fraction, *phase.x] if phase else [0.0] * (len(z) + 1)
        return [float(value) for value in (state.T, state.P, state.H / mass, state.S / mass, *shares, *K)]

    def values(self, key: str, T: float, P: float, amounts: list[float], root: str) -> list[float]:
        """One property of a phase that need not be stable."""
        x, mass = self._normalised(amounts)
        return _read(self._package.phase(T, P, x, root), key, mass)

    def reported(self, keys: list[str], T: float, P: float, amounts: list[float], root: str) -> list[float]:
        """The properties of a stream's phase, in a row. What has no value is NaN, with a note."""
        x, mass = self._normalised(amounts)
        notices.forget_latest()
        phase, row = self._package.phase(T, P, x, root), []
        for key in keys:
            row += self._or_note(key, len(x) if key in _VECTORS else 1, _read, phase, key, mass)
        return row

    def k_values(self, T: float, P: float, x: list[float], y: list[float], root: str) -> list[float]:
        """Of a liquid x against a phase y on that root. There are none if both are one and the same phase."""
        first = self._package.phase(T, P, self._normalised(x)[0], "liquid")
        second = self._package.phase(T, P, self._normalised(y)[0], root)
        K = _finite_exp(first.ln_phi - second.ln_phi)
        is_trivial = np.abs(K - 1).max() < _ALIKE and abs(first.Z / second.Z - 1) < _ALIKE
        return [] if is_trivial else K.tolist()

    def critical_point(self, amounts: list[float]) -> list[float]:
        """T, P and the molar volume; nothing if the mixture has no critical point."""
        try:
            point = self._package.critical_point(self._normalised(amounts)[0])
        except NoSuchStateError:
            return []
        return [point.T, point.P, point.molar_volume]

    def surface_tension(self, T: float, P: float, x: list[float], y: list[float]) -> list[float]:
        """Against the vapour y, or at the bubble point if that is all zeros."""

        def tension() -> list[float]:
            if any(y):
                return [self._package.interfacial_tension(T, P, x, y)]
            return [self._package.surface_tension(T, x)]

        notices.forget_latest()
        return self._or_note("surface tension", 1, tension)

    def _limits(self, equilibrium: str) -> dict[str, Any]:
        if equilibrium not in _MAX_LIQUIDS:
            known = ", ".join(_MAX_LIQUIDS)
            raise BadInputError(f"propkg has no phase equilibrium {equilibrium!r:.60}; choose {known}.")
        if equilibrium.startswith("S") and not self._package.options.solids:
            raise BadInputError(f"{equilibrium} needs a package with solids; name it propkg: solids=true")
        return {"max_liquids": _MAX_LIQUIDS[equilibrium], "fluids_only": equilibrium.startswith("V")}

    def _normalised(self, amounts: Sequence[float]) -> tuple[list[float], float]:
        """Mole fractions, and their molar mass. A column's solver passes through negative amounts."""
        kept = [0.0 if amount < 0 else amount for amount in amounts]
        total = sum(kept)
        if not total > 0:
            raise NoSuchStateError(
                f"DWSIM gave the amounts {amounts!r:.100}; check the stream's composition."
            )
        x = [amount / total for amount in kept]
        return x, sum(map(mul, x, self._masses))

    def _or_note(self, name: str, size: int, read: Callable[..., list[float]], *given: Any) -> list[float]:
        try:
            return read(*given)
        except PropkgError as error:
            self._note(f"No {name.replace('_', ' ')}: {error}")
            return [nan] * size
        finally:
            self._keep_warnings()

    def _keep_warnings(self) -> None:
        while warning := notices.take_warning():
            self._note(warning)

    def _note(self, text: str) -> None:
        if len(self._notes) < _MAX_NOTES:
            self._notes[text] = None


def _read(phase: Any, key: str, mass: float) -> list[float]:
    """`mass` is in g/mol, and J/g is DWSIM's kJ/kg."""
    if key == "density":
        value = mass / 1000 / phase.molar_volume
    elif key == "compressibility":
        value = -phase.dV_dP / phase.molar_volume
    elif key == "phi":
        value = _finite_exp(phase.ln_phi)
    else:
        value = getattr(phase, key) / (mass if key in _PER_MASS else 1)
    return numbers_in(value, key)


def _finite_exp(logarithms: Any) -> Any:
    return np.exp(np.clip(logarithms, -_LARGEST_LOG, _LARGEST_LOG))
