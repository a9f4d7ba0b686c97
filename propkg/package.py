"""The public face of propkg: compounds, and one model for each property."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from propkg import saved
from propkg.arrays import Array
from propkg.calculation.engine import Batch, Engine
from propkg.calculation.explanations import explain_caloric
from propkg.calculation.inputs import as_composition
from propkg.calculation.requests import EXPLAINED, TP, flash_request, root_of
from propkg.catalog.files import read_document, write_atomically
from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.eos.pair import Pair
from propkg.errors import BadInputError, PropertyNotAvailableError
from propkg.kernels.codes import FORCED_LIQUID, LIQUID, VAPOR
from propkg.mixture import Mixture, Options
from propkg.options import build_mixture
from propkg.pairs.selection import pairs_of
from propkg.properties.explanation import Explanation
from propkg.results import envelope
from propkg.results.equilibria import Equilibria
from propkg.results.equilibrium import Equilibrium
from propkg.results.phase import Phase, Phases
from propkg.results.values import Values

Number = ArrayLike | None
FilePath = str | os.PathLike[str]
_AMBIENT_P = 101325.0


class Package:
    """Flashes and properties of a mixture, in SI units: K, Pa, mol, J/mol, kg/m3, Pa/K, N/m, Pa s.

    Compositions are mole fractions or amounts, in the package's order. Every calculation also takes arrays of
    states, which broadcast (compositions along their last axis) and run on up to `threads` threads. A package
    cannot be changed, may be shared between threads, and pickles. `docs/api.md` lists the options.
    """

    def __init__(
        self,
        compounds: Iterable[str | Compound] | str | Compound,
        *,
        manifests: FilePath | Sequence[FilePath] | Manifests | None = None,
        threads: int | None = None,
        **options: Any,
    ) -> None:
        if threads is not None and (type(threads) is not int or threads < 1):
            raise BadInputError(
                f"threads is {threads!r:.60}; give a whole number from 1 up, or leave it out."
            )
        self._engine = Engine(build_mixture(compounds, manifests, options), threads)

    @classmethod
    def _of(cls, mixture: Mixture, threads: int | None = None) -> "Package":
        package = cls.__new__(cls)
        package._engine = Engine(mixture, threads)
        return package

    @property
    def mixture(self) -> Mixture:
        return self._engine.mixture

    @property
    def compounds(self) -> tuple[Compound, ...]:
        return self.mixture.compounds

    @property
    def options(self) -> Options:
        return self.mixture.options

    @property
    def pairs(self) -> tuple[Pair, ...]:
        """Each pair's parameters in the equation of state: fitted, predicted or given."""
        return tuple(self.mixture.prepared(pairs_of).values())

    def flash(
        self,
        z: Number = None,
        T: Number = None,
        P: Number = None,
        H: Number = None,
        S: Number = None,
        vapor_fraction: Number = None,
        *,
        basis: str = "mole",
        retrograde: bool = False,
        max_liquids: int | None = None,
    ) -> Any:
        """The stable `Equilibrium` at any two of T, P, H, S and vapor_fraction; `Equilibria` for arrays.

        `basis` is that of the vapour fraction, "mole" or "mass". Of two states with that vapour fraction the
        normal one is returned, unless `retrograde` is set. `max_liquids` suppresses further liquids.
        """
        if (
            H is S is vapor_fraction is max_liquids is None
            and T is not None
            and P is not None
            and basis == "mole"
        ):
            job, a, b, mode = "flash", T, P, TP
        else:
            job, a, b, mode = flash_request(T, P, H, S, vapor_fraction, basis, retrograde, max_liquids)
        found = self._engine.run(job, a, b, z, mode)
        return Equilibrium(self._engine, found) if type(found) is list else Equilibria(self._engine, found)

    def bubble_point(
        self, x: Number = None, T: Number = None, P: Number = None, *, retrograde: bool = False
    ) -> Any:
        """The liquid x with its first bubble, at T or at P."""
        if self._engine.mixture.options.bubble is None:
            return self._saturated(x, T, P, 0.0, retrograde)
        if T is None or P is not None or retrograde:
            raise PropertyNotAvailableError(
                f"The bubble model '{self.options.bubble}' gives the bubble pressure at a given T only. "
                "The equation of state does the rest: leave the option out."
            )
        found = self._engine.run("bubble", T, _AMBIENT_P, x, LIQUID)
        return (
            Equilibria(self._engine, found) if isinstance(found, Batch) else Equilibrium(self._engine, found)
        )

    def dew_point(
        self, y: Number = None, T: Number = None, P: Number = None, *, retrograde: bool = False
    ) -> Any:
        """The vapour y with its first drop, at T or at P."""
        return self._saturated(y, T, P, 1.0, retrograde)

    def envelope(self, z: Number = None) -> Any:
        """The `Envelope` of a composition; a list of them for an array of compositions."""
        return self._for_each(envelope.envelope, z)

    def critical_point(self, z: Number = None) -> Any:
        """The `Equilibrium` at the critical point of a composition; a list of them for an array."""
        return self._for_each(envelope.critical_point, z)

    def phase(self, T: ArrayLike, P: ArrayLike, x: Number = None, phase: str = "liquid") -> Any:
        """A "liquid" or a "vapor" at this state, stable or not: a `Phase`, or `Phases` for arrays."""
        root = root_of(phase)
        label = "vapor" if root == VAPOR else "liquid"
        checked = self._engine.run("state", T, P, x, root)
        if not isinstance(checked, Batch):
            return Phase(self._engine, label, checked[1], checked[2], 1.0, root, checked[3:])
        states = checked.records
        ones = 1 + 0 * states[..., 1]
        phases = Phases(
            self._engine, label, states[..., 1], states[..., 2], ones, root * ones, states[..., 3:]
        )
        phases.errors = checked.errors
        return phases

    def ln_fugacity_coefficients(
        self, T: ArrayLike, P: ArrayLike, x: Number = None, phase: str = "liquid"
    ) -> Array:
        found = self._engine.run("fugacity", T, P, x, root_of(phase))
        return np.array(found[1:]) if type(found) is list else Values.of(found[0][..., 1:], found[1])

    def liquid_density(self, T: ArrayLike, P: ArrayLike, x: Number = None) -> Any:
        found = self._engine.run("density", T, P, x, FORCED_LIQUID)
        return found[1] if type(found) is list else Values.first_of(found)

    def thermal_pressure_coefficient(self, T: ArrayLike, P: ArrayLike, x: Number = None) -> Any:
        """(dP/dT) of the liquid at constant volume."""
        return self._value("thermal_pressure", T, P, x, FORCED_LIQUID)

    def liquid_viscosity(self, T: ArrayLike, P: ArrayLike, x: Number = None) -> Any:
        return self._value("viscosity", T, P, x, FORCED_LIQUID)

    def liquid_thermal_conductivity(self, T: ArrayLike, P: ArrayLike, x: Number = None) -> Any:
        return self._value("thermal_conductivity", T, P, x, FORCED_LIQUID)

    def surface_tension(self, T: ArrayLike, x: Number = None, pure: Number = None) -> Any:
        """That of the liquid x at its bubble point. `pure` are the user's own pure values at T."""
        if pure is None:
            return self._value("surface_tension", T, _AMBIENT_P, x, LIQUID)
        given = as_composition(pure, self._engine.names, "pure")
        return self._value("tension_from_pure", T, _AMBIENT_P, x, LIQUID, given)

    def interfacial_tension(self, T: ArrayLike, P: ArrayLike, x: Number, y: Number) -> Any:
        """That between the liquid x and the vapour y, which need not be in equilibrium."""
        return self._value("interface", T, P, x, VAPOR, as_composition(y, self._engine.names))

    def explain(
        self, name: str, T: float, P: float | None = None, x: Number = None, phase: str = "liquid"
    ) -> Explanation:
        """The model, source, range and uncertainty of a property, such as "liquid_density", at one state."""
        if not isinstance(name, str) or name not in EXPLAINED:
            raise BadInputError(
                f"There is no property {name!r:.60} to explain; use one of {', '.join(EXPLAINED)}."
            )
        job, root = EXPLAINED[name], root_of(phase)
        state = self._engine.run("state", T, _AMBIENT_P if P is None else P, x, root)
        if isinstance(state, Batch):
            raise BadInputError("explain takes one state, not arrays; call it for each.")
        _, T, P, *fractions = state
        if job == "caloric":
            return explain_caloric(self.mixture, T, fractions, root == LIQUID)
        if job == "bubble" and self.options.bubble is None:
            job = "flash"
        if job in ("density", "thermal_pressure", "viscosity", "thermal_conductivity") and root == LIQUID:
            root = FORCED_LIQUID
        return self._engine.explain(job, T, P, fractions, root)

    def subset(self, compounds: Iterable[str | Compound]) -> "Package":
        """A package of some of these compounds, in any order, with the same models."""
        own = {compound.key: i for i, compound in enumerate(self.compounds)}
        by_name = {
            name.casefold(): c for c in self.compounds for name in (c.name, c.key, *c.aliases, c.cas or c.key)
        }
        wanted = [compounds] if isinstance(compounds, str | Compound) else compounds
        named = [by_name.get(name.casefold(), name) if isinstance(name, str) else name for name in wanted]
        keys = [compound.key for compound in build_mixture(named, self.mixture.manifests, {}).compounds]
        if strangers := [
            getattr(name, "name", name) for name, key in zip(named, keys, strict=True) if key not in own
        ]:
            raise BadInputError(
                f"{strangers[0]} is not in this package; choose from {', '.join(self._engine.names)}."
            )
        order, kij = [own[key] for key in keys], self.options.kij
        options = replace(self.options, kij=kij and tuple(tuple(kij[i][j] for j in order) for i in order))
        chosen = tuple(self.compounds[i] for i in order)
        return self._of(Mixture(chosen, self.mixture.manifests, options), self._engine.threads)

    def to_json(self) -> str:
        """The whole package, with the user's own compounds and fits, as versioned text."""
        return saved.to_json(self.mixture)

    @classmethod
    def from_json(cls, text: str) -> "Package":
        return cls._of(saved.from_json(text))

    def save(self, path: FilePath, *, overwrite: bool = False) -> None:
        write_atomically(Path(path), self.to_json().encode(), overwrite=overwrite)

    @classmethod
    def load(cls, path: FilePath) -> "Package":
        return cls._of(saved.from_document(read_document(Path(path)), str(path)))

    def _saturated(self, z: Number, T: Number, P: Number, vapor_fraction: float, retrograde: bool) -> Any:
        if (T is None) == (P is None):
            raise BadInputError("A bubble or dew point takes either T or P; give exactly one of them.")
        return self.flash(z, T, P, None, None, vapor_fraction, retrograde=retrograde)

    def _value(
        self, job: str, T: ArrayLike, P: ArrayLike, x: Number, root: int, extra: Array | None = None
    ) -> Any:
        found = self._engine.run(job, T, P, x, root, extra)
        return found[1] if type(found) is list else Values.first_of(found)

    def _for_each(self, calculate: Any, z: Number) -> Any:
        compositions = as_composition(z, self._engine.names)
        if compositions.ndim > 1:
            return [self._for_each(calculate, row) for row in compositions]
        return calculate(self._engine, self.phase(298.15, _AMBIENT_P, compositions).x)

    def __repr__(self) -> str:
        options = "".join(f", {name}={value!r}" for name, value in vars(self.options).items() if value)
        return f"Package({list(self._engine.names)}{options})"
