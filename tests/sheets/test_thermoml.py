import numpy as np
import pytest

from propkg.catalog.manifests import Manifests
from propkg.compounds.lookup import find_compound
from propkg.errors import BadInputError
from propkg.sheets import thermoml
from propkg.sheets.measurements import read_measurements

# An invented point, with the temperature as a constraint and the liquid's composition by mass.
DOCUMENT = """<?xml version="1.0" encoding="UTF-8"?>
<DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">
<Compound><RegNum><nOrgNum>1</nOrgNum></RegNum><sCommonName>carbon dioxide</sCommonName></Compound>
<Compound><RegNum><nOrgNum>2</nOrgNum></RegNum><sCommonName>decane</sCommonName></Compound>
<PureOrMixtureData>
<Component><RegNum><nOrgNum>2</nOrgNum></RegNum></Component>
<Component><RegNum><nOrgNum>1</nOrgNum></RegNum></Component>
<Property><nPropNumber>1</nPropNumber><Property-MethodID><PropertyGroup><VaporPBoilingTAzeotropTandP>
<ePropName>Vapor or sublimation pressure, kPa</ePropName>
</VaporPBoilingTAzeotropTandP></PropertyGroup></Property-MethodID></Property>
<PhaseID><ePhase>Liquid</ePhase></PhaseID><PhaseID><ePhase>Gas</ePhase></PhaseID>
<Constraint><ConstraintID><ConstraintType><eTemperature>Temperature, K</eTemperature></ConstraintType>
</ConstraintID><nConstraintValue>320</nConstraintValue></Constraint>
<Variable><nVarNumber>1</nVarNumber><VariableID><VariableType>
<eComponentComposition>Mass fraction</eComponentComposition></VariableType>
<RegNum><nOrgNum>2</nOrgNum></RegNum></VariableID>
<VarPhaseID><eVarPhase>Liquid</eVarPhase></VarPhaseID></Variable>
<NumValues><VariableValue><nVarNumber>1</nVarNumber><nVarValue>0.8</nVarValue></VariableValue>
<PropertyValue><nPropNumber>1</nPropNumber><nPropValue>4000</nPropValue></PropertyValue></NumValues>
</PureOrMixtureData></DataReport>
"""


def read(path, quantity, *names):
    return read_measurements(path, quantity, ["T"], [*map(find_compound, names)], Manifests()).data


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_constraint_and_mass_fraction(tmp_path, encoding):
    (path := tmp_path / "paper.xml").write_text(DOCUMENT, encoding=encoding)
    data = read(path, "P", "CO2", "decane")
    assert (data.T[0], data.measured[0]) == (320, 4e6)
    assert data.x[0, 0] == pytest.approx((0.2 / 44.0095) / (0.2 / 44.0095 + 0.8 / 142.2817), rel=1e-4)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (
            DOCUMENT.replace("<DataR", '<!DOCTYPE a [<!ENTITY b "4000">]><DataR').replace(">4000", ">&b;"),
            "DOCTYPE",
        ),
        (DOCUMENT.replace("<DataR", '<!DOCTYPE a SYSTEM "local.dtd"><DataR'), "DOCTYPE"),
        (DOCUMENT[:900], "not well-formed"),
        (DOCUMENT.replace("4000", "much"), "not valid ThermoML"),
        (DOCUMENT.replace("<eVarPhase>Liquid", "<eVarPhase>Gas"), "no bubble points"),
        (DOCUMENT.replace("decane", "octane"), r"Choose --compounds from: octane \+ carbon dioxide"),
        ('{"PureOrMixtureData": [7]}', "not valid ThermoML"),
        ("{}", "no PureOrMixtureData"),
    ],
    ids=lambda text: text[-24:],
)
def test_refusals(tmp_path, text, complaint):
    (path := tmp_path / "paper.xml").write_text(text)
    with pytest.raises(BadInputError, match=complaint):
        read(path, "P", "CO2", "decane")


def test_without_compounds_the_systems_are_listed(tmp_path):
    (path := tmp_path / "paper.xml").write_text(DOCUMENT)
    with pytest.raises(BadInputError, match=r"with --compounds: decane \+ carbon dioxide"):
        read(path, "P")


def test_size_limit(tmp_path):
    with (path := tmp_path / "paper.xml").open("wb") as stream:
        stream.truncate(thermoml.MAX_BYTES + 1)
    with pytest.raises(BadInputError, match="limit of 20 MB"):
        read(path, "P", "CO2", "decane")


@pytest.mark.parametrize(
    ("file", "solvent"),
    [
        ("fandino-2008-co2-solubility.xml", "PEC5"),
        ("fandino-2008-co2-solubility.json", "PEB8"),
        ("fedele-2009-co2-solubility.xml", "PEC8"),
    ],
)
def test_published_bubble_points_match_the_measured_table(measured, file, solvent):
    data = read(measured.folder / "thermoml" / file, "P", solvent, "CO2")
    table = measured.rows("co2_vle")
    table = table[
        (table.inchikey == find_compound(solvent).key) & (table.doi == data.source.split("doi ")[1])
    ]
    rows = np.column_stack([data.T, data.measured, data.x[:, 1]])
    assert len(table) > 15
    for row in table[["T_K", "P_Pa", "x_co2"]].to_numpy():
        assert np.isclose(rows, row).all(axis=1).any()


def test_published_densities_and_surface_tensions(measured):
    folder = measured.folder / "thermoml"
    density = read(folder / "fandino-2005-density.xml", "density", "squalane")
    assert density.source.startswith("Fandino and others 2005, doi 10.")
    assert density.P.max() == 45e6
    assert 750 < density.measured.min() < density.measured.max() < 850
    xml, json = (
        read(
            folder / f"gayol-2013-surface-tension.{suffix}",
            "surface_tension",
            "dimethyl carbonate",
            "p-xylene",
        )
        for suffix in ("xml", "json")
    )
    assert xml.measured.tolist() == json.measured.tolist()
    assert xml.x.tolist() == json.x.tolist()
    assert {0.0, 1.0} < set(xml.x[:, 0])
