import pytest

import propkg

HEAVY_CO2 = "format_version = 1\n[compounds.CO2]\nmolar_mass_kg_mol = 0.045\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_folder_overlays_the_shipped_manifests(tmp_path, encoding):
    (tmp_path / "Own.TOML").write_text(HEAVY_CO2, encoding=encoding, newline="\r\n")
    assert propkg.Package("CO2", manifests=tmp_path).compounds[0].molar_mass == 0.045
    assert propkg.Package("CO2").compounds[0].molar_mass == pytest.approx(0.04401, abs=1e-5)


def test_the_users_folder_overlays_every_package_but_a_saved_one(tmp_path, monkeypatch):
    saved = propkg.Package("CO2").to_json()
    (tmp_path / "manifests").mkdir()
    (tmp_path / "manifests" / "own.toml").write_text(HEAVY_CO2)
    monkeypatch.setenv("PROPKG_HOME", str(tmp_path))
    assert propkg.Package("CO2").compounds[0].molar_mass == 0.045
    assert propkg.Package.from_json(saved).compounds[0].molar_mass < 0.0441


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format_version = 1", "", "format_version is missing"),
        ("0.045", "0,045", "line 3.*decimal point"),
        ("0.045", '"heavy"', "molar_mass_kg_mol is 'heavy'"),
        ("molar_mass_kg_mol", "molar_mass_kg_mole", "use molar_mass_kg_mol"),
        ("compounds", "compound", "use compounds"),
    ],
)
def test_a_mistake_is_reported_with_its_file_its_key_and_the_fix(tmp_path, old, new, words):
    (tmp_path / "own.toml").write_text(HEAVY_CO2.replace(old, new))
    with pytest.raises(propkg.ManifestError, match=rf"own\.toml.*{words}"):
        propkg.Package("CO2", manifests=tmp_path)


@pytest.mark.parametrize(
    "retyped",
    [
        HEAVY_CO2.replace(" ", "\xa0"),
        HEAVY_CO2.replace("CO2", "\u201cCO2\u201d"),
        HEAVY_CO2.replace("0.045", "45e\u22123"),
        HEAVY_CO2.replace("\n", "\r") + "\x1a",
    ],
)
def test_a_manifest_from_a_word_processor_reads_like_a_typed_one(tmp_path, retyped):
    (tmp_path / "own.toml").write_bytes(retyped.encode())
    assert propkg.Package("CO2", manifests=tmp_path).compounds[0].molar_mass == 0.045


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("a." * 30_000 + "b = 1", "line 4: a key is over the limit of 16 parts"),
        ("[" + "'a' . \"b\"." * 5000 + "c]", "limit of 16 parts"),
        ("a\xa0.\xa0" * 30_000 + "b = 1", "limit of 16 parts"),
        ("Tc_K = " + "9" * 400, "as a number"),
        ("Tc_K = " + "9" * 5000, "Correct the syntax"),
    ],
    ids=range(5),
)
def test_a_manifest_past_a_limit_is_refused(tmp_path, line, complaint):
    (tmp_path / "own.toml").write_bytes((HEAVY_CO2 + line).encode())
    with pytest.raises(propkg.ManifestError, match=complaint):
        propkg.Package("CO2", manifests=tmp_path)


def test_the_forms_of_the_equations_cannot_be_overlaid():
    with pytest.raises(propkg.ManifestError, match="every fit rests on the table forms"):
        propkg.Manifests().overlaid({"forms": {"tait": {"offset_per_Pc": 2.0}}})
