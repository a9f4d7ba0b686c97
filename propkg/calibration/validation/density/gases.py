"""Gases and near-critical fluids against their reference equations. It needs CoolProp, one of the peers."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from propkg.arrays import Array
from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training.density.reference import reference_fluids
from propkg.calibration.training.uncertainties import stand_in_fluids, without_reference
from propkg.calibration.validation.density.errors import percent, relative
from propkg.calibration.validation.figure import Figure
from propkg.compounds.lookup import find_compound
from propkg.package import Package


def _errors(package: Package, grid: Array) -> Array:
    T, P, rho = grid
    return relative(package.flash(T=T, P=P).density, rho)


def _figure(model: str, case: str, basis: str, errors: Array, covered: float | None = None) -> Figure:
    line = ("density-gases", model, case, basis, len(errors), percent(errors))
    return Figure(*line, largest=100 * errors.max(), covered=covered)


def figures(tables: MeasuredTables, peers: bool) -> Iterator[Figure]:
    if not peers:
        return
    fluids, co2 = reference_fluids(), find_compound("CO2").key
    grid = fluids[co2].densities(product(np.linspace(220, 500, 57), np.linspace(0.1e6, 30e6, 60)))
    case = "CO2, 220-500 K, up to 30 MPa"
    yield _figure("tait", case, "fit", _errors(Package([co2]), grid))
    yield _figure("PR-Twu", case, "fit", _errors(Package([co2], eos="PR-Twu"), grid))
    yield _figure(
        "PR-Twu, density eos", case, "prediction", _errors(Package([co2], eos="PR-Twu", density="eos"), grid)
    )

    grids = {key: fluid.fluid_grid() for key, fluid in fluids.items()}
    case = f"{len(fluids)} fluids, 0.6-3 Tc, up to 60 Pc"
    for model, eos in (("tait", None), ("PR-Twu", "PR-Twu")):
        errors = [_errors(Package([key], eos=eos), grid) for key, grid in grids.items()]
        yield _figure(model, case, "fit", np.concatenate(errors))

    keys, unseen, covered = stand_in_fluids(), [], []
    for key in keys:
        grid, package = grids[key], Package([key], manifests=without_reference(key).manifests)
        unseen.append(_errors(package, grid))
        for T, P, error in zip(*grid[:2, ::11], unseen[-1][::11], strict=True):
            label = package.flash(T=T, P=P).phases[0].label
            covered.append(error <= package.explain("density", T, P, phase=label).uncertainty)
    case = f"{len(keys)} fluids, 0.6-3 Tc, up to 60 Pc"
    yield _figure("tait", case, "unseen fluids, liquid known", np.concatenate(unseen), percent(covered))
