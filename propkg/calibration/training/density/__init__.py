"""Rebuild the default density model: Tait fits, their prediction, the gas correction and the pairs."""

from pathlib import Path
from typing import Any

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training.density import mixtures, near_critical
from propkg.calibration.training.density.evidence import Evidence, gather
from propkg.calibration.training.density.fluids import correction_records
from propkg.calibration.training.density.liquids import fit_population, liquid_records
from propkg.calibration.training.density.population import learn_prior, prior_fields
from propkg.calibration.training.density.reference import reference_fluids
from propkg.calibration.training.density.reference_mixtures import reference_systems, supercritical_systems
from propkg.catalog.files import write_manifest
from propkg.catalog.manifests import Manifests
from propkg.eos.tait.pairs import PREDICTED

# The reference equations of fluids below this Tc rest on better densities than the tables have.
_LIGHT_TC = 450.0
_SOURCE = "where the numbers come from"
_UNCERTAINTY = "relative, at 95 %"
ABOUT = {
    "tait": {
        "description": "Tait equations of pure liquids. docs/density.md has the equation.",
        "fields": {
            "Tc_K": "the temperature that reduces T",
            "Pc_Pa": "the critical pressure in B",
            "a": "a0 to a3, for V in m3/mol",
            "b": "b0 to b3",
            "c": "c0 and c1",
            "T_range_K": "the temperatures of the densities behind the fit",
            "P_max_Pa": "the greatest pressure of the data behind the fit",
            "uncertainty": _UNCERTAINTY,
            "source": _SOURCE,
        },
    },
    "tait_priors": {
        "description": "Regressions that predict the Tait coefficients, from structure or constants.",
        "fields": {
            "low": "each feature's least value among the known fluids",
            "high": "each feature's greatest value",
            "weights": "for a constant and each feature in turn, its weight in each coefficient",
            "covariance_factor": "the Cholesky factor of the coefficients' covariance, row by row",
            "source": _SOURCE,
        },
    },
    "eos_volumes": {
        "description": "Corrections to the equation of state's volume: general, by compound, for mixtures.",
        "fields": {
            "terms": "the coefficients of g",
            "mismatch_terms": "their slopes in a compound's mismatch with its Tait liquid",
            "source": _SOURCE,
        },
    },
    "tait_pairs": {
        "description": 'Volumes of mixing of liquids: by pair, and under "predicted" their regression.',
        "fields": {
            "cooling": "lowers the mixture's Tc, as a share of the geometric mean of the two",
            "swelling": "raises ln V",
            "cooling_weights": "of the regression's features",
            "swelling_weights": "of the regression's features",
            "uncertainty": f"what the pair adds at equal shares: {_UNCERTAINTY}",
            "source": _SOURCE,
        },
    },
}


def _with_references(everyone: dict[str, Evidence]) -> dict[str, Evidence]:
    for key, fluid in reference_fluids().items():
        series = fluid.liquid_series()
        if len(series.T):
            measured = everyone[key].series if key in everyone and fluid.compound.Tc > _LIGHT_TC else []
            everyone[key] = Evidence(fluid.compound, [series, *measured])
    return everyone


def rebuild(tables: MeasuredTables, folder: Path) -> None:
    manifests = near_critical.without_terms(Manifests())

    def store(table: str, records: dict[str, Any]) -> None:
        nonlocal manifests
        write_manifest(folder / f"{table}.json", {"about": ABOUT[table], table: records}, overwrite=True)
        manifests = manifests.overlaid({table: records})

    everyone = _with_references(gather(tables))
    fits = fit_population(everyone)
    source = f"learned from {len(everyone)} liquids of the ThermoML archive and of CoolProp"
    bases = ("structure", "constants")
    store("tait_priors", {basis: prior_fields(learn_prior(everyone, fits, basis), source) for basis in bases})
    store("tait", liquid_records(everyone, fits))
    corrections = correction_records(reference_fluids(), manifests)
    manifests = manifests.overlaid({"eos_volumes": corrections})
    measured = mixtures.measured_systems(tables)
    pairs = mixtures.fit_pairs([*measured, *reference_systems()], manifests)
    weights = mixtures.regress(pairs)
    regression = {PREDICTED: mixtures.regression_fields(weights)}
    store("tait_pairs", regression | mixtures.fitted_records(pairs, weights, manifests))
    of_mixtures = near_critical.mixtures_record([*measured, *supercritical_systems()], manifests)
    store("eos_volumes", corrections | of_mixtures)
