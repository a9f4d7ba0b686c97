"""thermo's modified UNIFAC (Dortmund) under an ideal gas, with propkg's vapour pressures."""

from itertools import permutations
from typing import Any

import numpy as np

from propkg.calibration.training.pairs.systems import System
from propkg.calibration.validation.pairs.binaries import Compared, heats_of, states_of
from propkg.calibration.validation.pairs.hull import tie_lines
from propkg.extras import require
from propkg.fitting.pairs.points import BUBBLES
from propkg.pairs.gaps import FRACTIONS

_LIBRARY = require("thermo.unifac", "peers", "The comparison with thermo")
_LIBRARY.load_unifac_ip()


def covers(system: System) -> bool:
    """Two liquids, if all their groups and interactions are published."""
    counts = [compound.dortmund for compound in system.mixture.compounds]
    if system.kind not in ("liquids", "aqueous") or not all(counts):
        return False
    groups = {_LIBRARY.DOUFSG[number].main_group_id for each in counts for number in each or ()}
    return all(second in _LIBRARY.DOUFIP2016.get(first, ()) for first, second in permutations(groups, 2))


def compared(system: System) -> Compared:
    compounds = system.mixture.compounds
    model = _LIBRARY.UNIFAC.from_subgroups(
        T=300.0,
        xs=[0.5, 0.5],
        chemgroups=[dict(compound.require("dortmund")) for compound in compounds],
        subgroups=_LIBRARY.DOUFSG,
        interaction_data=_LIBRARY.DOUFIP2016,
        version=1,
    )
    found = {}
    if len(points := system.points.of_kinds(*BUBBLES)):
        T, P, x = states_of(points)
        gammas = [model.to_T_xs(*state).gammas() for state in zip(T.tolist(), x.tolist(), strict=True)]
        pure = [[compound.vapor_pressure(each) for compound in compounds] for each in T.tolist()]
        found["bubble"] = {"error": 100 * np.abs((x * gammas * pure).sum(axis=1) / P - 1)}
    if len(points := system.points.of_kinds("saturated")):
        T, _, x = states_of(points)
        edges = {each: _edges(model, each) for each in set(T.round().tolist())}
        errors = [np.abs(edges[each] - x1).min() for each, x1 in zip(T.round(), x[:, 0], strict=True)]
        found["splits"] = {"error": 100 * np.array(errors)}
    if len(points := heats_of(system)):
        T, _, x = states_of(points)
        heats = [model.to_T_xs(*state).HE() for state in zip(T.tolist(), x.tolist(), strict=True)]
        found["heats"] = {"error": np.abs(heats - points.lines[:, 3])}
    return found


def _edges(model: Any, T: float) -> Any:
    """x1 at the ends of the gaps in the Gibbs energy's lower hull, or a NaN."""
    x = np.column_stack([FRACTIONS, 1 - np.array(FRACTIONS)])
    model = model.to_T_xs(T, [0.5, 0.5])
    ends = tie_lines(x, np.log([model.to_T_xs(T, each).gammas() for each in x.tolist()])).ravel()
    return ends if len(ends) else np.array([np.nan])
