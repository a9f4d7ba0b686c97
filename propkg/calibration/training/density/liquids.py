"""From the evidence to the records of the table "tait"."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from propkg.calibration.training.density.evidence import Evidence, Series
from propkg.calibration.training.density.homologues import from_homologues
from propkg.calibration.training.density.population import first_fits, learn_prior, refit, rounded
from propkg.calibration.training.density.pure import Fit
from propkg.compounds.lookup import find_compound
from propkg.eos.tait.liquid import Liquid, tabulate
from propkg.eos.tait.prediction import Prior

_NAMED_SOURCES = 6


def fit_population(everyone: Mapping[str, Evidence]) -> dict[str, Fit]:
    """Fit each liquid and learn from them all, in turn."""
    fits = first_fits(everyone)
    for _ in range(2):
        fits = refit(everyone, fits, learn_prior(everyone, fits, "structure"))
    return fits


def _hot_end(evidence: Evidence, prior: Prior) -> Series:
    """Predicted densities around Tc keep a fit to cold data sane where it joins the equation of state."""
    compound = evidence.compound
    T, P = compound.Tc * np.array([0.9, 1.0, 1.0, 1.25]), compound.Pc * np.array([3, 8, 30, 25])
    ln_V = tabulate(compound.Tc, compound.Pc, prior.mean(compound), T, P)[0]
    return Series("", T, P, compound.molar_mass / np.exp(ln_V), np.full(4, 0.012), 1e-3, has_outliers=False)


def liquid_records(everyone: Mapping[str, Evidence], fits: Mapping[str, Fit]) -> dict[str, Any]:
    """The final fits, in which thinly measured compounds also learn from their homologues."""
    prior, final = learn_prior(everyone, fits, "structure"), dict(everyone)
    for key, series in from_homologues(everyone, fits).items():
        known = everyone.get(key) or Evidence(find_compound(key))
        final[key] = Evidence(known.compound, [*known.series, series])
    anchored = {
        key: replace(each, series=[*each.series, _hot_end(each, prior)]) for key, each in final.items()
    }
    newcomers = {key: evidence for key, evidence in final.items() if key not in fits}
    fits = refit(anchored, first_fits(newcomers) | dict(fits), prior)
    return {key: liquid_from(final[key], fits[key]).fields() for key in sorted(final)}


def liquid_from(evidence: Evidence, fit: Fit) -> Liquid:
    pairs = list(zip(evidence.series, fit.deviations, strict=False))
    direct = [(series, deviations) for series, deviations in pairs if series.heat_capacities is None]
    T = np.concatenate([series.T for series, _ in direct or pairs])
    return Liquid(
        Tc=evidence.compound.Tc,
        Pc=evidence.compound.Pc,
        coefficients=tuple(rounded(fit.coefficients)),
        T_range=(round(float(T.min()), 2), round(float(T.max()), 2)),
        P_max=round(max(float(series.P.max()) for series in evidence.series)),
        uncertainty=round(_uncertainty(direct), 5)
        if direct
        else evidence.compound.liquid_density.uncertainty,
        source=_credit(evidence.series),
    )


def _uncertainty(direct: list[tuple[Series, Any]]) -> float:
    """How far another laboratory may be: the spread of those at hand, and more where they are few."""
    spread = np.quantile([np.median(abs(deviations)) for _, deviations in direct], 0.85, method="lower")
    return float(np.hypot(1.3 * min(spread, 5e-3), 8e-4 + 2.5e-3 / len(direct)))


def _credit(series: list[Series]) -> str:
    """The sources that weigh most; a record of fifty papers would bury them."""
    ranked = sorted(series, key=lambda each: -min(len(each.T), 40) * (1 + 3 * (each.P.max() > 5e6)))
    more = len(ranked) - _NAMED_SOURCES
    named = "; ".join(each.source for each in ranked[:_NAMED_SOURCES])
    return f"fitted to {named}" + (f"; and {more} more in the ThermoML archive" if more > 0 else "")
