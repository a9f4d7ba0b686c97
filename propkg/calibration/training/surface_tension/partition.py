"""Octanol-water partition coefficients, the best single guide to how a solute adsorbs on water."""

import numpy as np

from propkg.calibration.training.surface_tension.systems import Records
from propkg.compounds.lookup import find_compound, list_compounds

SOURCE = (
    "Syracuse Research Corporation's KOWWIN data 2006 and the CRC Handbook, through the chemicals library; "
    "the increments are a ridge fit to them, on top of Wildman and Crippen's estimate"
)
_LARGE_UNITS = {"tpsa": 20.0, "vdw_volume": 20.0, "molar_refraction": 5.0, "H": 2.0}
_RIDGE = 0.5
_RELIABLE_BELOW = 6.0


def partition_records() -> Records:
    from chemicals.environment import logP

    compounds = [find_compound(entry.key) for entry in list_compounds()]
    known = [(c, value) for c in compounds if c.cas and c.descriptors and (value := logP(c.cas)) is not None]
    organic = [(c.require("descriptors"), value) for c, value in known if value < _RELIABLE_BELOW]
    organic = [({"constant": 1.0, **counts}, value) for counts, value in organic if "C" in counts]
    names = sorted({name for counts, _ in organic for name in counts})
    units = np.array([_LARGE_UNITS.get(name, 1.0) for name in names])
    design = np.array([[counts.get(name, 0.0) for name in names] for counts, _ in organic]) / units
    misses = np.array([value - counts.get("logp", 0.0) for counts, value in organic])
    increments = np.linalg.solve(design.T @ design + _RIDGE * np.eye(len(names)), design.T @ misses) / units
    increments[names.index("logp")] += 1
    record = {
        "source": SOURCE,
        "measured": {compound.key: round(value, 2) for compound, value in known},
        "increments": dict(zip(names, increments.round(4).tolist(), strict=True)),
    }
    return {"surface_tension": {"partition": record}}
