"""Water with a gas, a hydrocarbon or a fluorocarbon: pairs that hardly mix, set by their dilute ends.

The solute's end is its Henry constant, with the curvature in T that a hydrophobic solute's heat capacity
of hydration gives. Water's end is that of a constant k, which is near 0.5 in alkanes and permanent gases
(Soreide and Whitson 1992, doi 10.1016/0378-3812(92)85105-H). UNIFAC misses both by a factor of ten or more.
"""

import math
from operator import mul

from propkg.catalog.record import Record
from propkg.compounds.compound import Compound
from propkg.eos.cubic.parameters import with_k
from propkg.eos.cubic.places import NONRANDOMNESS, TAU12, TAU21, K
from propkg.eos.equations import covolumes_of
from propkg.eos.pair import Pair
from propkg.kernels.codes import LIQUID
from propkg.kernels.maths import GAS_CONSTANT
from propkg.mixture import Mixture
from propkg.pairs.binary import Binary
from propkg.pairs.constants import constants_of
from propkg.pairs.matching import Matcher, Target
from propkg.pairs.predictions.activity import athermal, when_hot
from propkg.pairs.predictions.kinds import (
    GAS_TC,
    TABLE,
    count,
    is_fluorocarbon,
    is_hydrocarbon,
    is_water,
    on_plain_cubic,
    prediction,
)

STANDARD_T = 298.15
MISCIBLE_BELOW = 16.0
"""ln(H / Pa) of a gas, such as ammonia, that dissolves too well to be taken as dilute."""
_GROUPS = ("vdw_volume", "aromatic_C", "alkene", "alkyne", "rings", "F", "Cl", "halogenated_CH")
TEMPERATURES = (288.15, 318.15, 363.15, 423.15)
_WIDTHS_OF_K = {K: 0.15, K + 1: 0.3, K + 2: 0.5}
_WIDTHS = _WIDTHS_OF_K | {
    start + power: width for start in (TAU12, TAU21) for power, width in enumerate((5.0, 15.0, 20.0))
}


def henry_terms(solute: Compound) -> list[float]:
    """What ln H is linear in, for a hydrocarbon or fluorocarbon that has no measured one."""
    return [1.0, *(count(solute, name) for name in _GROUPS)]


def predict(binary: Mixture) -> Pair | None:
    if sum(map(is_water, binary.compounds)) != 1:
        return None
    at = int(is_water(binary.compounds[0]))
    solute, record = binary.compounds[at], binary.manifests.require(TABLE, "henry")
    is_measured = solute.cas in record["constants"]
    if not (is_measured or is_hydrocarbon(solute) or is_fluorocarbon(solute)):
        return None
    constants, model = constants_of(binary, "aqueous"), Binary(binary, with_k(0.0))
    ln_H = _henry_constants(solute, record, covolumes_of(binary)[at], constants)
    k = _k_of_water_in(solute, ln_H[0], constants)
    published = Binary(on_plain_cubic(binary), with_k(k))
    targets: list[Target] = []
    for T, dissolved in zip(TEMPERATURES, ln_H, strict=True):
        saturated = max(1.1 * binary.compounds[1 - at].vapor_pressure(T), 1e5)
        dense = max(1e7, 2 * solute.Pc)
        ends = (
            (saturated, at, dissolved - math.log(saturated), at),
            (dense, 1 - at, published.ln_phi(T, dense, 1.0 - at, LIQUID)[1 - at], 1 - at),
        )
        targets += [(T, P, x1, value, value, 50.0 * (i == 0), 50.0 * (i == 1)) for P, x1, value, i in ends]
    ln_gamma = ln_H[0] - math.log(1e5) - model.ln_phi(TEMPERATURES[0], 1e5, 1.0 - at, LIQUID)[at]
    if ln_gamma > constants.number("largest_ln_gamma"):
        # An oil. Its own end is as good as zero whatever is matched, and only huge taus could match it.
        start, widths, targets = with_k(k), _WIDTHS_OF_K, targets[1::2]
    else:
        targets += when_hot(binary, model)
        # Little nonrandomness, so that the large tau of these pairs make no false minimum between the ends.
        start, widths = athermal(binary, TEMPERATURES[:3]), _WIDTHS
        start[TAU12] = start[TAU21] = 3.0
        start[NONRANDOMNESS] = 0.08
    model.tune(start)
    values, _ = Matcher(model, targets, widths).solve()
    source = (
        f"Henry's constant in water, {'from' if is_measured else 'by groups fitted to'} {record['source']}"
    )
    return prediction(binary, values, source, 0.25 if is_measured and solute.Tc < GAS_TC else 0.8)


def _henry_constants(solute: Compound, record: Record, covolume: float, constants: Record) -> list[float]:
    """ln(H / Pa) at `TEMPERATURES`. A record has those, or the value at 298.15 K and perhaps its slope."""
    entry = record["constants"].get(solute.cas) or [sum(map(mul, record["groups"], henry_terms(solute)))]
    if len(entry) == len(TEMPERATURES):
        return entry
    slope = entry[1] if len(entry) > 1 else constants.number("gas_slope_K")
    if len(entry) == 1 and solute.Tc > constants.number("liquid_from_Tc_K"):
        # A liquid dissolves with little heat near room temperature, so H follows its vapour pressure.
        cold, warm = (math.log(max(solute.vapor_pressure(STANDARD_T + step), 1e-300)) for step in (-1, 1))
        slope = -0.5 * (warm - cold) * STANDARD_T**2
    least, per_covolume, most = constants.numbers("hydration_Cp_J_mol_K", 3)
    heat_capacity = min(least + per_covolume * covolume, most) / GAS_CONSTANT
    return [
        entry[0]
        + slope * (1 / T - 1 / STANDARD_T)
        + heat_capacity * (1 - STANDARD_T / T - math.log(T / STANDARD_T))
        for T in TEMPERATURES
    ]


def _k_of_water_in(solute: Compound, ln_H: float, constants: Record) -> float:
    """Less than an alkane's where the solute is aromatic, unsaturated or polar."""
    in_alkanes = constants.number("k_in_alkanes")
    if is_hydrocarbon(solute):
        unsaturated = count(solute, "aromatic_C") + count(solute, "alkene") + 3 * count(solute, "alkyne")
        return in_alkanes - constants.number("k_less_in_aromatics") * min(
            unsaturated / count(solute, "C"), 1.0
        )
    if is_fluorocarbon(solute):
        return constants.number("k_in_hydrofluorocarbons") if count(solute, "H") else in_alkanes
    least, slope, start = constants.numbers("k_in_polar_gases", 3)
    return min(max(least + slope * (ln_H - start), least), in_alkanes)
