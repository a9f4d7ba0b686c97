"""Liquids under a dense vapour: measured mixtures near a critical point, and a peer for dissolved gases."""

from collections.abc import Iterator, Sequence

import numpy as np

from propkg.calibration.training.surface_tension.cross_validation import without_pairs
from propkg.calibration.training.surface_tension.systems import System
from propkg.calibration.validation.figure import Figure
from propkg.calibration.validation.surface_tension.errors import score_of
from propkg.catalog.manifests import Manifests
from propkg.package import Package

TABLE = "surface-tension-gases"

# Density functional theory on PC-SAFT, from FeOs 0.10.5 with the parameters of Gross and Sadowski 2001
# (doi 10.1021/ie0003887) and kij = 0.128, 0.125 and 0.02: the gas, the liquid, T in K, {P in MPa: mN/m}.
DENSITY_FUNCTIONAL = [
    ("CO2", "decane", 344.3, {1.0: 17.24, 3.0: 13.92, 6.38: 8.56, 8.0: 6.17, 10.35: 3.07}),
    ("CO2", "hexadecane", 323.15, {2.0: 19.75, 5.0: 12.72, 8.0: 5.89}),
    ("methane", "decane", 310.9, {5.0: 14.94, 10.0: 9.86, 20.0: 3.91}),
]


def figures(systems: Sequence[System]) -> Iterator[Figure]:
    predicted = Manifests().overlaid(without_pairs(Manifests()))
    hot = [s[0.9 * min(compound.Tc for compound in s.compounds) < s.T] for s in systems if not s.reacts]
    hot = [system for system in hot if len(system.T)]
    case = "with a compound above 0.9 Tc"
    yield Figure(TABLE, "butler", case, "fit", *score_of(hot, "butler"))
    yield Figure(TABLE, "butler", case, "pair fits hidden", *score_of(hot, "butler", predicted))
    for gas, liquid, T, tensions in DENSITY_FUNCTIONAL:
        states = Package([gas, liquid]).flash([0.85, 0.15], T=T, P=1e6 * np.array(list(tensions)))
        ratios = 1e3 * np.asarray(states.surface_tension) / list(tensions.values())
        case = f"{gas} + {liquid}, {T:g} K, to {max(tensions):g} MPa"
        yield Figure(TABLE, "butler", case, "against FeOs", len(ratios), 100 * float(abs(ratios - 1).mean()))
