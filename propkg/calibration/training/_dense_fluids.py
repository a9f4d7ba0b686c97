"""Fit what density adds to the viscosity and the conductivity, to CoolProp's fluids."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares, nnls

from propkg.arrays import Array
from propkg.calibration.training._coolprop import COOLPROP, coolprop, coolprop_numbers
from propkg.catalog.manifests import Manifests
from propkg.catalog.record import Record
from propkg.compounds.compound import Compound
from propkg.compounds.corresponding_states import GAS_CONSTANT
from propkg.compounds.estimation.assembly import rounded
from propkg.compounds.estimation.evidence import Rows
from propkg.properties.transport import gas
from propkg.properties.transport.fluid_terms import DenseConductivity, DenseViscosity, collision_integral
from propkg.properties.transport.parameters import (
    CONSTANTS,
    ENHANCEMENT,
    USUAL_DENSE_CONDUCTIVITY,
    usual_eucken,
)
from propkg.properties.transport.trust import dense_weight

Records = dict[str, dict[str, Any]]

ENHANCEMENT_SHAPE = {
    "peak_density": ("the reduced density of the peak", 1.0),
    "ridge_bend": ("how the ridge falls below Tc on either side of the peak", 0.1),
    "ridge_width": ("how it widens there", 0.1),
    "power": ("of the distance from the critical point", 0.5),
    "window_density": ("the reduced density at the middle of the Gaussian window", 0.7),
    "window_steepness": ("of that window", 2.0),
}
"""What each number of the enhancement means, and where its fit starts."""
_REDUCED_T = (0.8, 0.85, 0.9, 0.96, 0.99, 1.005, 1.015, 1.03, 1.06, 1.1, 1.2, 1.4, 1.7, 2.3)
_REDUCED_P = (0.1, 0.4, 0.8, 1.05, 1.15, 1.3, 1.6, 2.0, 3.0, 5.0, 10.0)
_SATURATED_T = (0.8, 0.85, 0.9, 0.94, 0.97, 0.99)
_SCATTER = 0.02
_FEWEST_STATES = 30
_CO2_WEIGHT = 20
"""In fluids, for the enhancement's shape: gas coolers work in CO2's."""


class _Excess(NamedTuple):
    """One fluid's reference states. `share` is the excess over the dilute gas, as a share of the value."""

    compound: Compound
    density: Array
    Tr: Array
    scale: Array
    """The share that a term of one makes."""
    share: Array
    on_grid: NDArray[np.bool_]


def dilute_gas(compound: Compound, record: Mapping[str, Any], T: Array) -> tuple[Array, Array]:
    """The viscosity, and the conductivity that each Eucken factor stands for."""
    c0, c1 = record.get("gas_viscosity") or gas.chung_viscosity(compound)
    eta = np.array([c0 * Tr**c1 / collision_integral(Tr) for Tr in T / compound.Tc])
    heats = np.array([[GAS_CONSTANT, compound.gas_heat_capacity(t) - 2.5 * GAS_CONSTANT] for t in T])
    return eta, heats * (eta / compound.molar_mass)[:, None]


def _states(compound: Compound) -> tuple[Array, Array]:
    """T and P: the grid, then the saturated vapour and liquid, and the peak above the critical point."""
    cas = compound.require("cas")
    Tr, Pr = np.meshgrid(_REDUCED_T, _REDUCED_P)
    parts = [(Tr.ravel() * compound.Tc, Pr.ravel() * compound.Pc)]
    for reduced, side in (((0.6, 0.7, *_SATURATED_T), 0.999), (_SATURATED_T, 1.001)):
        T = compound.Tc * np.array(reduced)
        parts.append((T, side * coolprop("P", T, "Q", 0.0, cas)))
    Tr, density = np.meshgrid((1.003, 1.007, 1.015, 1.03, 1.06), np.linspace(0.4, 1.6, 7))
    T = Tr.ravel() * compound.Tc
    parts.append((T, coolprop("P", T, "Dmolar", density.ravel() / gas.critical_volume(compound), cas)))
    T, P = np.hstack(parts)
    return T[np.isfinite(P)], P[np.isfinite(P)]


def _excess(compound: Compound, record: Mapping[str, Any], quantity: str) -> _Excess | None:
    cas = compound.require("cas")
    if cas not in coolprop_numbers() or compound.omega <= -0.1:  # nor the quantum gases
        return None
    T, P = _states(compound)
    density = coolprop("Dmolar", T, "P", P, cas) * gas.critical_volume(compound)
    values, scale = coolprop(quantity, T, "P", P, cas), gas.viscosity_scale(compound)
    dilute, heats = dilute_gas(compound, record, T)
    if quantity == "conductivity":
        dilute = heats @ record.get("gas_conductivity", usual_eucken(Manifests()))
        scale *= GAS_CONSTANT / compound.molar_mass
    known = np.isfinite(values + density) & (values > 0) & (1.3 * max(compound.Tc, 550.0) > T)
    on_grid = np.flatnonzero(known) < len(_REDUCED_T) * len(_REDUCED_P)
    if on_grid.sum() <= _FEWEST_STATES:
        return None
    density, Tr, values, dilute = (column[known] for column in (density, T / compound.Tc, values, dilute))
    return _Excess(compound, density, Tr, scale / values, 1.0 - dilute / values, on_grid)


def _deviations(fluid: _Excess, calculated: Array) -> tuple[float, ...]:
    """What 95 % of the dilute states, and of the dense ones, deviate by at most."""
    misses, is_dense = abs(calculated - fluid.share), dense_weight(fluid.density) > 0.5
    return rounded([np.quantile(misses[chosen], 0.95) for chosen in (~is_dense, is_dense)], 2)


def _viscosity(fluid: _Excess) -> dict[str, Any]:
    constants = Manifests().require(CONSTANTS, "viscosity")
    terms = (
        np.array(list(map(DenseViscosity(constants).terms, fluid.density, fluid.Tr))) * fluid.scale[:, None]
    )
    usual, rows = gas.usual_dense(fluid.compound, constants, 3), Rows(3)
    rows.expect(terms[fluid.on_grid], fluid.share[fluid.on_grid], _SCATTER, firm=False)
    rows.expect(np.eye(3), usual, usual)
    found = rounded(rows.solve(([0.0] * 3, [np.inf] * 3)), 4)
    return {"dense_viscosity": found, "viscosity_deviations": _deviations(fluid, terms @ found)}


def _conductivity_terms(fluid: _Excess, shape: Sequence[float]) -> Array:
    enhancement = Record(dict(zip(ENHANCEMENT_SHAPE, shape, strict=True)), "training", ENHANCEMENT)
    terms = DenseConductivity(Manifests().require(CONSTANTS, "conductivity"), enhancement).terms
    found = [terms(*state, 0.0) for state in zip(fluid.density.tolist(), fluid.Tr.tolist(), strict=True)]
    return np.array(found) * fluid.scale[:, None]


def _robust_fit(terms: Array, share: Array) -> Array:
    """No coefficient is negative, so that no mixture or extrapolation falls below its dilute gas."""
    roots = np.ones(len(share))
    for _ in range(4):
        coefficients = nnls(terms * roots[:, None], share * roots)[0]
        roots = (1.0 + ((terms @ coefficients - share) / _SCATTER) ** 2) ** -0.25
    return coefficients


def _enhancement(fluids: Sequence[_Excess]) -> tuple[float, ...]:
    """The one shape that suits all fluids, each with its own best coefficients."""

    def residuals(shape: Array) -> Array:
        found = []
        for fluid in fluids:
            terms = _conductivity_terms(fluid, shape.tolist())
            misses = terms @ _robust_fit(terms, fluid.share) - fluid.share
            found.append(np.tile(misses, _CO2_WEIGHT) if fluid.compound.formula == "CO2" else misses)
        return np.concatenate(found)

    start = [value for _, value in ENHANCEMENT_SHAPE.values()]
    return rounded(least_squares(residuals, start, loss="soft_l1", f_scale=_SCATTER, x_scale=start).x, 3)


def _conductivity(fluid: _Excess, shape: Sequence[float]) -> dict[str, Any]:
    terms = _conductivity_terms(fluid, shape)
    found = rounded(_robust_fit(terms, fluid.share), 4)
    return {
        "dense_conductivity": found[:3],
        "square_conductivity": found[3],
        "conductivity_deviations": _deviations(fluid, terms @ found),
    }


def _usual_conductivity(fluids: Sequence[_Excess], shape: Sequence[float]) -> dict[str, Any]:
    """Coefficients that are linear in omega, fitted to all fluids' states at once."""
    terms = [np.kron([1.0, gas.bounded_omega(f.compound)], _conductivity_terms(f, shape)) for f in fluids]
    found = _robust_fit(np.vstack(terms), np.concatenate([fluid.share for fluid in fluids]))
    return {"usual_dense": rounded(found[:4], 3), "usual_dense_per_omega": rounded(found[4:], 3)}


def dense_records(compounds: Sequence[Compound], gases: Records) -> tuple[Records, Records]:
    """The records that all compounds share, and each fluid's dense coefficients, given its dilute gas."""
    own: Records = {}
    fluids = []
    for compound in compounds:
        if fluid := _excess(compound, gases[compound.key], "viscosity"):
            own[compound.key] = _viscosity(fluid)
        if fluid := _excess(compound, gases[compound.key], "conductivity"):
            fluids.append(fluid)
    shape = _enhancement(fluids)
    for fluid in fluids:
        own.setdefault(fluid.compound.key, {}).update(_conductivity(fluid, shape))
    source = {"source": f"fitted to the conductivities of {len(fluids)} fluids of {COOLPROP}"}
    shared = {
        ENHANCEMENT: dict(zip(ENHANCEMENT_SHAPE, shape, strict=True)) | source,
        USUAL_DENSE_CONDUCTIVITY: _usual_conductivity(fluids, shape) | source,
    }
    return shared, own
