"""Write the published UNIFAC tables, as the `thermo` library carries them, into the manifests."""

from pathlib import Path
from typing import Any

from propkg.calibration.measured import MeasuredTables
from propkg.catalog.files import write_manifest

ABOUT = {
    "description": "The published subgroup sizes and main-group interactions of two forms of UNIFAC.",
    "fields": {
        "source": "where the parameters were published",
        "subgroups": "by published number: its name, its main group's number and name, volume R and area Q",
        "interactions": 'by main groups "m k": a in K, then any b and c in 1/K; psi = exp(-a/T - b - c T)',
    },
}
ORIGINAL = "Fredenslund, Jones and Prausnitz 1975, doi 10.1002/aic.690210607, and its published revisions"
DORTMUND = "Weidlich and Gmehling 1987, doi 10.1021/ie00067a018, and its published revisions to 2016"


def rebuild(tables: MeasuredTables, folder: Path) -> None:
    import thermo
    from thermo import unifac

    unifac.load_unifac_ip()
    carrier = f"; as tabulated in thermo {thermo.__version__}"
    records = {
        "unifac": variant_record(ORIGINAL + carrier, unifac.UFSG, unifac.UFIP),
        "dortmund": variant_record(DORTMUND + carrier, unifac.DOUFSG, unifac.DOUFIP2016),
    }
    write_manifest(folder / "unifac.json", {"about": ABOUT, "unifac": records}, overwrite=True)


def variant_record(source: str, subgroups: dict[int, Any], interactions: dict[int, Any]) -> dict[str, Any]:
    return {
        "source": source,
        "subgroups": {
            number: {"name": g.group, "main": g.main_group_id, "main_name": g.main_group, "R": g.R, "Q": g.Q}
            for number, g in sorted(subgroups.items())
        },
        "interactions": {
            f"{m} {k}": terms if isinstance(terms, tuple) else [terms]
            for m, row in sorted(interactions.items())
            for k, terms in sorted(row.items())
        },
    }
