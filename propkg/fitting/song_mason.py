"""Fit lambda of the Ihm-Song-Mason and Tao-Mason equations of state to one liquid's densities."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from propkg.arrays import Array
from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.errors import BadInputError, NotConvergedError
from propkg.fitting.problem import Records
from propkg.package import Package
from propkg.properties.thermal_pressure.regularity import positive_arrays

EQUATIONS = ("ism", "tao-mason")
_SCATTER = 1e-3
_START = (0.48, -0.03, 0.0, 0.0, 0.0, 0.0)
_LEAST_COMPRESSIBILITY = 5e-11
_ROOM_T = 298.15


def _in_kelvin_and_bar(scaled: Array) -> list[float]:
    """The polynomial's coefficients, from those in (T - 300 K) / 100 K and P / 1000 bar."""
    a, b, c, d, e, f = (scaled / (1, 100, 1000, 100**2, 1000**2, 100 * 1000)).tolist()
    return [a - 300 * b + 300**2 * d, b - 600 * d, c - 300 * f, d, e, f]


def fit_lambda(
    compound: Compound,
    T: ArrayLike,
    P: ArrayLike,
    density: ArrayLike,
    *,
    scaling_density: float | None = None,
    source: str = "fitted to the densities of the user",
) -> Records:
    """The record that brings a compound under both equations, from rows in K, Pa and kg/m3.

    The scaling density, in kg/m3, defaults to that at room temperature. `write_manifest` stores the result,
    and `Manifests.overlaid` puts it to use.
    """
    kelvin, pascal, rho = map(np.ravel, positive_arrays(T=T, P=P, density=density))
    if len(rho) < 8 or len(np.unique(kelvin.round())) < 3 or len(np.unique((pascal / 1e6).round())) < 3:
        raise BadInputError("lambda needs 8 or more densities, at 3 or more temperatures and pressures.")
    fields: dict[str, Any] = {
        "scaling_density_kg_m3": scaling_density or compound.liquid_density(_ROOM_T),
        "T_range_K": [float(kelvin.min()), float(kelvin.max())],
        "P_max_Pa": float(pascal.max()),
        "source": source,
    }

    grid_T = np.linspace(kelvin.min(), kelvin.max(), 7)
    grid_P = np.linspace(1e5, fields["P_max_Pa"], 16)

    def deviations(scaled: Array, name: str) -> Array:
        record = fields | {name: {"lambda_K_bar": _in_kelvin_and_bar(scaled)}}
        manifests = Manifests().overlaid({"lubricants": {compound.key: record}})
        package = Package([compound], density=name, manifests=manifests)
        misses = np.log(np.asarray(package.liquid_density(kelvin, pascal)) / rho)
        # Left alone, the parabola in P makes a heavy liquid expand under pressure in a corner of its range.
        ln_rho = np.log(np.asarray(package.liquid_density(grid_T[:, None], grid_P)))
        shortfall = (_LEAST_COMPRESSIBILITY * np.diff(grid_P) - np.diff(ln_rho)).clip(0)
        return np.nan_to_num(np.append(misses, 100 * shortfall), nan=-1.0) / _SCATTER

    for name in EQUATIONS:
        solution = least_squares(deviations, _START, args=(name,), loss="soft_l1", x_scale=0.01)
        misses = abs(solution.fun[: len(rho)] * _SCATTER)
        if misses.max() > 0.1:
            raise NotConvergedError(f"{name} has no liquid near these densities; check their units.")
        uncertainty = round(float(np.hypot(np.quantile(misses, 0.95), 1e-3)), 4)
        lambdas = [float(f"{value:.8g}") for value in _in_kelvin_and_bar(solution.x)]
        fields[name] = {"lambda_K_bar": lambdas, "uncertainty": uncertainty}
    return {"lubricants": {compound.key: fields}}
