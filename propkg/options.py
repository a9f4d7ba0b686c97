"""Check what a package is asked to be made of."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import fields
from functools import cache
from typing import Any, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from propkg.calculation.inputs import as_numbers
from propkg.calculation.offsets import on_its_reference_state
from propkg.calculation.zero import REFERENCE_STATES
from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.compounds.ingredients import Ingredient, check_ingredients, distinct_parts, find_ingredient
from propkg.eos.cubic.places import ASYMMETRY, K
from propkg.eos.equations import EQUATIONS
from propkg.eos.mixing_rules import MIXING_RULES
from propkg.errors import BadInputError
from propkg.mixture import Mixture, Options
from propkg.properties.registry import MODELS

MAX_COMPOUNDS = 100
_CHOICES: dict[str, Mapping[str, object]] = {"eos": EQUATIONS, "mixing": MIXING_RULES, **MODELS}
MODEL_OPTIONS = tuple(field.name for field in fields(Options) if field.name in _CHOICES)


class PackageOptions(TypedDict, total=False):
    """The models that a package can be asked for. Names may have any case; None is the default."""

    eos: str | None
    """The equation of state."""
    mixing: str | None
    """Its mixing rule."""
    kij: ArrayLike | None
    """One number or a matrix, in place of all pair parameters."""
    density: str | None
    thermal_pressure: str | None
    surface_tension: str | None
    viscosity: str | None
    thermal_conductivity: str | None
    bubble: str | None
    """A model of the bubble pressure at given T, in place of the equation of state."""
    strict: bool
    """Raise `OutOfRangeError` where a model would extrapolate."""
    reference_state: str | None
    """One of "IIR", "ASHRAE" and "NBP": the zero of H and S, in place of each ideal gas at 298.15 K."""
    solids: bool
    """Let pure solids form in a flash. Left out, a flash only warns where one would."""


def choices_of(option: str) -> list[str]:
    """The names that a model option takes, with the default first."""
    return list(_CHOICES[option])


def build_mixture(
    compounds: Any, manifests: Any, options: Mapping[str, Any], *, is_settled: bool = False
) -> Mixture:
    """Unless the equation `is_settled`, a user's fit may keep the mixture on the one that it was made on."""
    catalog = _manifests(manifests)
    ingredients = _ingredients(compounds, catalog)
    found = tuple(part.compound for part in distinct_parts(ingredients))
    if catalog.overlay:
        from propkg.compounds.definitions import without_stale_fits
        from propkg.compounds.record_keys import check_record_keys

        check_record_keys(catalog, found, _pair_models())
        catalog = without_stale_fits(catalog, found, bool(options.get("strict")))
    known = [field.name for field in fields(Options)]
    for name in options:
        if name not in known:
            raise BadInputError(
                f"A package has no option {name}; use {', '.join(known)}, manifests or threads."
            )
    chosen: dict[str, Any] = {option: _model_name(option, options.get(option)) for option in MODEL_OPTIONS}
    kij = _kij_matrix(options.get("kij"), len(found), chosen["mixing"])
    for switch in ("strict", "solids"):
        if options.get(switch) not in (None, True, False):
            raise BadInputError(f"{switch} is {options[switch]!r:.60}; give True or False.")
        chosen[switch] = bool(options.get(switch))
    chosen["reference_state"] = _reference_state(options.get("reference_state"))
    checked = Options(kij=kij, **chosen)
    mixture = Mixture(found, catalog, checked, given=ingredients)
    if "pairs" in catalog.overlay and not is_settled:
        from propkg.pairs.own_equation import on_the_equation_of_its_fits

        mixture = on_the_equation_of_its_fits(mixture)
    return on_its_reference_state(mixture)


@cache
def _pair_models() -> list[str]:
    return [f"{eos}/{mixing}" for eos in choices_of("eos") for mixing in choices_of("mixing")]


def _manifests(given: Any) -> Manifests:
    if isinstance(given, Manifests):
        return given
    places = [] if given is None else given if isinstance(given, list | tuple) else [given]
    if not all(isinstance(place, str | os.PathLike) for place in places):
        raise BadInputError(f"manifests is {given!r:.60}; give a folder, or a list of folders.")
    return Manifests.load(*places)


def _ingredients(given: Any, manifests: Manifests) -> tuple[Ingredient, ...]:
    if isinstance(given, str | Compound | Ingredient):
        given = [given]
    if not isinstance(given, Iterable) or isinstance(given, set | frozenset | bytes):
        raise BadInputError(f"The compounds are {given!r:.60}; give a list of names, in the order you want.")
    names = [name for name, _ in zip(given, range(MAX_COMPOUNDS + 1), strict=False)]
    found = tuple(find_ingredient(name, manifests) for name in names) if len(names) <= MAX_COMPOUNDS else ()
    if not 1 <= len(distinct_parts(found)) <= MAX_COMPOUNDS:
        count = f"more than {MAX_COMPOUNDS}" if names else "no"
        raise BadInputError(f"The package has {count} compounds; give from 1 to {MAX_COMPOUNDS}.")
    check_ingredients(found)
    return found


def _model_name(option: str, given: Any) -> str | None:
    if given is None:
        return None
    choices = choices_of(option)
    for choice in choices:
        if isinstance(given, str) and given.strip().casefold().replace("_", "-") == choice.casefold():
            return choice
    raise BadInputError(f"There is no {option} model {given!r:.60}; use one of {', '.join(choices)}.")


def _reference_state(given: Any) -> str | None:
    if given is None:
        return None
    if isinstance(given, str) and (name := given.strip().upper()) in REFERENCE_STATES:
        return name
    raise BadInputError(
        f"There is no reference state {given!r:.60}; use one of {', '.join(REFERENCE_STATES)}."
    )


def _kij_matrix(given: Any, n: int, mixing: str | None) -> tuple[tuple[float, ...], ...] | None:
    if given is None:
        return None
    matrix = as_numbers("kij", given)
    if matrix.ndim == 0:
        matrix = np.where(np.eye(n), 0.0, matrix)
    if matrix.shape != (n, n):
        raise BadInputError(f"kij has the shape {matrix.shape}; give one number, or a {n} by {n} matrix.")
    if not (np.abs(matrix) <= 1).all() or matrix.diagonal().any():
        raise BadInputError("kij must be finite, from -1 to 1, and zero on its diagonal; correct it.")
    rule = MIXING_RULES[Options(mixing=mixing, kij=()).mixing_rule]
    if not rule.has(K):
        raise BadInputError(f"The {mixing} rule has no kij; leave kij out, or choose a van der Waals rule.")
    if not rule.has(ASYMMETRY) and (matrix != matrix.T).any():
        asymmetric = " or ".join(f'"{name}"' for name, other in MIXING_RULES.items() if other.has(ASYMMETRY))
        raise BadInputError(f"kij is not symmetric; make it so, or choose mixing={asymmetric}.")
    return tuple(map(tuple, matrix.tolist()))
