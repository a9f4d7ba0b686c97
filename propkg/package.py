"""The public face of propkg: compounds, and one model for each property."""

# One state is also an array of states, so each call's two overloads overlap.
# mypy: disable-error-code="overload-overlap"

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from propkg.arrays import Array, ArrayOrByMass, Composition, Number, PerCompound, Specific
from propkg.calculation.engine import Batch, Engine
from propkg.calculation.inputs import as_composition
from propkg.calculation.offsets import require_a_liquid
from propkg.calculation.requests import (
    flash_request,
    job_explaining,
    lone_phase_request,
    root_of,
    saturation_request,
)
from propkg.calculation.zero import zero_of
from propkg.catalog.files import FilePath, write_atomically
from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.compounds.ingredients import Ingredient, among
from propkg.eos.pair import Pair
from propkg.errors import BadInputError, PropertyNotAvailableError
from propkg.kernels.codes import FORCED_LIQUID, LIQUID, SOLID, VAPOR
from propkg.mixture import Mixture, Options
from propkg.options import PackageOptions, build_mixture
from propkg.pairs.selection import pairs_of
from propkg.results.answers import equilibrium_from, value_from, vector_from
from propkg.results.equilibria import Equilibria
from propkg.results.equilibrium import Equilibrium
from propkg.results.phase import Phase, Phases
from propkg.results.values import Values

if TYPE_CHECKING:
    from propkg.properties.explanation import Explanation
    from propkg.results.envelope import Envelope

_AMBIENT_P = 101325.0


class Package:
    """Flashes and properties of a mixture, in SI units: K, Pa, mol, J/mol, kg/m3, Pa/K, N/m, Pa s.

    Compositions are mole fractions or amounts, in the package's order; `ByMass` marks masses, and values per
    kg. Every calculation also takes arrays of states, which broadcast (compositions along their last axis)
    and run on up to `threads` threads. A package cannot be changed, may be shared between threads, and
    pickles.

    `compounds` are names, CAS numbers or `Compound` objects. A named blend, such as "R410A" or "air", stands
    for its parts, and a composition then has one entry for each name or one for each part.

    `manifests` are folders or files of your own
    compounds and fits. `docs/api.md` lists the models that the options take.

    >>> Package(["CO2", "PEC5"], eos="SRK").options.eos
    'SRK'
    """

    def __init__(
        self,
        compounds: Iterable[str | Compound | Ingredient] | str | Compound,
        *,
        manifests: FilePath | Sequence[FilePath] | Manifests | None = None,
        threads: int | None = None,
        **options: Unpack[PackageOptions],
    ) -> None:
        if threads is not None and (type(threads) is not int or threads < 1):
            raise BadInputError(
                f"threads is {threads!r:.60}; give a whole number from 1 up, or leave it out."
            )
        self._engine = Engine(build_mixture(compounds, manifests, options), threads)
        require_a_liquid(self.mixture)

    @classmethod
    def _of(cls, mixture: Mixture, threads: int | None = None) -> "Package":
        package = cls.__new__(cls)
        package._engine = Engine(mixture, threads)
        return package

    @property
    def mixture(self) -> Mixture:
        """The compounds, manifests and options that the kernels are built from."""
        return self._engine.mixture

    @property
    def compounds(self) -> tuple[Compound, ...]:
        """In the order that every composition has."""
        return self.mixture.compounds

    @property
    def names(self) -> tuple[str, ...]:
        """Each compound's, as you typed it; for the parts of a blend, as the blend has them.

        >>> Package(["R410A", "PEC5"]).names
        ('R32', 'R125', 'PEC5')
        """
        return self._engine.names

    @property
    def ingredients(self) -> tuple[Ingredient, ...]:
        """What was given: each has a `name`, a `molar_mass` and `parts`, several if it is a blend."""
        return self.mixture.ingredients

    @property
    def options(self) -> Options:
        """The models that were asked for; None stands for a default."""
        return self.mixture.options

    @property
    def zero(self) -> str:
        """Where H and S are zero, in words. U and G follow from them.

        >>> Package("R134a", reference_state="IIR").zero
        'IIR reference: H and S are 200 kJ/kg and 1 kJ/(kg K) for the saturated liquid at 0 degC.'
        """
        return zero_of(self.mixture)

    @property
    def pairs(self) -> tuple[Pair, ...]:
        """Each pair's parameters in the equation of state: fitted, predicted or given."""
        return tuple(self.mixture.prepared(pairs_of).values())

    @overload
    def flash(
        self,
        z: Composition | None = None,
        T: Number | None = None,
        P: Number | None = None,
        H: Specific | None = None,
        S: Specific | None = None,
        vapor_fraction: Number | None = None,
        *,
        U: Specific | None = None,
        molar_volume: Specific | None = None,
        density: Number | None = None,
        basis: str = "mole",
        retrograde: bool = False,
        max_liquids: int | None = None,
        liquids_only: bool = False,
        fluids_only: bool = False,
    ) -> Equilibrium: ...
    @overload
    def flash(
        self,
        z: ArrayOrByMass | None = None,
        T: ArrayLike | None = None,
        P: ArrayLike | None = None,
        H: ArrayOrByMass | None = None,
        S: ArrayOrByMass | None = None,
        vapor_fraction: ArrayLike | None = None,
        *,
        U: ArrayOrByMass | None = None,
        molar_volume: ArrayOrByMass | None = None,
        density: ArrayLike | None = None,
        basis: str = "mole",
        retrograde: bool = False,
        max_liquids: int | None = None,
        liquids_only: bool = False,
        fluids_only: bool = False,
    ) -> Equilibria: ...
    def flash(
        self,
        z: Any = None,
        T: Any = None,
        P: Any = None,
        H: Any = None,
        S: Any = None,
        vapor_fraction: Any = None,
        *,
        U: Any = None,
        molar_volume: Any = None,
        density: Any = None,
        basis: str = "mole",
        retrograde: bool = False,
        max_liquids: int | None = None,
        liquids_only: bool = False,
        fluids_only: bool = False,
    ) -> Equilibrium | Equilibria:
        """The stable state of the feed z at two specifications.

        Give any two of T in K, P in Pa, H in J/mol, S in J/(mol K), and the vapour fraction on the `basis`
        "mole" or "mass". Of two states with that vapour fraction the normal one is returned, unless
        `retrograde` is set. `max_liquids` suppresses further liquids, `liquids_only` the vapour, and
        `fluids_only` the solids of a package that has them. H, S and U count from the `zero`.

        Or give the whole stream's `density` in kg/m3, or its `molar_volume` in m3/mol, with T, P, H, S or U;
        or U, in J/mol, with P. Where two temperatures give one density, as in water near 277 K, the warmer is
        returned.

        >>> package = Package(["CO2", "decane"])
        >>> stream = package.flash([0.8, 0.2], T=320.0, P=5e6)
        >>> [phase.label for phase in stream.phases], round(stream.vapor_fraction, 1)
        (['vapor', 'liquid'], 0.6)
        >>> package.flash([0.8, 0.2], P=[5e6, 1e6], H=stream.H).T.round(-1)
        array([320., 300.])
        >>> round(package.flash([0.8, 0.2], U=stream.U, density=stream.density).P)
        5000000
        """
        values = T, P, H, S, vapor_fraction, U, molar_volume, density
        request = flash_request(values, basis, retrograde, max_liquids, liquids_only, fluids_only)
        return equilibrium_from(self._engine, request, z)

    @overload
    def bubble_point(
        self,
        x: Composition | None = None,
        T: Number | None = None,
        P: Number | None = None,
        *,
        retrograde: bool = False,
    ) -> Equilibrium: ...
    @overload
    def bubble_point(
        self,
        x: ArrayOrByMass | None = None,
        T: ArrayLike | None = None,
        P: ArrayLike | None = None,
        *,
        retrograde: bool = False,
    ) -> Equilibria: ...
    def bubble_point(
        self, x: Any = None, T: Any = None, P: Any = None, *, retrograde: bool = False
    ) -> Equilibrium | Equilibria:
        """The liquid x with its first bubble, at T in K or at P in Pa.

        The pressure at which compression splits a liquid in two is given only if `retrograde` is set.

        >>> round(Package("water").bubble_point(P=101325.0).T)
        373
        """
        if self._engine.mixture.options.bubble is None:
            return equilibrium_from(self._engine, saturation_request(T, P, 0.0, retrograde), x)
        if T is None or P is not None or retrograde:
            raise PropertyNotAvailableError(
                f"The bubble model '{self.options.bubble}' gives the bubble pressure at a given T only. "
                "The equation of state does the rest: leave the option out."
            )
        return equilibrium_from(self._engine, ("bubble", T, _AMBIENT_P, LIQUID), x)

    @overload
    def dew_point(
        self,
        y: Composition | None = None,
        T: Number | None = None,
        P: Number | None = None,
        *,
        retrograde: bool = False,
    ) -> Equilibrium: ...
    @overload
    def dew_point(
        self,
        y: ArrayOrByMass | None = None,
        T: ArrayLike | None = None,
        P: ArrayLike | None = None,
        *,
        retrograde: bool = False,
    ) -> Equilibria: ...
    def dew_point(
        self, y: Any = None, T: Any = None, P: Any = None, *, retrograde: bool = False
    ) -> Equilibrium | Equilibria:
        """The vapour y with its first drop, at T in K or at P in Pa."""
        return equilibrium_from(self._engine, saturation_request(T, P, 1.0, retrograde), y)

    @overload
    def envelope(self, z: Composition | None = None) -> "Envelope": ...
    @overload
    def envelope(self, z: ArrayOrByMass | None = None) -> "list[Envelope]": ...
    def envelope(self, z: Any = None) -> "Envelope | list[Envelope]":
        """The saturation line of a composition, in K and Pa; a list of them for an array of compositions."""
        from propkg.results.envelope import envelope

        return self._for_each(envelope, z)

    @overload
    def critical_point(self, z: Composition | None = None) -> Equilibrium: ...
    @overload
    def critical_point(self, z: ArrayOrByMass | None = None) -> list[Equilibrium]: ...
    def critical_point(self, z: Any = None) -> Equilibrium | list[Equilibrium]:
        """The state at the critical point of a composition; a list of them for an array of compositions."""
        from propkg.results.envelope import critical_point

        return self._for_each(critical_point, z)

    @overload
    def phase(
        self,
        T: Number | None = None,
        P: Number | None = None,
        x: Composition | None = None,
        phase: str = "liquid",
        *,
        H: Specific | None = None,
        S: Specific | None = None,
    ) -> Phase: ...
    @overload
    def phase(
        self,
        T: ArrayLike | None = None,
        P: ArrayLike | None = None,
        x: ArrayOrByMass | None = None,
        phase: str = "liquid",
        *,
        H: ArrayOrByMass | None = None,
        S: ArrayOrByMass | None = None,
    ) -> Phases: ...
    def phase(
        self,
        T: Any = None,
        P: Any = None,
        x: Any = None,
        phase: str = "liquid",
        *,
        H: Any = None,
        S: Any = None,
    ) -> Phase | Phases:
        """A "liquid", a "vapor" or a "solid" with no flash, stable or not.

        Give P in Pa, and one of T in K, H in J/mol and S in J/(mol K), which count from the `zero`.

        >>> water = Package("water")
        >>> superheated = water.phase(380.0, 1e5, phase="liquid")
        >>> round(superheated.density, -1), round(water.phase(P=1e5, H=superheated.H).T)
        (950.0, 380)
        """
        root = root_of(phase)
        label = "vapor" if root == VAPOR else "solid" if root == SOLID else "liquid"
        job, a, b, mode = lone_phase_request(T, P, H, S, root)
        found = self._engine.run(job, a, b, x, mode)
        if not isinstance(found, Batch):
            return Phase(self._engine, label, found[1], found[2], 1.0, root, found[3:])
        states = found.records
        ones = 1 + 0 * states[..., 1]
        phases = Phases(
            self._engine, label, states[..., 1], states[..., 2], ones, root * ones, states[..., 3:]
        )
        phases.errors = found.errors
        return phases

    @overload
    def ln_fugacity_coefficients(
        self, T: Number, P: Number, x: Composition | None = None, phase: str = "liquid"
    ) -> Array: ...
    @overload
    def ln_fugacity_coefficients(
        self, T: ArrayLike, P: ArrayLike, x: ArrayOrByMass | None = None, phase: str = "liquid"
    ) -> Values: ...
    def ln_fugacity_coefficients(
        self, T: Any, P: Any, x: Any = None, phase: str = "liquid"
    ) -> Array | Values:
        """ln phi of each compound, absent ones too, in a "liquid" or a "vapor" at T in K and P in Pa."""
        root = root_of(phase)
        return vector_from(self._engine, "solid_fugacity" if root == SOLID else "fugacity", T, P, x, root)

    @overload
    def liquid_density(self, T: Number, P: Number, x: Composition | None = None) -> float: ...
    @overload
    def liquid_density(self, T: ArrayLike, P: ArrayLike, x: ArrayOrByMass | None = None) -> Values: ...
    def liquid_density(self, T: Any, P: Any, x: Any = None) -> float | Values:
        """The liquid's density, kg/m3, at T in K and P in Pa. There is no flash: the liquid may be unstable.

        >>> round(Package("PEC5").liquid_density(313.15, 10e6), -1)
        1010.0
        """
        return value_from(self._engine, "density", T, P, x, FORCED_LIQUID)

    @overload
    def thermal_pressure_coefficient(self, T: Number, P: Number, x: Composition | None = None) -> float: ...
    @overload
    def thermal_pressure_coefficient(
        self, T: ArrayLike, P: ArrayLike, x: ArrayOrByMass | None = None
    ) -> Values: ...
    def thermal_pressure_coefficient(self, T: Any, P: Any, x: Any = None) -> float | Values:
        """The liquid's dP/dT at constant volume, Pa/K, at T in K and P in Pa."""
        return value_from(self._engine, "thermal_pressure", T, P, x, FORCED_LIQUID)

    @overload
    def liquid_viscosity(self, T: Number, P: Number, x: Composition | None = None) -> float: ...
    @overload
    def liquid_viscosity(self, T: ArrayLike, P: ArrayLike, x: ArrayOrByMass | None = None) -> Values: ...
    def liquid_viscosity(self, T: Any, P: Any, x: Any = None) -> float | Values:
        """The liquid's viscosity, Pa s, at T in K and P in Pa."""
        return value_from(self._engine, "viscosity", T, P, x, FORCED_LIQUID)

    @overload
    def liquid_thermal_conductivity(self, T: Number, P: Number, x: Composition | None = None) -> float: ...
    @overload
    def liquid_thermal_conductivity(
        self, T: ArrayLike, P: ArrayLike, x: ArrayOrByMass | None = None
    ) -> Values: ...
    def liquid_thermal_conductivity(self, T: Any, P: Any, x: Any = None) -> float | Values:
        """The liquid's thermal conductivity, W/(m K), at T in K and P in Pa."""
        return value_from(self._engine, "thermal_conductivity", T, P, x, FORCED_LIQUID)

    @overload
    def surface_tension(
        self, T: Number, x: Composition | None = None, pure: PerCompound | None = None
    ) -> float: ...
    @overload
    def surface_tension(
        self, T: ArrayLike, x: ArrayOrByMass | None = None, pure: ArrayLike | None = None
    ) -> Values: ...
    def surface_tension(self, T: Any, x: Any = None, pure: Any = None) -> float | Values:
        """That of the liquid x at its bubble point, N/m, at T in K. `pure` are your own pure values at T.

        >>> round(Package("water").surface_tension(298.15), 3)
        0.072
        """
        if pure is None:
            return value_from(self._engine, "surface_tension", T, _AMBIENT_P, x, LIQUID)
        given = as_composition(pure, self._engine.names, "pure")
        return value_from(self._engine, "tension_from_pure", T, _AMBIENT_P, x, LIQUID, given)

    @overload
    def interfacial_tension(
        self, T: Number, P: Number, x: Composition | None, y: Composition | None
    ) -> float: ...
    @overload
    def interfacial_tension(
        self, T: ArrayLike, P: ArrayLike, x: ArrayOrByMass | None, y: ArrayOrByMass | None
    ) -> Values: ...
    def interfacial_tension(self, T: Any, P: Any, x: Any, y: Any) -> float | Values:
        """That between a liquid x and a vapour y, in equilibrium or not, N/m, at T in K and P in Pa."""
        return value_from(self._engine, "interface", T, P, x, VAPOR, self._engine.composition(y))

    @overload
    def liquid_liquid_tension(
        self, T: Number, P: Number, x: Composition | None, y: Composition | None
    ) -> float: ...
    @overload
    def liquid_liquid_tension(
        self, T: ArrayLike, P: ArrayLike, x: ArrayLike | None, y: ArrayLike | None
    ) -> Values: ...
    def liquid_liquid_tension(self, T: Any, P: Any, x: Any, y: Any) -> float | Values:
        """That between two liquids x and y, which should be in equilibrium, N/m, at T in K and P in Pa."""
        return value_from(self._engine, "liquid_liquid_tension", T, P, x, LIQUID, self._engine.composition(y))

    def explain(
        self,
        name: str,
        T: Number,
        P: Number | None = None,
        x: ArrayOrByMass | None = None,
        phase: str = "liquid",
    ) -> "Explanation":
        """The model, source, range and uncertainty of a property at T in K, and P in Pa or ambient.

        `name` is a key of `offered_properties()`, or a call such as "bubble_point". What a flash finds has
        the uncertainty of the bubble pressure.

        >>> trust = Package("PEC5").explain("liquid_density", 313.15, 20e6)
        >>> trust.model, trust.in_range, trust.uncertainty < 0.01
        ('tait', True, True)
        """
        from propkg.calculation.explanations import State, explain

        (job, name), root = job_explaining(name), root_of(phase)
        state = self._engine.run("state", T, _AMBIENT_P if P is None else P, x, root)
        if isinstance(state, Batch):
            raise BadInputError("explain takes one state, not arrays; call it for each.")
        _, kelvin, pascal, *fractions = state
        return explain(self._engine, job, name, State(kelvin, pascal, fractions, root))

    def mole_fractions(self, amounts: ArrayOrByMass | None = None) -> Array:
        """Those of the package's compounds, from any composition that a calculation takes.

        >>> from propkg import ByMass
        >>> Package(["water", "ethanol"]).mole_fractions(ByMass([50, 50])).round(2)
        array([0.72, 0.28])
        """
        found = self._engine.run("state", 298.15, _AMBIENT_P, amounts, LIQUID)
        if not isinstance(found, Batch):
            return np.array(found[3:])
        return Values.of(found.records[..., 3:], found.errors)

    def subset(self, compounds: Iterable[str | Compound | Ingredient]) -> "Package":
        """A package of some of these compounds, in any order, with the same models."""
        own = {compound.key: i for i, compound in enumerate(self.compounds)}
        wanted = [compounds] if isinstance(compounds, str | Compound | Ingredient) else compounds
        named = build_mixture(among(wanted, self.ingredients), self.mixture.manifests, {}, is_settled=True)
        keys = [compound.key for compound in named.compounds]
        if outsiders := [name for name, key in zip(named.names, keys, strict=True) if key not in own]:
            raise BadInputError(
                f"{outsiders[0]} is not in this package; choose from {', '.join(self.names)}."
            )
        order, kij = [own[key] for key in keys], self.options.kij
        options = replace(self.options, kij=kij and tuple(tuple(kij[i][j] for j in order) for i in order))
        chosen = tuple(self.compounds[i] for i in order)
        offsets = self.mixture.offsets and tuple(self.mixture.offsets[i] for i in order)
        given = tuple(each.with_compounds(chosen) for each in named.given)
        return self._of(
            Mixture(chosen, self.mixture.manifests, options, offsets, given), self._engine.threads
        )

    def to_json(self) -> str:
        """The whole package, with the user's own compounds and fits, as versioned text."""
        from propkg import saved

        return saved.to_json(self.mixture)

    @classmethod
    def from_json(cls, text: str) -> "Package":
        """The package that `to_json` wrote, in this or an earlier release."""
        from propkg import saved

        return cls._of(saved.from_json(text))

    def save(self, path: FilePath, *, overwrite: bool = False) -> None:
        """Write `to_json` to a file: all of it, or nothing."""
        write_atomically(path, self.to_json().encode(), overwrite=overwrite)

    @classmethod
    def load(cls, path: FilePath) -> "Package":
        """The package that `save` wrote. Your own folder of manifests is not read.

        It keeps the equation that it records. If it was saved under other shipped parameters, it warns once.
        """
        from propkg import saved

        return cls._of(saved.from_file(path))

    def _for_each(self, calculate: Any, z: Any) -> Any:
        compositions = self._engine.composition(z)
        if compositions.ndim > 1:
            return [self._for_each(calculate, row) for row in compositions]
        return calculate(self._engine, self.mole_fractions(compositions))

    def __repr__(self) -> str:
        options = "".join(f", {name}={value!r}" for name, value in vars(self.options).items() if value)
        return f"Package({[each.name for each in self.ingredients]}{options})"
