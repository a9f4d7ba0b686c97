"""Each density model's source, range and 95 % uncertainty. `propkg validate density` checks the last."""

from collections.abc import Sequence
from math import exp, hypot, log1p, sqrt

from propkg.eos.equations import equation_of
from propkg.eos.tait.liquid import FLUID_P_MAX, FLUID_T_MAX, Liquid
from propkg.eos.tait.liquids import liquids_of
from propkg.eos.tait.pairs import tait_pairs_of
from propkg.mixture import Mixture
from propkg.properties.explanation import Explanation

_NO_LIQUID = "The equation of state has no liquid at this state, or only a far superheated one."
# A compound below this share is left out of the sources and notes.
_TRACE = 1e-3
_TYPICAL_STIFFNESS = 1e8
_TYPICAL_PACKING = 0.78


def describe_range(T_low: float, T_high: float, P_max: float) -> str:
    return f"{T_low:.0f}-{T_high:.0f} K, up to {P_max / 1e6:.3g} MPa"


def _common_range(limits: Sequence[Sequence[float]]) -> str:
    lows, highs, pressures = zip(*limits, strict=True)
    return (
        describe_range(max(lows), min(highs), min(pressures)) if max(lows) <= min(highs) else "none in common"
    )


def _compression(P: float) -> float:
    """That of a typical liquid, in ln V."""
    return 0.09 * log1p(P / _TYPICAL_STIFFNESS)


def liquid_uncertainty(liquid: Liquid, T: float, P: float) -> float:
    """Its record's, and a share of the expansion and compression that lie beyond its data."""
    beyond = max(liquid.T_range[0] - T, T - liquid.T_range[1], 0.0) / liquid.Tc
    heat = 1 + 40 * max(min(T / liquid.Tc, 1.0) - 0.6, 0.0) ** 2
    expansion = 0.03 * beyond * (1 + 3 * beyond) * heat
    compression = max(_compression(P) - _compression(liquid.P_max), 0.0)
    return hypot(liquid.uncertainty, expansion, heat * (0.03 * _compression(P) + 0.08 * compression))


def _fluid_uncertainty(mixture: Mixture, shares: Sequence[float], packing: float) -> float:
    """It vanishes toward the ideal gas, and peaks near the critical density: most for unlike compounds."""
    pairs = list(zip(shares, mixture.compounds, strict=True))
    known = max(share * bool(mixture.manifests.record("eos_volumes", each.key)) for share, each in pairs)
    Tc = sum(share * compound.Tc for share, compound in pairs)
    contrast = sqrt(sum(share * (compound.Tc / Tc - 1) ** 2 for share, compound in pairs))
    peak = exp(-(((packing - 0.27) / 0.15) ** 2)) * min(packing / 0.1, 1.0)
    own = (0.06 - 0.045 * known**12) * (0.45 * (1 - exp(-packing / 0.03)) + 0.7 * peak)
    return (
        2e-4 + own + 0.25 * min(contrast, 0.4) * min(packing / 0.3, 1.0) ** 3 * min(0.5 / packing, 1.0) ** 4
    )


def explain_volume(
    mixture: Mixture,
    T: float,
    P: float,
    shares: Sequence[float],
    *,
    weight: float,
    packing: float,
    in_range: bool,
    depth: float,
    continued: float,
) -> Explanation:
    """`shares` are the phi of `tait`, `weight` and `packing` are from `joined`, and the last two are the
    depth and the share of `pseudo_liquid`.
    """
    compounds, liquids = mixture.compounds, mixture.prepared(liquids_of)
    present = [i for i, share in enumerate(shares) if share > _TRACE]
    sources, notes = [], []
    of_liquid = 0.0
    if weight > 0:
        of_liquid = sum(
            s * liquid_uncertainty(each, min(T, each.Tc), P) for s, each in zip(shares, liquids, strict=True)
        )
        sources += [f"{compounds[i].name}: {liquids[i].source}" for i in present]
        notes += [
            f"The compression of {compounds[i].name} is predicted."
            for i in present
            if liquids[i].is_predicted
        ]
        of_pairs = 0.0
        for (i, j), pair in mixture.prepared(tait_pairs_of).items():
            of_pairs += 4 * shares[i] * shares[j] * pair.uncertainty
            names = f"{compounds[i].name} + {compounds[j].name}"
            if i in present and j in present and pair.is_predicted:
                notes.append(f"The volume of mixing of {names} is predicted.")
            elif i in present and j in present:
                sources.append(f"{names}: {pair.source}")
        # An error in the mixture's Tc tells most on an expanded liquid.
        of_liquid = hypot(of_liquid, of_pairs * max((_TYPICAL_PACKING / packing) ** 4, 0.8))
    if weight < 1 and equation_of(mixture).is_corrected:
        sources.append(mixture.options.equation)
    elif weight < 1:
        correction = mixture.manifests.require("eos_volumes", mixture.options.equation).text("source")
        sources.append(f"{mixture.options.equation}, with a correction {correction}")
    uncertainty = weight * of_liquid + (1 - weight) * _fluid_uncertainty(mixture, shares, packing)
    if depth > 0:
        notes.append(
            f"{_NO_LIQUID} This is {'an extrapolated liquid' if continued else 'the one fluid phase'}."
        )
        uncertainty = hypot(uncertainty, 0.3 * continued * sqrt(depth))
    main = [
        liquid.limits
        for share, liquid in zip(shares, liquids, strict=True)
        if share >= min(0.25, max(shares))
    ]
    return Explanation(
        model="tait",
        source="; ".join(sources),
        in_range=in_range,
        uncertainty=min(uncertainty, 1.0),
        valid_range=_common_range(main)
        if weight >= 0.5
        else f"up to {FLUID_T_MAX:.0f} K and {FLUID_P_MAX / 1e6:.0f} MPa",
        notes=tuple(notes),
    )


def explain_equation_of_state(mixture: Mixture, packing: float, *, no_liquid: bool) -> Explanation:
    return Explanation(
        model="eos",
        source=f"the {mixture.options.equation} equation of state, with no volume translation",
        in_range=not no_liquid,
        uncertainty=2e-4 + 0.3 * min(packing, 0.8),
        valid_range="any state of the equation",
        notes=("The equation of state has no liquid at this state. This is its one fluid phase.",)
        * no_liquid,
    )


def explain_lubricants(name: str, mixture: Mixture, T: float, P: float, x: Sequence[float]) -> Explanation:
    """For the models of Zolfaghari and Yousefi."""
    present = [(compound, share) for compound, share in zip(mixture.compounds, x, strict=True) if share > 0]
    limits, sources, notes = [], [mixture.manifests.require("models", f"density.{name}").text("source")], []
    uncertainty, in_range = 0.02 * (1 - sum(share**2 for share in x)), True
    for compound, share in present:
        record = mixture.manifests.require("lubricants", compound.key)
        (low, high), P_max = record.numbers("T_range_K", 2), record.number("P_max_Pa", positive=True)
        beyond = max(low - T, T - high, 0.0) / 40 + max(P / P_max - 1, 0.0)
        uncertainty += share * (record.section(name).number("uncertainty") + 0.003 * beyond)
        in_range &= beyond == 0
        limits.append((low, high, P_max))
        sources.append(f"{compound.name}: {record.text('source')}")
        if "note" in record:
            notes.append(f"{compound.name}: {record.text('note')}")
    if not in_range:
        notes.append("Beyond its range the model follows the expansion and compression of the default, tait.")
    if len(present) > 1:
        notes.append("The model is for pure liquids; their volumes are added.")
    return Explanation(
        name, "; ".join(sources), in_range, min(uncertainty, 1.0), _common_range(limits), tuple(notes)
    )


def slope_uncertainty(volume: Explanation, softness: float) -> float:
    """That of a ratio of the volume's slopes. `softness` is -d ln V / d ln P: one in an ideal gas."""
    if softness > 0.5:
        return min(4 * volume.uncertainty, 1.0)
    return min(hypot(0.09, 14 * volume.uncertainty), 1.0)
