"""The forms that laboratories' tables take. The numbers are invented."""

import io
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from propkg import Package
from propkg.catalog.manifests import Manifests
from propkg.compounds.lookup import find_compound
from propkg.errors import BadInputError, PropkgWarning
from propkg.sheets import workbook
from propkg.sheets.captions import stated_in
from propkg.sheets.measurements import read_measurements
from propkg.sheets.reading import Reading

ROWS = [[313.15, 1.5e6, 0.2], [313.15, 3.25e6, 0.4], [333.15, 2e6, 0.2], [333.15, 4.5e6, 0.4]]
CO2, DECANE = 44.0095, 142.2817
W = [round(x * CO2 / (x * CO2 + (1 - x) * DECANE), 4) for x in (0.2, 0.4)]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("forms") / "sheet"

    def read(content, quantity="P", names=("CO2", "decane"), needs=("T",), **reading):
        path.write_bytes(content.replace("|", "\n").encode() if isinstance(content, str) else content)
        compounds = [*map(find_compound, names)]
        return read_measurements(path, quantity, needs, compounds, Manifests(), Reading(**reading))

    return read


def table(found):
    return np.array(sorted(np.column_stack([found.data.T, found.data.measured, found.data.x[:, 0]]).tolist()))


def rows(form, first=(0.2, 0.4)):
    values = [(40, 1.5, first[0]), (40, 3.25, first[1]), (60, 2, first[0]), (60, 4.5, first[1])]
    return "".join(
        "|" + form.format(t=t, T=t + 273.15, p=p, x=x, rest=round(1 - x, 4), pc=100 * x) for t, p, x in values
    )


@pytest.mark.parametrize(
    "text",
    [
        # The temperature once for each block.
        "x1,p/MPa|T = 313.15 K,|0.2,1.5|0.4,3.25|T = 333.15 K,|0.2,2|0.4,4.5",
        "x1;p/MPa|T/K = 313,15|0,2;1,5|0,4;3,25||T/K = 333,15|0,2;2|0,4;4,5|u(T) = 0.02 K",
        "x1,p/MPa|T/K,313.15|0.2,1.5|0.4,3.25|T/K,333.15|0.2,2|0.4,4.5",
        "x1,p/MPa|313.15 K|0.2,1.5|0.4,3.25|,333.15 K|0.2,2|0.4,4.5",
        "Run 1 (40 °C)|x1,p/MPa|0.2,1.5|0.4,3.25||Run 2 (140 °F)|x1,p/MPa|0.2,2|0.4,4.5",
        "# t = 40 °C|x1 p/MPa|0.2 1.5|0.4 3.25|# t = 60|0.2 2|0.4 4.5",
        "x1,p/MPa|T = (313.15 ± 0.02) K|0.2,1.5|0.4,3.25|Isotherm 333.15 K|0.2,2|0.4,4.5",
        "T/K,x1,p/MPa|313.15,0.2,1.5|,0.4,3.25|333.15,0.2,2|,0.4,4.5",
        "T/K,x1,p/MPa|313.15,,|,0.2,1.5|,0.4,3.25|333.15,,|,0.2,2|,0.4,4.5",
        "T/K     x1   p/MPa|313.15  0.2  1.5|        0.4  3.25|333.15  0.2  2|        0.4  4.5",
        # Isotherms side by side.
        "T = 313.15 K,,,T = 333.15 K,|x1,p/MPa,,x1,p/MPa|0.2,1.5,,0.2,2|0.4,3.25,,0.4,4.5",
        "x1,p (MPa) at 40 °C,p (MPa) at 60 °C|0.2,1.5,2|0.4,3.25,4.5",
        ",p/MPa,|x1,313.15 K,333.15 K|0.2,1.5,2|0.4,3.25,4.5",
        # Turned.
        "t/°C,40,40,60,60|p/MPa,1.5,3.25,2,4.5|x1,0.2,0.4,0.2,0.4",
        # Spaces.
        "Solubility, as measured|T (K)   P (MPa)   x CO2" + rows("{T}  {p}   {x}"),
        "T (K) P (MPa) x1" + rows("{T} {p} ± 0.01 {x}"),
        "  T      p     x1|  K      MPa" + rows("  {T} {p:<5} {x}"),
        # Numbers with more in their cells.
        "T/K,p/MPa,x1" + rows("{T}(2),{p} ± 0.002,{x}+/-0.01"),
        "T,p,x1" + rows("{t} °C,{p} MPa,{x}"),
        "T/K,p/Pa,x1" + rows("{T},{p}\N{MULTIPLICATION SIGN}10⁶,{x}D+00"),
        # Factors.
        "T/K,p/MPa,100 x1" + rows("{T},{p},{pc}"),
        "T/K,p/(10⁶ Pa),10²·x(CO2)" + rows("{T},{p},{pc}"),
        "T/K,10^-3 p/kPa,x1 \N{MULTIPLICATION SIGN} 10^2" + rows("{T},{p},{pc}"),
        # Counted from 0.
        "T/K,p/MPa,x0,x1" + rows("{T},{p},{x},{rest}"),
        # The basis elsewhere than in the header.
        ",,Mass fractions,|T/K,p/MPa,CO2,decane" + rows("{T},{p},{x},{rest}", W),
        "Compositions in wt%|T/K,p/MPa,CO2" + rows("{T},{p},{pc}", W),
        "Basis: mass||T/K,p/MPa,CO2,decane" + rows("{T},{p},{x},{rest}", W),
        "T/K,p/MPa,Mass fraction,|,,decane,CO2" + rows("{T},{p},{rest},{x}", W),
        "T,p,Composition (wt%),|K,MPa,CO2,decane" + rows("{T},{p},{pc},balance", W),
        ",,decane,|T/K,p/MPa,mass fraction,note" + rows("{T},{p},{rest},a", W),
        ",,Massenanteil,|T/K,p/MPa,CO2,decane" + rows("{T},{p},{x},{rest}", W),
        "T/K,p/MPa,Refrigerant (wt%)" + rows("{T},{p},{pc}", W),
        "Bath temperature (°C),Cell pressure (MPa),Oil mass fraction" + rows("{t},{p},{rest}", W),
        "K,MPa,|T,p,x1" + rows("{T},{p},{x}"),
        "Oil with 5 wt% additive, at 20 °C ambient|T/K,p/MPa,CO2" + rows("{T},{p},{x}"),
        # Words of a basis that are not of the columns, and marks that are not of the numbers.
        "Coriolis mass flow meter; purities in mass fraction|T/K,p/MPa,CO2" + rows("{T},{p},{x}"),
        "Mass flow of CO2: 2 kg/h|T/K,p/MPa,CO2" + rows("{T},{p},{x}"),
        "Mixtures were prepared by mass|Flows in kg/h|T/K,p/MPa,x1" + rows("{T},{p},{x}"),
        "T/Kᵃ,p/MPa,CO2¹" + rows("{T}²,{p}†,{x} [a]"),
        "T,p,x1|(K),(MPa),(1)" + rows("{T}¹⁰,{p}ᵇ,{x}*"),
        f"T/K,p/MPa,x1,w_oil|313.15,1.5,0.2,{1 - W[0]}|313.15,3.25,0.4,|333.15,2,0.2,|333.15,4.5,0.4,",
        # The same twice, and columns of other things.
        "T/K,t/°C,p/MPa,x1" + rows("{T},{t},{p},{x}"),
        f"T/K,p/MPa,x1,w1|313.15,1.5,0.2,{W[0]}|313.15,3.25,0.4,{W[1]}|333.15,2,0.2,{W[0]}|333.15,4.5,0.4,",
        "T/K,p/MPa,z1,x1,y1,Z" + rows("{T},{p},0.7,{x},0.99,0.8"),
        ",,Vapour,Liquid|T/K,p/MPa,CO2 mol%,CO2 mol%" + rows("{T},{p},99,{pc}"),
        "T/K,p/MPa,CO2 in vapour (mol%),CO2 content in liquid (mol%)" + rows("{T},{p},99,{pc}"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*taken for notes")
def test_each_form_gives_the_same_rows(read, text):
    assert table(read(text)) == pytest.approx(np.array(ROWS), rel=1e-3)


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        (
            "temperature,pressure,x_CO2" + rows("{t},{p},{x}"),
            {"columns": {"Temperature": "degC", "pressure": "MPa"}},
        ),
        (
            "Θερμ,Pression (MPa),part" + rows("{t},{p},{pc}"),
            {"columns": ["1=C", "Pression (MPa)=P", "part=CO2 mol%"]},
        ),
        ("T/K,p/bar,CO2" + rows("{T},{p},{pc}", W), {"columns": {"p/bar": "MPa", "CO2": "wt%"}}),
        ("T/K,p/MPa,x1,w1" + rows("{T},{p},{x},0.5"), {"columns": {"w1": "ignore"}}),
        ("T/K,p/MPa,CO2,decane" + rows("{T},{p},{x},{rest}", W), {"mass": True}),
        (rows("{T} {p} {x}"), {"columns": {1: "T/K", 2: "MPa", 3: "x1"}}),
        ("x1,p/MPa|T = 40|0.2,1.5|0.4,3.25|T = 60|0.2,2|0.4,4.5", {"columns": {"T": "degC"}}),
    ],
)
def test_the_user_can_say_what_the_file_does_not(read, text, reading):
    assert table(read(text, **reading)) == pytest.approx(np.array(ROWS), rel=1e-3)


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("x1,p/MPa|0.2,1.5|0.4,3.25", {"T": "40degC"}),
        ("At 20 °C|x1,p/MPa|0.2,1.5|0.4,3.25", {"T": 313.15}),
        ("Bubble points of CO2 in decane at 40 °C|x1,p/MPa|0.2,1.5|0.4,3.25", {}),
        ("Temperature:,40,°C|Operator:,A||x1,p/MPa|0.2,1.5|0.4,3.25", {}),
        ("x1,p/MPa at 313.15 K|0.2,1.5|0.4,3.25", {}),
    ],
)
def test_one_temperature_for_every_row(read, text, reading):
    assert table(read(text, **reading)) == pytest.approx(np.array(ROWS[:2]))


@pytest.mark.parametrize(
    "text",
    [
        "from 20 °C to 80 °C",
        "T = 303-323 K",
        "at 303.15, 313.15 and 323.15 K",
        "u(T) = 0.02 K, u(p) = 0.01 MPa",
        "Tc = 304.13 K",
        "ambient temperature: 22 °C",
        "viscosity at 5 mPa s",
    ],
)
def test_other_temperatures_are_not_taken_for_the_rows(text):
    assert stated_in(text) == {}


@pytest.mark.parametrize(
    ("text", "reading", "complaint"),
    [
        (
            "T/K,p/MPa,x1,w1" + rows("{T},{p},{x},0.5"),
            {},
            "lines 2, 3, 4, 5: 'w1' gives the composition again",
        ),
        ("T/K,p/MPa,Z" + rows("{T},{p},{x}"), {}, "may be the compressibility factor"),
        ("T/K,p/MPa,CO2 vol%" + rows("{T},{p},{pc}"), {}, "by volume"),
        ("Mass fractions|T/K,p/MPa,x1" + rows("{T},{p},{x}"), {}, "by mole or by mass"),
        ("T/K,p/MPa,CO2" + rows("{T},{p},{x}") + "|All by mass", {}, "a note among the rows"),
        ("T/K,p/MPa,x1|313.15,1,0.1|313.15,2,0.2|,3,0.3|,4,0.4", {}, "lines 4, 5: column 'T/K' is empty"),
        ("T/K,p/MPa,x1|313.15,1,0.1|,2,0.2", {}, "line 3: column 'T/K' is empty"),
        ("x1,p/MPa|0.1,1|T = 300 K|0.2,2", {}, "line 2: column 'T = ...' is empty"),
        ("T/K,p/MPa,x1|300,1,0.1", {"T": 310.0}, "-T is given, and the file has T too"),
        ("T/K,p/MPa,x1|300,1,0.1", {"columns": ["temp=K"]}, "--column names 'temp'"),
        ("T/K,p/MPa,x1|300,1,0.1", {"columns": ["K"]}, "HEADER=MEANING"),
        ("x1,p/MPa|0.1,1", {"T": -3.0}, "above zero"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*taken for notes")
def test_what_is_in_doubt_is_refused(read, text, reading, complaint):
    with pytest.raises(BadInputError, match=complaint):
        read(text, **reading)


def test_two_bases_cannot_make_one_composition(read):
    with pytest.raises(BadInputError, match="differ in basis"):
        read("T/K,p/MPa,x1,w2|300,1,0.2,0.3", names=("CO2", "decane", "hexane"))


@pytest.mark.parametrize("header", ["water (ppm)", "water vol%", "air"])
def test_a_column_that_is_no_part_of_the_composition_is_passed_over(read, header):
    with pytest.warns(PropkgWarning, match="not among the compounds given, and was not read"):
        assert table(read(f"T/K,p/MPa,x1,{header}" + rows("{T},{p},{x},20"))) == pytest.approx(np.array(ROWS))


def test_a_heat_in_brackets_is_negative(read):
    with pytest.warns(PropkgWarning, match=r"line 2: in 'HE J/mol', \(1,250.5\) and its like"):
        found = read('T/K,x1,HE J/mol|300,0.2,"(1,250.5)"|300,0.5,(40)|300,0.9,12', "HE")
    assert found.data.measured.tolist() == [-1250.5, -40, 12]


def test_all_problems_come_at_once(read):
    with pytest.raises(BadInputError, match="has 5 problems") as caught:
        read("T,p/MPa,x1,x_water|300,1.5,0.1,0|310,high,0.2,0|320,-2,0.2,0|330,2,20,0")
    for words in ("'T' has no unit", "water, which is not among", "line 3", "line 4", "line 5"):
        assert words in str(caught.value)


def test_it_is_said_how_each_column_was_read(read):
    found = read(",,wt%|temp,p/MPa,CO2,run|40,1.5,7,1", columns={"temp": "degC"})
    assert found.columns["temp"] == "temperature in degC, by --column"
    assert found.columns["CO2"] == "mass fraction of carbon dioxide, as written above"
    assert found.columns["run"] == "not used"


@pytest.mark.parametrize(
    "text",
    [
        "T (K)\tP (MPa)\tDensity (v, kg/m3)\tDensity (l, kg/m3)|280\t0.6\t12.6\t520",
        "T (K),Vapor Density,Liquid Density|,(kg/m³),(kg/m³)|280,12.6,520",
        "T/K,rho''/(kg m-3),rho'/(kg m-3)|280,12.6,520",
        "T (K),P (MPa),Density (mol/l),Phase|280,0.1,0.044,vapor|280,1,11.7925,liquid",
    ],
)
def test_the_liquids_density_is_picked_from_a_table_of_both_phases(read, text):
    assert read(text, "density", ["propane"]).data.measured == pytest.approx([520], rel=1e-4)


def test_a_liquid_that_would_boil_is_not_put_at_one_atmosphere(read):
    package = Package(["CO2", "decane"])
    found = read("T/K,x1,rho kg/m3|313.15,0.4,740|313.15,0,715", "density")
    P = found.as_liquid(lambda x, T: np.asarray(package.bubble_point(x, T=T).P)).P
    assert P == pytest.approx([package.bubble_point([0.4, 0.6], T=313.15).P, 101325])
    with pytest.raises(BadInputError, match="row 2 has no bubble point"):
        found.as_liquid(lambda x, T: T * np.nan)


@pytest.mark.parametrize(
    "header",
    [
        "T/K,x1',x1''",
        "T/K,x1 (phase I),x1 (phase II)",
        "T/K,x1,y1",
        "T/K,x1 decane-rich phase,x1 CO2-rich phase",
        ",Lower phase,Upper phase|T/K,x_CO2,x_CO2",
    ],
)
def test_two_liquids_and_cloud_points(read, header):
    data = read(f"{header}|230,0.6,0.95|240,,0.9|245,0.7,", "split").data
    np.testing.assert_allclose([data.x[:, 0], data.x2[:, 0]], [[0.6, np.nan, 0.7], [0.95, 0.9, np.nan]])
    assert data.measured == pytest.approx([0.6, 0.9, 0.7])
    assert data[np.array([1])].x2[0] == pytest.approx([0.9, 0.1])


@pytest.mark.parametrize(
    ("header", "value"),
    [("HE/(J/mol)", -250), ("H^E (kJ mol-1)", -0.25), ("heat of mixing [J/g]", -500 / (CO2 + DECANE))],
)
def test_heats_of_mixing_are_per_mole_and_of_either_sign(read, header, value):
    found = read(f"T/K,x1,{header}|300,0.5,{value}|300,0,0", "HE")
    assert found.data.measured == pytest.approx([-250, 0], rel=1e-4)


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("y", 2e-4),
        ("y1", 0.9998),
        ("10⁴ y2", 2),
        ("y_decane \N{MULTIPLICATION SIGN} 10^6", 200),
        ("solubility (mol/mol)", 2e-4),
        ("solubility (µmol/mol)", 200),
        ("decane (ppmw)", 1e6 * 2e-4 * DECANE / (2e-4 * DECANE + 0.9998 * CO2)),
    ],
)
def test_a_solutes_share_in_the_gas(read, header, value):
    data = read(f"T/K,P/bar,{header}|320,60,{value}", "y", needs=("T", "P")).data
    assert (data.measured[0], data.y[0, 1], data.P[0]) == pytest.approx((2e-4, 2e-4, 6e6), rel=1e-4)


def book_with(row):
    book = openpyxl.Workbook()
    for cells in (["T/K", "P/Pa", "x1"], *ROWS):
        book.active.append(cells)
    book.save(plain := io.BytesIO())
    with (
        zipfile.ZipFile(plain) as old,
        zipfile.ZipFile(made := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", row.encode() + b"</sheetData>"))
    return made.getvalue()


def test_a_stray_format_in_the_last_row_costs_no_rows(read, monkeypatch):
    cells, value = [], workbook._value
    monkeypatch.setattr(workbook, "_value", lambda cell: cells.append(cell) or value(cell))
    assert table(read(book_with('<row r="1048576"><c r="XFD1048576" s="0"/></row>'))).tolist() == ROWS
    assert len(cells) < 100


@pytest.mark.parametrize(
    ("row", "complaint"),
    [
        ("<row>" + "<c/>" * 20_000 + "</row>", "16,384 cells"),
        ("<row><c><is><t>" + "a" * 3_000_000 + "</t></is></c></row>", "limit of 2 MB"),
        ('<row r="99999999999"><c><v>1</v></c></row>', "1,048,576 rows"),
        ('<row><c r="XFD1"><v>1</v></c></row>' * 700, "10,000,000 cells"),
        ("<a/>" * 2000, "styles and other entries"),
    ],
    ids=range(5),
)
def test_a_workbook_past_a_limit_is_refused_before_it_is_opened(read, monkeypatch, row, complaint):
    content = book_with(row)
    monkeypatch.setattr(workbook, "MAX_OTHER_ELEMENTS", 1500)
    monkeypatch.setattr(workbook, "_opened", None)
    with pytest.raises(BadInputError, match=complaint):
        read(content)


CELLS = [
    "T/K",
    "p/bar",
    "x1",
    "w2",
    "CO2",
    "wt%",
    "K",
    "T = 300 K",
    "310 K",
    "0.5",
    "300",
    "",
    "y1",
    "Z",
    "#",
    "a",
]


@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=6), st.sampled_from([",", " ", "  "]))
@pytest.mark.filterwarnings("ignore::propkg.PropkgWarning")
def test_any_grid_gives_physical_rows_or_bad_input(read, grid, delimiter):
    try:
        data = read("|".join(map(delimiter.join, grid))).data
    except BadInputError:
        return
    assert len(data) and (data.T > 0).all() and (data.measured > 0).all()
    assert data.x.sum(axis=1) == pytest.approx(1)
