"""The miscibility gap of CO2 with a polyglycol oil, which no measured solvent is large enough to teach.

Such an oil is only partly miscible with liquid CO2 (Hauk and Weidner 2000, Ind. Eng. Chem. Res. 39, 4646).
Where the gap begins is a judgement.
"""

import math
from collections.abc import Sequence
from functools import partial

from propkg.compounds.compound import Compound
from propkg.eos.cubic.places import TAU12, TAU21, K, L
from propkg.kernels.codes import LIQUID
from propkg.mixture import Mixture
from propkg.pairs.binary import Binary
from propkg.pairs.carbon_dioxide.coordinates import PRESSURE, STATES, mole_fraction
from propkg.pairs.constants import constants_of
from propkg.pairs.matching import Matcher, Target

NOTE = "The miscibility gap with liquid CO2 is an estimate; fit it if it matters."
_LIGHTEST, _FEWEST_UNITS = 0.6, 8  # kg/mol
_WIDTHS = {K: 0.1, K + 1: 0.2, L: 0.01, TAU12: 1.5, TAU21: 1.5}


def is_polyglycol(solvent: Compound) -> bool:
    return (
        solvent.molar_mass > _LIGHTEST and (solvent.descriptors or {}).get("glycol_unit", 0) >= _FEWEST_UNITS
    )


def with_gap(binary: Mixture, values: Sequence[float]) -> list[float]:
    """The nearest pair whose oil-rich liquid is saturated there. The lean liquids stay nearly as they are."""
    (co2, oil), model = binary.compounds, Binary(binary, values)
    x_of = partial(mole_fraction, co2, oil)
    targets: list[Target] = [
        (T, PRESSURE, x_of(w), *model.ln_phi(T, PRESSURE, x_of(w), LIQUID), 20.0, 0.0) for T, w in STATES
    ]
    for T in (263.15, 293.15):
        P, x1 = co2.vapor_pressure(T), x_of(constants_of(binary, "co2").number("polyglycol_saturated_w"))
        targets.append((T, P, x1, model.ln_phi(T, P, 1.0, LIQUID)[0] - math.log(x1), 0.0, 100.0, 0.0))
    return Matcher(model, targets, _WIDTHS).solve()[0]
