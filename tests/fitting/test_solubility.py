import numpy as np
import pytest

import propkg
from propkg import BadInputError, Compound, Package
from propkg.fitting.solubility import solubility

pytestmark = pytest.mark.filterwarnings("ignore::propkg.PropkgWarning")
ROWS = {"T/K": [308.0, 318.0], "P/MPa": [15.0, 20.0], "y": [1e-3, 2e-3]}


def test_a_fit_follows_a_laboratorys_rows_and_is_used_from_its_folder(measured, tmp_path):
    shipped, rows = Package("benzoic acid").compounds[0], measured.rows("co2_solid_solubility")
    rows = rows[rows["inchikey"] == shipped.key]
    T, P, y = (rows[column].to_numpy(float) for column in ("T_K", "P_Pa", "y_solute"))
    mine = Compound.from_smiles("mine", shipped.smiles, Tm=395.5, fusion_enthalpy=18020.0)
    found = propkg.fit("solubility", {"T/K": T, "P/Pa": P, "y": y}, ["CO2", mine], out=tmp_path)
    assert found.error_after < 0.15 and found.error_cross_validated < 0.25 and found.package.options.solids
    assert found.to_frame()["y_mine"].tolist() == pytest.approx(y)
    again = Package([mine, "CO2"], solids=True, manifests=tmp_path)
    assert solubility(again, T, P) == pytest.approx(found.after, rel=1e-6)
    found.plot(tmp_path / "residuals.png")


@pytest.mark.parametrize(
    "solute",
    [Package("benzoic acid").compounds[0], Compound.from_smiles("mine", "OC(=O)c1ccccc1", Tm=395.5)],
    ids=["shipped", "own"],
)
def test_a_fit_holds_for_its_solid_alone_wherever_it_is_kept(solute, tmp_path):
    found = propkg.fit("solubility", ROWS, ["CO2", solute], out=tmp_path, source="my rows")
    saved = Package.from_json(found.package.to_json())
    for manifests in (tmp_path, found.package.mixture.manifests, saved.mixture.manifests):
        solvent = Package("CO2").compounds[0].replace(Tm=217.0)
        assert "my rows" in Package([solvent, solute], solids=True, manifests=manifests).pairs[0].source
        for datum, value in (("Tm", 420.0), ("fusion_enthalpy", 25000.0)):
            with pytest.warns(propkg.PropkgWarning, match=f"earlier definition of .* another {datum}"):
                changed = Package(["CO2", solute.replace(**{datum: value})], solids=True, manifests=manifests)
            assert "my rows" not in changed.pairs[0].source


def test_a_liquid_solvent_is_fitted_too():
    names, T = ["toluene", "naphthalene"], np.array([280.0, 290.0, 300.0, 310.0, 320.0, 330.0])
    y = solubility(Package(names, solids=True, kij=0.01), T, 1e5, richest=0.8)  # another model's
    found = propkg.fit("solubility", {"T/K": T, "P/bar": [1.0] * 6, "y": y}, names)
    assert found.error_after < 0.02 < found.error_before


@pytest.mark.parametrize(
    ("solute", "rows", "cause"),
    [
        ("PEC5", ROWS, "no measured melting point"),
        ("naphthalene", ROWS | {"T/K": [308.0, 360.0]}, "melts at 353"),
    ],
)
def test_rows_that_are_not_of_a_solid_are_refused(solute, rows, cause):
    with pytest.raises(BadInputError, match=cause):
        propkg.fit("solubility", rows, ["CO2", solute])
