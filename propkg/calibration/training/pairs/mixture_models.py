"""Match the reference cubic's pairs of gases and refrigerants to CoolProp's multi-fluid mixture models."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np

from propkg.arrays import Array
from propkg.calibration.training._coolprop import COOLPROP, library
from propkg.calibration.training.reference.states import reference_names, temperature_range
from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.compounds.lookup import find_compound
from propkg.eos.cubic.parameters import flattened, interaction_of, with_k
from propkg.eos.cubic.places import DEPARTURE, EXCESS_VOLUME, SIZE, TAU12, K, L
from propkg.eos.equations import build_translation
from propkg.eos.pair import Pair
from propkg.eos.reference.departure import HALF_PACKING
from propkg.fitting.pairs.regression import Prior
from propkg.kernels.codes import LIQUID, STABLE, VAPOR
from propkg.mixture import Mixture
from propkg.package import Package
from propkg.pairs import records
from propkg.pairs.binary import Binary
from propkg.pairs.predictions.kinds import GAS_TC, is_fluorocarbon, is_water, on_plain_cubic, prediction
from propkg.pairs.predictions.methods import predict
from propkg.pairs.selection import volatile_first

_WIDTHS = {K: 0.03, K + 1: 0.03, K + 2: 0.01, L: 0.01, EXCESS_VOLUME: 0.1, EXCESS_VOLUME + 1: 0.1}
# Of the term itself, anywhere: a mixture of many reads it far from this pair's states.
_DEPARTURE_WIDTH = 0.05
_DENSITY, _LN_PHI = 1e-3, 4e-3  # standard errors
_STATES = 250
_HIGHEST_P = 4e7
# Between more unlike fluids the models rest on densities, and their equilibria are poorer than E-PPR78's.
_LEAST_TC_RATIO = 0.33
# A model that cannot be followed more closely is no plausible fluid.
_WORST_DENSITY, _WORST_LN_PHI, _LARGEST_EXCESS_VOLUME = 0.008, 0.04, 1.5
_INDEPENDENT_STATES = 40
# What measured bubble points may overrule: the model's errors in ln V and ln phi, in those standard errors.
_MODEL_ERRORS = (1.0, 10.0, 10.0)


@dataclass(frozen=True)
class Match:
    pair: Pair
    prior: Prior
    """For a fit to measured bubble points, which should keep the densities."""
    densities: str
    """Their source."""


def matched_pairs() -> Iterator[tuple[Mixture, Pair]]:
    for members in _modelled_pairs():
        mixture = Mixture(volatile_first(*members))
        if found := match(mixture):
            yield mixture, found.pair


def match(mixture: Mixture) -> Match | None:
    """None if CoolProp has no model of this binary that can be trusted."""
    ordered = volatile_first(*mixture.compounds)
    found = _match(ordered) if frozenset(ordered) in _modelled_pairs() else None
    return (
        found
        if found is None or ordered == mixture.compounds
        else replace(found, pair=records.swapped(found.pair))
    )


@cache
def _modelled_pairs() -> dict[frozenset[Compound], str]:
    """The source of each pair of two gases that has fitted parameters, and of each refrigerant pair that the
    plain cubic's training found plausible."""
    by_cas = {compound.cas: compound for compound in map(find_compound, reference_names())}
    pairs = {}
    for numbers in library().get_global_param_string("mixture_binary_pairs_list").split(","):
        members = [by_cas[cas] for cas in numbers.split("&") if cas in by_cas]
        if len(members) < 2 or any(map(is_water, members)):
            continue
        if any(map(is_fluorocarbon, members)):
            is_trusted = bool(records.stored_pair(on_plain_cubic(Mixture(tuple(members)))))
        else:
            is_trusted = max(compound.Tc for compound in members) < GAS_TC
        if is_trusted:
            pairs[frozenset(members)] = library().get_mixture_binary_pair_data(*numbers.split("&"), "BibTeX")
    return pairs


@cache
def _match(compounds: tuple[Compound, Compound]) -> Match | None:
    mixture, (light, heavy) = Mixture(compounds), compounds
    predicted = predict(mixture)
    model = library().AbstractState("HEOS", f"{light.cas}&{heavy.cas}")
    factors = [model.get_binary_interaction_double(0, 1, name) for name in ("betaT", "gammaT")]
    has_equilibria = light.Tc > _LEAST_TC_RATIO * heavy.Tc and factors != [1.0, 1.0]
    plain = records.stored_pair(on_plain_cubic(mixture)) or predict(on_plain_cubic(mixture))
    values = np.array(flattened(plain.interaction))
    values[TAU12:] = with_k(0.0)[TAU12:]
    prior = Prior(values, _directions())
    for _ in range(2):  # the first round may still be far from the model's phase boundaries
        states = _stable_phases(mixture, replace(predicted, interaction=interaction_of(values.tolist())))
        wanted = _of_model(model, states, _calculated(mixture, states, values)[:, 0])
        states, wanted = states[np.isfinite(wanted).all(axis=1)], wanted[np.isfinite(wanted).all(axis=1)]
        if not has_equilibria:
            wanted[:, 1:] = _calculated(mixture, states, np.array(flattened(predicted.interaction)))[:, 1:]
        of_ln_phi = (
            (1 if has_equilibria else 5)
            * _LN_PHI
            / np.sqrt(np.column_stack([states[:, 2], 1 - states[:, 2]]) + 0.05)
        )
        errors = np.column_stack([np.full(len(states), _DENSITY), of_ln_phi])
        values, information = _fitted(partial(_calculated, mixture, states), wanted, errors, prior)
        if abs(values[EXCESS_VOLUME]) > _LARGEST_EXCESS_VOLUME:
            return None
    of_density, *of_fugacities = np.abs(_calculated(mixture, states, values) - wanted).mean(axis=0)
    misfit = float(np.mean(of_fugacities))
    if not (of_density < _WORST_DENSITY and misfit < _WORST_LN_PHI):
        return None
    source = f"matched to the multi-fluid model {_modelled_pairs()[frozenset(compounds)]} in {COOLPROP}"
    pair = prediction(mixture, values.tolist(), source, round(float(np.hypot(0.08, 2 * misfit)), 2))
    if not has_equilibria:
        pair = replace(
            predicted, interaction=pair.interaction, source=f"{predicted.source}; densities {source}"
        )
    precision = np.einsum("qij,q->ij", information, np.power(_MODEL_ERRORS, -2.0)) + np.eye(
        len(prior.directions)
    )
    return Match(
        pair, Prior(values, np.linalg.cholesky(np.linalg.inv(precision)).T @ prior.directions), source
    )


@cache
def _directions() -> Array:
    """The prior's. The departure's are orthogonal over all densities and temperatures."""
    packing, t = (
        grid.reshape(-1, 1) for grid in np.meshgrid(np.linspace(0.05, 1.0, 20), np.linspace(-1.3, 1, 9))
    )
    places = np.arange(L - DEPARTURE)
    terms = (packing / (packing + HALF_PACKING)) ** (1 + places // 3) * t ** (places % 3)
    departures = np.linalg.inv(np.linalg.cholesky(terms.T @ terms / len(terms))) @ np.eye(SIZE)[DEPARTURE:L]
    return np.vstack(
        [np.eye(SIZE)[list(_WIDTHS)] * np.c_[list(_WIDTHS.values())], _DEPARTURE_WIDTH * departures]
    )


def _fitted(
    calculate: Callable[[Array], Array], wanted: Array, errors: Array, prior: Prior
) -> tuple[Array, Array]:
    """The most probable parameters under a robust loss, and what each of the three quantities tells of them.

    The states share their errors, so together they count as `_INDEPENDENT_STATES`.
    """
    share = _INDEPENDENT_STATES / len(wanted)

    def residuals_at(shifts: Array) -> Array:
        return (calculate(prior.centre + shifts @ prior.directions) - wanted) / errors

    def cost_of(shifts: Array, residuals: Array) -> float:
        return float(shifts @ shifts + 18 * share * np.hypot(1, residuals / 3).sum())

    shifts, unit = np.zeros(len(prior.directions)), np.eye(len(prior.directions))
    residuals = residuals_at(shifts)
    for _ in range(4):
        slopes = np.array([residuals_at(shifts + 1e-6 * each) - residuals for each in unit]) * 1e6
        weighted = share * slopes / np.hypot(1, residuals / 3)
        information = np.einsum("isq,jsq->qij", weighted, slopes, optimize=True)
        step = -np.linalg.solve(
            information.sum(0) + unit, np.einsum("isq,sq->i", weighted, residuals) + shifts
        )
        for trial in (shifts + length * step for length in (1.0, 0.3, 0.1)):
            if cost_of(trial, moved := residuals_at(trial)) < cost_of(shifts, residuals):
                shifts, residuals = trial, moved
                break
    return prior.centre + shifts @ prior.directions, information


def _stable_phases(mixture: Mixture, pair: Pair) -> Array:
    """T, P, x1 and the root of single and coexisting phases, from the cold liquid to well above both Tc."""
    light, heavy = mixture.compounds
    melting = [temperature_range(reference_names()[compound.key])[0] for compound in mixture.compounds]
    coldest, hottest = max(0.55 * light.Tc, *melting), max(1.35 * heavy.Tc, 400.0)
    random = np.random.default_rng(0)
    T = np.exp(random.uniform(np.log(coldest), np.log(hottest), _STATES))
    P = np.exp(random.triangular(np.log(3e5), np.log(2 * heavy.Pc), np.log(_HIGHEST_P), _STATES))
    x1 = random.beta(0.9, 0.9, _STATES).clip(0.02, 0.98)
    manifests = Manifests().overlaid({records.TABLE: records.record_of(mixture, pair)})
    package, z = Package(mixture.compounds, manifests=manifests, threads=1), np.column_stack([x1, 1 - x1])
    boiling = np.flatnonzero(0.97 * light.Tc > T)[: _STATES // 6]
    found = []
    for states in (package.flash(z, T=T, P=P, max_liquids=1), package.bubble_point(z[boiling], T=T[boiling])):
        for phase in states.phases:
            root = np.where(
                states.vapor_fraction % 1 > 0, STABLE, VAPOR if phase.label == "vapor" else LIQUID
            )
            found.append(np.column_stack([phase.T, phase.P, phase.x[:, 0], root])[phase.present])
    return np.concatenate(found)


def _calculated(mixture: Mixture, states: Array, values: Array) -> Array:
    """ln V and both ln phi."""
    binary = _translated(mixture.compounds)
    binary.tune(values.tolist())
    return np.reshape(binary.tabulate(states.tolist()), (-1, 3))


@cache
def _translated(compounds: tuple[Compound, ...]) -> Binary:
    binary = Binary(Mixture(compounds), [0.0] * SIZE)
    binary.fluid.translation = build_translation(Mixture(compounds))
    return binary


def _of_model(model: Any, states: Array, ln_volumes: Array) -> Array:
    """ln V and both ln phi on the root that is near ours; NaN where there is none."""
    coolprop, found = library(), np.full((len(states), 3), np.nan)
    model.specify_phase(coolprop.iphase_gas)  # any phase will do: it only turns off the test for two
    for row, ((T, P, x1, _), start) in enumerate(zip(states, ln_volumes, strict=True)):
        model.set_mole_fractions([x1, 1 - x1])
        ln_V = start
        with suppress(ValueError):
            for _ in range(12):
                model.update(coolprop.DmolarT_INPUTS, np.exp(-ln_V), T)
                modulus = model.rhomolar() * model.first_partial_deriv(
                    coolprop.iP, coolprop.iDmolar, coolprop.iT
                )
                if modulus <= 0 or abs(ln_V - start) > 0.3:
                    break
                if abs(model.p() - P) < 1e-7 * P:
                    found[row] = ln_V, *np.log([model.fugacity_coefficient(i) for i in range(2)])
                    break
                ln_V += np.clip((model.p() - P) / modulus, -0.1, 0.1)
    return found
