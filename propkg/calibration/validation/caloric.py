"""The heat capacity and the speed of sound of the measured liquids."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from propkg.arrays import Array
from propkg.calibration.measured import MeasuredTables
from propkg.calibration.pure import by_compound, coverage, percent
from propkg.calibration.validation.figure import Figure
from propkg.catalog.manifests import Manifests
from propkg.eos.reference.compounds import TABLE
from propkg.eos.tait.liquid import ATMOSPHERE
from propkg.package import Package


def _figure(rows: pd.DataFrame, name: str, model: str, basis: str, **options: Any) -> Figure:
    packages = {key: Package(key, **options) for key in set(rows["inchikey"])}

    def value(key: str, T: Array, P: Array) -> Any:
        return getattr(packages[key].phase(T, P), name)

    def uncertainty(key: str, T: Array, P: Array) -> list[float]:
        return [packages[key].explain(name, *state).uncertainty for state in zip(T, P, strict=True)]

    # A reference equation's own error is no part of the uncertainty, so a measurement is no check of that.
    lacking = [key for key in packages if not Manifests().record(TABLE, key)]
    found, checked = by_compound(rows, value), np.flatnonzero(rows["inchikey"].isin(lacking))
    some = rows.iloc[checked]
    inside = coverage(found[checked], some["value"].to_numpy(), by_compound(some, uncertainty))
    case = f"liquid {name.replace('_', ' ')}"
    return Figure("caloric", model, case, basis, len(rows), percent(found, rows["value"]), covered=inside)


def figures(tables: MeasuredTables, peers: bool) -> Iterator[Figure]:
    rows = tables.rows("pure_properties")
    rows = rows.assign(P_Pa=np.fmax(rows["P_Pa"], ATMOSPHERE))
    heat, sound = (rows[rows["property"] == name] for name in ("cp_liquid_J_mol_K", "speed_of_sound_m_s"))
    yield _figure(heat, "Cp", "default", "fit")
    for eos, basis in (("PR-Twu", "fit"), ("PR", "prediction"), ("SRK", "prediction")):
        yield _figure(heat, "Cp", eos, basis, eos=eos)
    yield _figure(sound, "speed_of_sound", "default", "partly fit")
    yield _figure(sound, "speed_of_sound", "PR-Twu", "partly fit", eos="PR-Twu")
    yield _figure(sound, "speed_of_sound", "PR-Twu, density eos", "prediction", eos="PR-Twu", density="eos")
