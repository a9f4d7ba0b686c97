"""Typical molecules of each type of lubricant, which an oil known by its data sheet is made up from."""

from pathlib import Path

from propkg.catalog.files import write_manifest
from propkg.compounds.estimation import structure
from propkg.compounds.estimation.assembly import assemble, rounded
from propkg.compounds.estimation.evidence import Evidence
from propkg.compounds.estimation.regression import Regressions
from propkg.compounds.oils import DENSITY_T, SHEET_T

_ETHYLHEXANOYL, _ISONONANOYL = "C(=O)C(CC)CCCC", "C(=O)CC(C)CC(C)(C)C"


def _acyl(carbons: int) -> str:
    return "C(=O)" + "C" * (carbons - 1)


def _pentaerythritol(acyl: str, units: int = 1) -> str:
    return f"C(O{acyl})" + f"C(CO{acyl})(CO{acyl})COC" * (units - 1) + f"C(CO{acyl})(CO{acyl})CO{acyl}"


def _diester(acid: int, alkyl: str) -> str:
    return f"O=C(O{alkyl}){'C' * (acid - 2)}C(=O)O{alkyl}"


def _chain(carbons: int) -> str:
    """An alkyl chain with a methyl branch at every sixth carbon."""
    return "CCCCC(C)" * (carbons // 6) + "C" * (carbons % 6 or 1)


MOLECULES = {
    "POE": [
        *(f"CC(C)(CO{acyl})CO{acyl}" for acyl in (_acyl(7), _ETHYLHEXANOYL)),
        *(f"CCC(CO{acyl})(CO{acyl})CO{acyl}" for acyl in (_acyl(9), _acyl(14))),
        *map(_pentaerythritol, (_acyl(5), _acyl(7), _acyl(9), _ETHYLHEXANOYL, _ISONONANOYL)),
        *(_pentaerythritol(acyl, 2) for acyl in (_acyl(5), _acyl(7), _ETHYLHEXANOYL, _ISONONANOYL)),
    ],
    "diester": [_diester(acid, alkyl) for acid in (6, 10) for alkyl in ("CCCC", "CC(CC)CCCC", _chain(13))],
    "PAG": [
        "CO" + unit * count + "C"
        for unit, counts in (("CC(C)O", (5, 10, 16, 24, 34)), ("CC(C)OCCO", (3, 6, 10, 14, 20)))
        for count in counts
    ],
    "PVE": [
        unit * count
        for unit, counts in (("CC(OCC)", (5, 9, 14, 22)), ("CC(OCC(C)C)", (4, 8)))
        for count in counts
    ],
    "PAO": ["C" + "C(CCCCCCCC)C" * count + "CCCCCCCCC" for count in (1, 2, 3, 4, 6, 9, 13)],
    "alkylbenzene": [
        *(f"c1ccccc1C(C){_chain(carbons)}" for carbons in (10, 16, 22)),
        *(f"c1cc({alkyl})ccc1{alkyl}" for alkyl in ("C(C)" + _chain(10), "C(C)(C)" + "CC(C)" * 4 + "C")),
    ],
    "mineral": [
        core + _chain(carbons - in_core)
        for core, in_core in (
            ("C1CCCCC1", 6),
            ("C1CCC2C(C1)CCC1CCCC(C)C21", 15),
            ("C1CCC2c3ccccc3CCC2C1", 14),
        )
        for carbons in (19, 26, 35, 48)
    ],
}


def write_oil_molecules(regressions: Regressions, folder: Path) -> None:
    records = {}
    for oil_type, molecules in MOLECULES.items():
        for smiles in molecules:
            molecule = structure.parse(smiles)
            evidence = Evidence(
                structure.identifiers(molecule)["molar_mass"], structure.descriptors(molecule)
            )
            data = assemble(evidence, regressions)
            kinematic = [data["liquid_viscosity"](T) / data["liquid_density"](T) for T in SHEET_T]
            records[smiles] = {
                "type": oil_type,
                "molar_mass_kg_mol": evidence.molar_mass,
                "density_kg_m3": round(data["liquid_density"](DENSITY_T), 1),
                "kinematic_viscosities_m2_s": rounded(kinematic, 3),
                "descriptors": evidence.descriptors,
                **{model: structure.subgroups(molecule, model) for model in ("unifac", "dortmund")},
                "source": "estimated from the structure",
            }
    about = {
        "description": "Typical molecules of each type of lubricant, by SMILES.",
        "fields": {
            "type": "the type of oil",
            "molar_mass_kg_mol": "molar mass",
            "density_kg_m3": "at 15 degC",
            "kinematic_viscosities_m2_s": "at 40 and 100 degC",
            **dict.fromkeys(("descriptors", "unifac", "dortmund"), "as in the table of compounds"),
            "source": "where the numbers come from",
        },
    }
    write_manifest(folder / "oils.json", {"about": about, "oils": records}, overwrite=True)
