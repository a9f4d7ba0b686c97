"""Table 8 of Si-Moussa and others 2008, rebuilt on the measured rows."""

from collections.abc import Iterator, Sequence
from itertools import product
from statistics import mean
from typing import Any

import pandas as pd

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training.pairs.esters import CHENG_AND_CHEN, EQUATIONS, ESTERS, RULES
from propkg.calibration.training.pairs.solvents import hwu_rows
from propkg.calibration.validation.bubble.results import below_limit, bubble_rows, by_solvent
from propkg.calibration.validation.figure import Figure
from propkg.compounds.lookup import find_compound
from propkg.package import Package

# The printed errors of P in percent, in the order of ESTERS. NRTL was not reported for the last three.
PRINTED: dict[str, Sequence[float]] = {
    "PR, vdw1": (1.85, 1.79, 1.99, 0.91, 0.65, 1.15),
    "PR, vdw2": (0.80, 1.51, 0.91, 0.79, 0.65, 1.07),
    "PR, panagiotopoulos-reid": (0.80, 1.53, 0.93, 0.79, 0.65, 1.07),
    "PR, hv-nrtl": (4.50, 2.23, 3.56),
    "PR, hv-uniquac": (1.05, 1.75, 1.77, 0.837, 0.751, 1.010),
    "SRK, vdw1": (1.82, 1.77, 1.93, 0.84, 0.68, 1.25),
    "SRK, vdw2": (0.77, 1.53, 0.84, 0.78, 0.66, 1.13),
    "SRK, panagiotopoulos-reid": (0.78, 1.55, 0.87, 0.78, 0.66, 1.14),
    "SRK, hv-nrtl": (3.92, 2.08, 2.97),
    "SRK, hv-uniquac": (0.98, 1.76, 1.10, 0.820, 0.702, 1.068),
    "si-moussa": (0.45, 0.97, 0.77, 0.74, 0.64, 0.76),
}
CUBICS = {f"{eos}, {rule}": {"eos": eos, "mixing": rule} for eos, rule in product(EQUATIONS, RULES)}
MODELS: dict[str, dict[str, Any]] = CUBICS | {"si-moussa": {"bubble": "si-moussa"}, "default": {}}
CHENG, HWU, OTHERS = "Cheng and Chen's rows", "Hwu's range ends", "the other laboratories"


def ester_rows(tables: MeasuredTables) -> pd.DataFrame:
    rows = below_limit(bubble_rows(tables))
    rows = rows[rows["inchikey"].isin([find_compound(name).key for name in ESTERS])]
    is_cheng = rows["doi"].map(tables.cite) == CHENG_AND_CHEN
    rows = rows.assign(group=is_cheng.map({True: CHENG, False: OTHERS}))
    return pd.concat([rows, hwu_rows().assign(group=HWU)], ignore_index=True)


def results_of(rows: pd.DataFrame, model: str) -> pd.DataFrame:
    return by_solvent(rows, lambda key: Package(["CO2", key], **MODELS[model]))


def figures(tables: MeasuredTables) -> Iterator[Figure]:
    rows = ester_rows(tables)
    results = {model: results_of(rows, model) for model in MODELS}
    for group, columns in ((CHENG, slice(3, 6)), (HWU, slice(0, 3)), (OTHERS, slice(0))):
        for model in MODELS if group != OTHERS else ("PR, vdw2", "si-moussa", "default"):
            own, printed = results[model][results[model]["group"] == group], PRINTED.get(model, ())[columns]
            error = float(own.groupby("inchikey")["error"].mean().mean())
            printed_mean = round(mean(printed), 2) if printed else None
            yield Figure(
                "bubble-esters", model, f"P, {group}", _basis(model, group), len(own), error, printed_mean
            )
    for model in ("PR, vdw2", "si-moussa", "default"):
        own = results[model][results[model]["group"] == CHENG]
        yield Figure(
            "bubble-esters", model, f"y, {CHENG}", _basis(model, CHENG), len(own), own["y_error"].mean()
        )


def _basis(model: str, group: str) -> str:
    if model == "default":
        return "unseen laboratories" if group == CHENG else "fit"
    return "fit" if group != OTHERS else "partly fit" if model in CUBICS else "unseen laboratories"
