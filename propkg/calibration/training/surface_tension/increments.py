"""Refit the group increments of the group-contribution method to pure liquids' tensions."""

import numpy as np
from scipy.optimize import least_squares

from propkg.arrays import Array
from propkg.calibration.training.surface_tension.systems import Records
from propkg.compounds.lookup import find_compound, list_compounds
from propkg.properties.surface_tension.assumed_constants import from_sums

SOURCE = (
    "fitted to the measured surface tensions of the shipped compounds, near their true critical constants"
)
_PRIOR = (0.138, 0.226)
"""Ambrose's increments of a carbon atom in an alkane."""


def increment_records() -> Records:
    compounds = [find_compound(entry.key) for entry in list_compounds()]
    compounds = [c for c in compounds if c.unifac and c.Tb and "surface_tension" not in c.estimated]
    groups = sorted({group for compound in compounds for group in compound.require("unifac")})
    counts = np.array([[c.require("unifac").get(group, 0.0) for group in groups] for c in compounds])
    Tb, mass, true_Tc, true_Pc = (
        np.array([[getattr(c, name)] for c in compounds]) for name in ("Tb", "molar_mass", "Tc", "Pc")
    )
    T = np.array([np.linspace(*c.surface_tension.T_range, 5) for c in compounds])
    T = np.clip(T, 0.4 * true_Tc, 0.75 * true_Tc)
    measured = np.array([list(map(c.surface_tension, row)) for c, row in zip(compounds, T, strict=True)])
    prior = np.repeat(_PRIOR, len(groups))

    def residuals(increments: Array) -> Array:
        sums = counts @ increments.reshape(2, -1).T
        Tc, Pc = from_sums(Tb, mass, sums[:, :1], sums[:, 1:])
        shape = 0.132 * 0.9076 * (1 + Tb / (Tc - Tb) * np.log(Pc / 1.01325)) - 0.279
        sigma = 1e-3 * np.cbrt(Pc * Pc * Tc) * shape * np.maximum(1 - T / Tc, 0) ** (11 / 9)
        misses = [(sigma / measured - 1) / 0.02, (Tc / true_Tc - 1) / 0.05, (1e5 * Pc / true_Pc - 1) / 0.3]
        return np.concatenate([np.hstack(misses).ravel(), (increments - prior) / 0.5])

    best = least_squares(residuals, prior, loss="soft_l1", max_nfev=60).x.reshape(2, -1).T.round(4)
    increments = dict(zip(map(str, groups), best.tolist(), strict=True))
    return {"surface_tension": {"group-contribution": {"source": SOURCE, "increments": increments}}}
