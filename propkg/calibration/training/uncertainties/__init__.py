"""Measure the reference cubic's 95 % deviations, which `explain` reports. Run it after every other step.

It is seeded; `propkg validate equation` checks the result on other states.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from propkg.arrays import Array
from propkg.calculation.engine import Engine
from propkg.calculation.explanations import State
from propkg.calculation.records import FLASH_P
from propkg.calculation.requests import T_FRACTION
from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training._coolprop import COOLPROP
from propkg.calibration.training.reference import TYPICAL_FLUIDS
from propkg.calibration.training.reference.states import reference_names
from propkg.calibration.training.uncertainties import samples
from propkg.calibration.training.uncertainties.samples import QUANTITIES, Sample
from propkg.catalog.files import write_manifest
from propkg.catalog.manifests import Manifests, pair_key
from propkg.compounds.lookup import find_compound
from propkg.eos.cubic.parameters import flattened, interaction_of
from propkg.eos.reference import compounds as reference
from propkg.eos.tait.liquid import ATMOSPHERE
from propkg.kernels.codes import LIQUID
from propkg.mixture import Mixture
from propkg.pairs import records
from propkg.pairs.excess_volume import with_excess_volume
from propkg.pairs.predictions.kinds import on_plain_cubic
from propkg.pairs.predictions.methods import predict
from propkg.pairs.selection import volatile_first
from propkg.properties import deviations
from propkg.properties.deviations import MATCHED_PAIRS, OTHER_PAIRS, REGIONS, TABLE

SEED = 0
_LEVEL = 0.95
_LEAST = 1e-6
_LEAST_TC = 300.0  # K; no compound without a reference equation is a permanent gas
MEASURED = {"Cp": "cp_liquid_J_mol_K", "speed_of_sound": "speed_of_sound_m_s"}
ABOUT = {
    "description": "The reference cubic's relative deviations at 95 %: by compound, or pooled.",
    "fields": {
        **dict.fromkeys(QUANTITIES, f"in the regions {', '.join(REGIONS)}"),
        "vapor_pressure": "from the triple point to 0.99 Tc",
        "source": "what it was compared with",
    },
}

Group = tuple[Engine, Sequence[Sample]]


def rebuild(tables: MeasuredTables, folder: Path) -> None:
    found = {key: _fluid_record(key, name) for key, name in reference_names().items()}
    found[reference.TYPICAL] = _typical_record(tables)
    pure = Manifests().overlaid({TABLE: found})
    binaries = samples.matched_binaries()[::4]
    matched = [Engine(Mixture(each.compounds, pure)) for each in binaries]
    drawn = [samples.binary_samples(engine, 60, SEED) for engine in matched]
    predicted = [Engine(without_pair(engine.mixture)) for engine in matched]
    source = f"{len(binaries)} mixture models in {COOLPROP}"
    found[MATCHED_PAIRS] = _record(list(zip(matched, drawn, strict=True)), source)
    found[OTHER_PAIRS] = _record(list(zip(predicted, drawn, strict=True)), f"{source}; each pair predicted")
    write_manifest(folder / f"{TABLE}.json", {"about": ABOUT, TABLE: found}, overwrite=True)


def without_pair(binary: Mixture) -> Mixture:
    """With the plain cubic's predicted parameters and a predicted volume of mixing."""
    keys = [compound.key for compound in binary.compounds]
    hidden = binary.manifests.overlaid({"tait_pairs": {pair_key(*keys): {}}})
    ordered = Mixture(volatile_first(*binary.compounds), hidden)
    pair = predict(on_plain_cubic(ordered))
    pair = replace(pair, interaction=interaction_of(with_excess_volume(ordered, flattened(pair.interaction))))
    return Mixture(binary.compounds, hidden.overlaid({records.TABLE: records.record_of(ordered, pair)}))


def without_reference(key: str) -> Mixture:
    return Mixture((find_compound(key),), Manifests().overlaid({reference.TABLE: {key: {}}}))


def stand_in_fluids() -> list[str]:
    """The keys of the reference fluids that are like the other compounds, and unseen by their correction."""
    seen = {find_compound(name).key for name in TYPICAL_FLUIDS}
    return [key for key in reference_names() if key not in seen and find_compound(key).Tc > _LEAST_TC]


def measured_liquids(tables: MeasuredTables, quantity: str) -> dict[str, list[Sample]]:
    """The rows of each compound without a reference equation, by its key."""
    rows = tables.rows("pure_properties")
    rows = rows[(rows["property"] == MEASURED[quantity]) & ~rows["inchikey"].isin(reference_names())]
    rows = rows.assign(P_Pa=rows["P_Pa"].fillna(ATMOSPHERE).clip(lower=ATMOSPHERE))
    return {
        key: [
            Sample(State(T, P, [1.0], LIQUID), {quantity: [value]})
            for T, P, value in some[["T_K", "P_Pa", "value"]].to_numpy().tolist()
        ]
        for key, some in rows.groupby("inchikey")
    }


def _fluid_record(key: str, name: str) -> dict[str, Any]:
    blank = Manifests().overlaid(
        {TABLE: {key: {"source": name}}}
    )  # so that it is not taken for a typical fluid
    engine = Engine(Mixture((find_compound(key),), blank))
    T, P, _ = samples.saturation(name, 100, SEED)
    found = [engine.pool("flash").one(t, 0.0, None, T_FRACTION) for t in T.tolist()]
    errors = [
        abs(each[FLASH_P] / p - 1) if len(each) > FLASH_P else 1.0 for each, p in zip(found, P, strict=True)
    ]
    record = _record([(engine, samples.regional_samples(name, 120, SEED))], "its reference equation")
    return record | {"vapor_pressure": _rounded(np.quantile(errors, _LEVEL, method="weibull"))}


def _typical_record(tables: MeasuredTables) -> dict[str, Any]:
    keys = stand_in_fluids()[::2]
    groups = [
        (Engine(without_reference(key)), samples.regional_samples(reference_names()[key], 25, SEED))
        for key in keys
    ]
    source = f"{len(keys)} fluids of {COOLPROP}, each without its own correction"
    source += "; the liquid's Cp and speed of sound: NIST ThermoML"
    record, liquid = _record(groups, source), REGIONS.index("liquid")
    for quantity in MEASURED:
        measured = [
            (Engine(Mixture((find_compound(key),))), rows)
            for key, rows in measured_liquids(tables, quantity).items()
        ]
        record[quantity][liquid] = _rounded(np.quantile(_excesses(measured, quantity), _LEVEL))
    return record


def _record(groups: Sequence[Group], source: str) -> dict[str, Any]:
    weights = np.array([sample.weights(engine) for engine, some in groups for sample in some])
    return {name: _quantiles(_excesses(groups, name, weights), weights) for name in QUANTITIES} | {
        "source": source
    }


def _excesses(groups: Iterable[Group], quantity: str, weights: Array | None = None) -> Array:
    """What the record in training must cover: each deviation, less the others' part, over its own factor."""
    found: list[float] = []
    for engine, some in groups:
        mixture = engine.mixture
        for sample in some:
            x = sample.state.x
            excess = sample.deviation(engine, quantity) - deviations.of_ideal_gas(mixture, quantity, x)
            if len(x) == 2 and weights is not None:
                for key, share in zip(mixture.prepared(deviations.keys_of), x, strict=True):
                    own = mixture.manifests.require(TABLE, key).numbers(quantity)
                    excess -= share * deviations.blended(own, weights[len(found)].tolist())
                excess /= 4 * x[0] * x[1]
            found.append(excess)
    return np.maximum(found, _LEAST)


def _quantiles(excesses: Array, weights: Array) -> list[float]:
    """The values by region whose blend covers `_LEVEL` of each region's states."""
    regions, values = weights.argmax(axis=1), np.ones(len(REGIONS))
    for _ in range(5):
        ratios = excesses / np.exp(weights @ np.log(values))
        values *= [np.quantile(ratios[regions == k], _LEVEL, method="weibull") for k in range(len(REGIONS))]
    return [_rounded(value) for value in values]


def _rounded(value: Any) -> float:
    return float(f"{max(value, _LEAST):.3g}")
