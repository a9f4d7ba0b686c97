"""The model, source, range and uncertainty of each property.

The default equation's uncertainties are measured: see `properties.deviations`. A named cubic's, and that of
`density="eos"`, is its gap to the default at the very state, plus the default's own.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import hypot, inf, isfinite

from propkg.calculation.engine import Engine
from propkg.calculation.jobs import JOBS, Job
from propkg.calculation.ranges import pair_limits, range_of, reaction_notes, title_of
from propkg.calculation.records import FLASH_P, FLASH_PHASES, calculator_of
from propkg.calculation.requests import T_FRACTION, job_explaining
from propkg.calculation.second_liquid import two_liquids_at
from propkg.calculation.solids.wording import solid_explanation
from propkg.calculation.zero import zero_of
from propkg.catalog.manifests import shipped_table
from propkg.eos.equations import equation_of
from propkg.eos.reference.compounds import TYPICAL
from propkg.fluids import lacking_reference
from propkg.kernels.codes import EXTRAPOLATED, FORCED_LIQUID, LIQUID, SOLID, SOLVED, VAPOR
from propkg.kernels.maths import GAS_CONSTANT
from propkg.mixture import Mixture, Options
from propkg.pairs import heat_trust
from propkg.pairs.records import is_native
from propkg.pairs.selection import pairs_of
from propkg.pairs.trust import bubble_uncertainty, steepness
from propkg.properties import deviations
from propkg.properties.association import doubts
from propkg.properties.density.trust import slope_uncertainty
from propkg.properties.explanation import Explanation

_LARGEST = 10.0  # beyond this a relative uncertainty says no more
_ONE_SIDED = 1.645 / 1.96  # beside a known gap, only an error of one sign can fall outside
_FULL_SHARE = 0.25  # pairs without a reference equation decide a fugacity from this share on
_SLOPES = ("dV_dT", "dV_dP", "thermal_pressure_coefficient")
_DIFFERENCE = "The uncertainty is the heat capacity's, and so that of a difference in T within the phase."
_PARTIAL = "The uncertainty is that of the whole phase's {}; one compound's part may be further off."
# The measured quantity that stands for each other property, and what that means.
_STAND_INS = {
    **dict.fromkeys(("H", "S", "U", "G"), ("Cp", _DIFFERENCE)),
    **dict.fromkeys(("dH_dT", "dS_dT"), ("Cp", "")),
    **dict.fromkeys(("dH_dn", "dS_dn"), ("Cp", _PARTIAL.format("heat capacity"))),
    **dict.fromkeys(("molar_volume", "Z"), ("density", "")),
    "dV_dn": ("density", _PARTIAL.format("volume")),
    "dlnphi_dT": ("residual_H", _PARTIAL.format("residual enthalpy")),
    "dlnphi_dP": ("dlnphi_dP", _PARTIAL.format("residual volume")),
    "dlnphi_dn": ("ln_phi", "The uncertainty is that of phi; nothing has checked its slopes in the amounts."),
    "ln_phi": ("ln_phi", "The uncertainty is that of phi, as a mean over the compounds by mole fraction."),
}
# The property of the whole phase that each excess property takes its error from.
_WHOLES = {
    **dict.fromkeys(("activity_coefficients", "excess_G"), "ln_phi"),
    "excess_H": "residual_H",
    "excess_S": "residual_S",
    "excess_volume": "molar_volume",
}


@dataclass(frozen=True)
class State:
    """A valid one, with mole fractions."""

    T: float
    P: float
    x: list[float]
    root: int


def explain(engine: Engine, job: str, name: str, state: State) -> Explanation:
    """`job` and `name` are from `job_explaining`."""
    if (declared := shipped_table("properties").get(name)) and "by_mass_of" in declared:
        job, name = job_explaining(declared["by_mass_of"])
    mixture, told = engine.mixture, _of_models(engine, job, name, state)
    if job == "molar_mass":
        return told
    present = [c for c, share in zip(mixture.compounds, state.x, strict=True) if share > 0]
    notes = [*told.notes, *(f"{c.name}: {note}" for c in present for note in c.notes)]
    uncertainty = told.uncertainty
    for error, note in doubts(mixture, job, name, state.T, state.P, state.x, state.root == VAPOR):
        uncertainty = max(uncertainty, min(uncertainty + error, _LARGEST))
        notes.append(f"{note} The uncertainty includes this." if error else note)
    return replace(told, uncertainty=uncertainty, notes=tuple(map(mixture.as_typed, notes)))


def _of_models(engine: Engine, job: str, name: str, state: State) -> Explanation:
    mixture = engine.mixture
    if job == "molar_mass":
        present = [c for c, share in zip(mixture.compounds, state.x, strict=True) if share > 0]
        sources = [c.source("molar_mass") for c in present]
        return Explanation("mean molar mass", _joined(sources), True, 0.0, notes=("It counts as exact.",))
    if state.root == SOLID:
        name = "ln_phi" if job == "flash" else name  # its share and the state follow from its fugacity
        of_solid = engine.place_of(name, in_solid=True)[0]
        status = engine.pool(of_solid).one(state.T, state.P, state.x, SOLID)[0]
        if status not in (SOLVED, EXTRAPOLATED):
            engine.run(of_solid, state.T, state.P, state.x, SOLID)  # it raises the reason
        return solid_explanation(mixture, name, state.x, status == SOLVED)
    if name == "kinematic_viscosity":
        viscosity, density = (_of_models(engine, part, part, state) for part in ("viscosity", "density"))
        uncertainty = hypot(viscosity.uncertainty, density.uncertainty)
        return replace(viscosity, uncertainty=uncertainty, in_range=viscosity.in_range and density.in_range)
    if job == "flash" or (job == "bubble" and mixture.options.bubble is None):
        return _of_equilibrium(engine, state)
    if name in _WHOLES:
        return _of_excess(engine, name, state)
    if job == "liquid_liquid_tension":
        return _of_two_liquids(engine, state)
    if JOBS[job].uses_equation:
        return _of_equation(engine, JOBS[job], name, state)
    if state.root == LIQUID and job not in ("bubble", "surface_tension", "volume_derivatives"):
        state = replace(state, root=FORCED_LIQUID)
    own = engine.explain(job, state.T, state.P, state.x, state.root)
    if not JOBS[job].uses_volume or (job == "thermal_pressure" and not own.model.startswith("from-density")):
        return own
    if mixture.options.density not in (None, "tait", "eos"):  # a published model, which knows its own error
        return replace(own, uncertainty=slope_uncertainty(own, 0.0)) if name in _SLOPES[:2] else own
    uncertainty, notes = _uncertainty(engine, name, state)
    return replace(own, uncertainty=uncertainty, notes=tuple(dict.fromkeys([*own.notes, *notes])))


def _of_two_liquids(engine: Engine, state: State) -> Explanation:
    """The state's composition is that of a feed that splits, or of one of the liquids."""
    first, second = two_liquids_at(engine, state.T, state.P, state.x)
    told = engine.explain("liquid_liquid_tension", state.T, state.P, [*first, *(second or first)], LIQUID)
    if second:
        return told
    note = "No second liquid forms at this state."
    return replace(told, in_range=False, uncertainty=_LARGEST, notes=(note,))


def _joined(sources: Sequence[str]) -> str:
    return "; ".join(dict.fromkeys(sources))


def _sources(mixture: Mixture, x: Sequence[float]) -> list[str]:
    rule = mixture.manifests.require("models", f"mixing.{mixture.options.mixing_rule}")
    return [*deviations.reference_sources(mixture, x), rule.text("source")]


def _is_in_range(engine: Engine, state: State) -> bool:
    status = engine.pool("fugacity").one(state.T, state.P, state.x, state.root)[0]
    return status == SOLVED and all(
        low <= state.T <= high for low, high in pair_limits(engine.mixture, state.x)
    )


def _of_equation(engine: Engine, job: Job, name: str, state: State) -> Explanation:
    mixture, x = engine.mixture, state.x
    sources, notes = _sources(mixture, x), []
    for compound, key, share in zip(mixture.compounds, mixture.prepared(deviations.keys_of), x, strict=True):
        if share > 0 and "Tc" in compound.estimated:
            notes.append(f"{compound.name}: its critical constants are estimated")
        if share > 0 and job.uses_ideal_gas and (key == TYPICAL or "ideal_gas_cp" not in compound.sources):
            compound.require("ideal_gas_cp")
            sources.append(compound.source("ideal_gas_cp"))
            if "ideal_gas_cp" in compound.estimated:
                notes.append(f"{compound.name}: its ideal-gas heat capacity is estimated")
    if shipped_table("properties")[name].get("from_reference"):
        notes.append(zero_of(mixture))
    if job.uses_ideal_gas and not all(compound.ideal_gas_cp for compound in mixture.compounds):
        engine, state = _without_absent(engine, state)
    uncertainty, of_uncertainty = _uncertainty(engine, name, state)
    in_range, valid_range = _is_in_range(engine, state), range_of(mixture, x, with_pairs=True)
    if job.uses_volume:
        volume = engine.explain("density", state.T, state.P, state.x, state.root)
        if in_range and not volume.in_range:
            in_range, valid_range = False, volume.valid_range
    return Explanation(
        title_of(mixture), _joined(sources), in_range, uncertainty, valid_range, (*notes, *of_uncertainty)
    )


def _of_excess(engine: Engine, name: str, state: State) -> Explanation:
    """An excess property is a small difference, which takes on the absolute error of the whole.

    The default's heat of mixing of liquids has an error of its own, from the measured ones.
    """
    mixture, whole = engine.mixture, _WHOLES[name]
    own = _of_models(engine, calculator_of(whole), whole, state)
    calculator = engine.pool("excess").take()
    rootless = [
        compound
        for i, compound in enumerate(mixture.compounds)
        if state.x[i] > 0 and not calculator.has_root(i, state.T, state.P, state.root)
    ]
    engine.pool("excess").give_back(calculator)
    is_default = equation_of(mixture).is_corrected and is_native(mixture.options)
    error, notes = own.uncertainty, [f"The uncertainty follows from that of {whole}, and is unchecked."]
    if name == "excess_H" and is_default and state.root == LIQUID and not rootless:
        error = heat_trust.of_liquid(mixture.prepared(pairs_of), state.T, state.x, mixture.manifests)
        notes = [f"The uncertainty is {error:.0f} J/mol. Nearly all measured heats are from 290 to 365 K."]
    elif name != "activity_coefficients":
        sizes = [GAS_CONSTANT * state.T] if name == "excess_G" else values_of(engine, whole, state)
        error *= abs(sizes[0]) if sizes else inf
    if name != "activity_coefficients":
        excess = values_of(engine, name, state)
        error = error / abs(excess[0]) if any(excess) else _LARGEST
    kind, other = ("liquid", "a gas") if state.root == LIQUID else ("vapour", "a liquid")
    notes += [
        f"{compound.name} alone is no {kind} here, so its reference is {other}." for compound in rootless
    ]
    return replace(own, uncertainty=min(error, _LARGEST), notes=(*own.notes, *notes))


def _without_absent(engine: Engine, state: State) -> tuple[Engine, State]:
    """A compound that is absent may lack a heat capacity."""
    mixture, kept = engine.mixture, [i for i, share in enumerate(state.x) if share > 0]
    kij = mixture.options.kij
    options = replace(mixture.options, kij=kij and tuple(tuple(kij[i][j] for j in kept) for i in kept))
    part = Mixture(tuple(mixture.compounds[i] for i in kept), mixture.manifests, options)
    return Engine(part), replace(state, x=[state.x[i] for i in kept])


def _default_engine(mixture: Mixture) -> Engine:
    """That of the same compounds on the reference cubic, with its own volume model."""
    own = mixture.options
    options = Options(own.equation, own.mixing, own.kij) if equation_of(mixture).is_corrected else Options()
    return Engine(Mixture(mixture.compounds, mixture.manifests, options))


def _uncertainty(engine: Engine, name: str, state: State) -> tuple[float, list[str]]:
    mixture = engine.mixture
    quantity, note = _STAND_INS.get(name, (name, ""))
    is_default = equation_of(mixture).is_corrected and mixture.options.density in (None, "tait")
    default = engine if is_default else mixture.prepared(_default_engine)
    uncertainty, notes = _of_default(default, "dV_dT" if quantity == "dS_dP" else quantity, state)
    if not is_default:
        own, best = (values_of(each, quantity, state) for each in (engine, default))
        gap = deviations.deviation(quantity, own, best, state.x) if own and best else _LARGEST
        if gap > 0:
            uncertainty = _widened(uncertainty, gap)
            notes.append(f"The uncertainty includes the gap of {100 * gap:.2g} % to the default models here.")
    return min(uncertainty, _LARGEST), [*notes, note] if note else notes


def _widened(uncertainty: float, gap: float) -> float:
    """That of a value at this gap from one of this uncertainty."""
    return max(uncertainty, gap + _ONE_SIDED * uncertainty * (1 + gap))


def values_of(engine: Engine, name: str, state: State) -> list[float]:
    """A property's one value, or each compound's; none where the model has none. It never warns."""
    job, start, rank = engine.place_of(name)
    record = engine.pool(job).one(state.T, state.P, state.x, state.root)
    return record[start : start + len(state.x) ** rank] if record[0] in (SOLVED, EXTRAPOLATED) else []


def packing_and_weight(default: Engine, state: State) -> tuple[float, float]:
    """The equation's packing, and the share of Tait's liquid in the volume."""
    root = LIQUID if state.root == FORCED_LIQUID else state.root
    with default.model_at("density", state.T, state.P, state.x, root) as model:
        return model.packing, model.weight


def _of_default(default: Engine, quantity: str, state: State) -> tuple[float, list[str]]:
    mixture, T, P, x, root = default.mixture, state.T, state.P, state.x, state.root
    if quantity == "density":
        return default.explain("density", T, P, x, root).uncertainty, []
    packing, weight = packing_and_weight(default, state)
    if not isfinite(packing):
        return _LARGEST, []
    uncertainty = deviations.equation_uncertainty(mixture, quantity, T, x, packing)
    if quantity in _SLOPES:
        of_model = default.explain("thermal_pressure", T, P, x, root)
        uncertainty += weight * (of_model.uncertainty - uncertainty)
        if not of_model.in_range:
            uncertainty = max(uncertainty, of_model.uncertainty)
    elif quantity == "ln_phi":
        # A liquid's fugacity is no surer than the bubble pressure that it was fitted to.
        lacks = mixture.prepared(lacking_reference)
        share = sum(
            a * b for a, row in zip(x, lacks, strict=True) for b, lack in zip(x, row, strict=True) if lack
        )
        if share := min(share / _FULL_SHARE, 1.0) * (
            1 - deviations.region_weights(mixture, T, x, packing)[0]
        ):
            uncertainty = max(uncertainty, share * _of_pairs(default, T, x))
    return uncertainty, deviations.basis_notes(mixture, x) if weight < 1 or quantity not in _SLOPES else []


def _of_equilibrium(engine: Engine, state: State) -> Explanation:
    """The uncertainty is the bubble pressure's."""
    mixture, x = engine.mixture, state.x
    pairs = [pair for (i, j), pair in mixture.prepared(pairs_of).items() if x[i] * x[j] > 0]
    present = [compound for compound, fraction in zip(mixture.compounds, x, strict=True) if fraction > 0]
    notes = [f"{' + '.join(pair.names)}: {note}" for pair in pairs for note in (pair.origin, *pair.notes)]
    notes += [f"{c.name}: its critical constants are estimated" for c in present if "Tc" in c.estimated]
    reactions = reaction_notes(mixture, x, state.T)
    notes += reactions
    if not pairs and TYPICAL not in deviations.shares_of(mixture, x):
        notes += deviations.basis_notes(mixture, x)
    return Explanation(
        model=title_of(mixture),
        source=_joined([*_sources(mixture, x), *(pair.source for pair in pairs)]),
        in_range=_is_in_range(engine, state),
        uncertainty=_LARGEST if reactions else min(_of_bubble_pressure(engine, state), _LARGEST),
        valid_range=range_of(mixture, x, with_pairs=True),
        notes=tuple(notes),
    )


def _of_pairs(engine: Engine, T: float, x: Sequence[float]) -> float:
    """Each pair's, weighed by its share of the mixture; a pure compound's is its vapour pressure's."""
    pairs = [(x[i] * x[j], pair) for (i, j), pair in engine.mixture.prepared(pairs_of).items()]
    if whole := sum(share for share, _ in pairs):
        return sum(share * pair.uncertainty for share, pair in pairs) / whole
    return _of_pure(engine, x.index(max(x)), T)


def _of_bubble_pressure(engine: Engine, state: State) -> float:
    """The pairs' uncertainties, and each vapour pressure's by its compound's share of the first bubble."""
    mixture, T, x = engine.mixture, state.T, state.x
    if max(x) == 1:
        return _of_pure(engine, x.index(1), T)
    bubble = engine.pool("flash").one(T, 0.0, x, T_FRACTION)
    if bubble[0] not in (SOLVED, EXTRAPOLATED):
        return steepness(mixture, state.P) * _of_pairs(engine, T, x)
    y = bubble[FLASH_PHASES + 2 :][: len(x)]
    of_pairs = bubble_uncertainty(mixture, mixture.prepared(pairs_of), max(bubble[FLASH_P], state.P), x, y)
    return hypot(of_pairs, *(share * _of_pure(engine, i, T) for i, share in enumerate(y) if share > 0))


def _of_pure(engine: Engine, i: int, T: float) -> float:
    gap, own = _of_vapor_pressure(engine, i, T)
    return _widened(own, gap)


def _pure_engines(mixture: Mixture) -> list[tuple[Engine, Engine]]:
    """Each compound alone, on the mixture's equation and on the default."""
    named = Options(mixture.options.equation)
    return [
        (Engine(Mixture((c,), mixture.manifests, named)), Engine(Mixture((c,), mixture.manifests)))
        for c in mixture.compounds
    ]


def _of_vapor_pressure(engine: Engine, i: int, T: float) -> tuple[float, float]:
    """The equation's gap at T to the best curve that is known, and that curve's uncertainty."""

    def pressure(pure: Engine) -> float:
        record = pure.pool("flash").one(T, 0.0, None, T_FRACTION)
        return record[FLASH_P] if record[0] in (SOLVED, EXTRAPOLATED) else 0.0

    compound, (named, default) = engine.mixture.compounds[i], engine.mixture.prepared(_pure_engines)[i]
    has_reference = default.mixture.prepared(deviations.keys_of) != [TYPICAL]
    uncertainty = compound.vapor_pressure.uncertainty
    if has_reference:
        measured = default.mixture.manifests.require(deviations.TABLE, compound.key)
        uncertainty = measured.number("vapor_pressure")
    if compound.Tc <= T or (has_reference and equation_of(engine.mixture).is_corrected):
        return 0.0, uncertainty
    found, best = pressure(named), pressure(default) if has_reference else compound.vapor_pressure(T)
    gap = max(found / best, best / found) - 1 if found and best else 0.0
    return min(gap, _LARGEST), uncertainty
