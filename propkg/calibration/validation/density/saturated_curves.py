"""Compounds whose saturated density curve has not seen some papers. It needs thermo's compilations."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace

import numpy as np

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training.compounds.databank import add_databank
from propkg.calibration.training.compounds.measurements import add_measurements
from propkg.compounds.compound import Compound
from propkg.compounds.estimation.anchors import find_anchors
from propkg.compounds.estimation.evidence import Evidence
from propkg.compounds.estimation.liquid_curves import fit_density
from propkg.compounds.estimation.regression import shipped_regressions


def curves_without(
    tables: MeasuredTables, compounds: Iterable[Compound]
) -> Callable[[Compound, Collection[str]], Compound]:
    """A function that gives one of these compounds, with its curve fitted anew without the cited papers."""
    evidence = {}
    for compound in compounds:
        evidence[compound.key] = Evidence(compound.molar_mass, dict(compound.require("descriptors")))
        if compound.cas:
            add_databank(evidence[compound.key], compound.cas, compound.require("formula"))
    add_measurements(evidence, tables)

    def refitted(compound: Compound, papers: Collection[str]) -> Compound:
        known = evidence[compound.key]
        points = known["liquid_density"]
        kept = points.where(np.array([source not in papers for source in points.source], dtype=bool))
        if kept.size == points.size:
            return compound
        constants = known.constants | {name: compound.require(name) for name in ("Tb", "Tc", "Pc", "Vc")}
        known = replace(known, constants=constants, series=known.series | {"liquid_density": kept})
        curve = fit_density(find_anchors(known, shipped_regressions()), compound.omega)
        return compound.replace(liquid_density=curve)

    return refitted
