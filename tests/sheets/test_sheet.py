"""Files as people save them, each of which must give the clean file's numbers."""

import io
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from propkg.catalog.manifests import Manifests
from propkg.compounds.lookup import find_compound
from propkg.errors import BadInputError, PropkgWarning
from propkg.sheets import workbook as xlsx
from propkg.sheets.measurements import read_measurements
from propkg.sheets.reading import Reading

CLEAN = "T/K,P/Pa,x1\n313.15,1250000,0.25\n333.65,5000000,0.5\n"
EXPECTED = [[313.15, 1.25e6, 0.25], [333.65, 5e6, 0.5]]
GERMAN = "t (°C);p [bar];x1\n40;12,5;0,25\n60,5;50;0,5\n"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("sheets") / "sheet"

    def read(content, quantity="P", names=("CO2", "decane"), **reading):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        compounds = [find_compound(name) for name in names]
        data = read_measurements(path, quantity, ["T"], compounds, Manifests(), Reading(**reading)).data
        return np.column_stack([data.T, data.measured, data.x[:, 0]])

    return read


def workbook(*sheets, percent_column=None):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"run {number}")
        for row in rows:
            sheet.append(row)
        for cell in sheet[percent_column] if percent_column else ():
            cell.number_format = "0.0%"
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "cp932"],
)
@pytest.mark.filterwarnings("ignore:.*not valid UTF-8")
def test_encodings(read, encoding):
    assert np.allclose(read(GERMAN.encode(encoding)), EXPECTED, rtol=1e-12)


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.upper(),
        CLEAN.lower().replace("\n", "\r\n"),
        CLEAN.replace(",", "\t").replace("\n", "\r"),
        CLEAN.replace(",", " , ").replace("\n", ",,\n\n"),
        "sep=;\n" + GERMAN,
        "Bubble points, T and P of run 7\nDate;2024-03-01;3\n;;\n" + GERMAN + ";;\n# checked\n",
        "# " + CLEAN,
        "T;P;CO2\n°C;bar;mol%\n40;12,5;25\n60,5;50;50\n",
        "T/K,P,x_CO2\n[K],[kPa],[-]\n313.15,1250,0.25\n333.65,5000,0.5\n",
        'T_K,P_MPa,x(CO2)\n"313,15","1,25","0,25"\n"333,65",5,"0,5"\n',
        "Temperature in K;Bubble pressure, Pa;mol%\n313,15;1.250.000;25\n333,65;5 000 000,0;50\n",
        'T/K,P/kPa,x2\n313.15,"1,250.0",75%\n333.65,"5,000",50 %\n',
        "°C,barg,mole fraction CO2\n40,11.48675,0.25\n60.5,48.98675,0.5\n",
        "T [degF],psia,CO2 (kmol/h),decane (kmol/h)\n104,181.29717216276,1,3\n140.9,725.18868865105,7,7\n",
        "No,T/K,u(T)/K,P/MPa,P error,x1,y1,note\n1,313.15,0.1,1.25,1,0.25,1,a\n2,333.65,0.1,5,1,0.5,1,b\n",
        CLEAN.replace("0.25\n", "0.25\nT/K,P/Pa,x1\n320,,0.3\n"),
    ],
)
def test_layouts_headers_and_numbers(read, text):
    assert np.allclose(read(text), EXPECTED, rtol=1e-12)


@pytest.mark.parametrize(("header", "whole"), [("w_CO2", 1), ("W1", 1), ("CO2 wt%", 100), ("w1 / %", 100)])
def test_mass_fractions(read, header, whole):
    x = read(f"T/K,P/bar,{header}\n300,10,{0.2 * whole}\n")[0, 2]
    assert x == pytest.approx((0.2 / 44.0095) / (0.2 / 44.0095 + 0.8 / 142.2817), rel=1e-4)


def test_workbook_with_a_title_text_cells_and_percent_format(read):
    rows = [["Run 7"], [], [None, "T", "p", "CO2"], [None, "°C", "bar", "mol%"]]
    rows += [[None, 40, "12,5", 0.25], [], [None, 60.5, 50, 0.5]]
    assert np.allclose(read(workbook([["notes"]], rows, percent_column="D")), EXPECTED, rtol=1e-12)


def test_second_table_of_a_workbook_is_announced_and_can_be_chosen(read):
    content = workbook(*([["T/K", "P/Pa", "x1"], row] for row in EXPECTED))
    with pytest.warns(PropkgWarning, match="--sheet"):
        assert read(content).tolist() == EXPECTED[:1]
    assert read(content, sheet="Run 1").tolist() == EXPECTED[1:]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("T,P/bar,x1\n40,5,0.5\n", "column 'T' has no unit"),
        ("T/K,P/K,x1\n300,5,0.5\n", "column 'P/K'.*not a unit of pressure"),
        ("T/K,t/°C,P/bar,x1\n300,36.85,5,0.5\n", "again"),
        ("T/K,P/bar,CO2 %\n300,5,50\n", "mol% or wt%"),
        ("T/K,P/bar,x1\n300,5,50\n", "line 2.*percentages"),
        ("T/K,P/bar,x1,w2\n300,5,0.5,0.5\n", "'w2' gives the composition again"),
        ("T/K,P/bar,x_water\n300,5,0.5\n", "water, which is not among"),
        ("T/K,P/bar,x3\n300,5,0.5\n", "which compound"),
        ("T/K,P/bar\n300,5\n", "no column for carbon dioxide or decane"),
        ("T/K,P/bar,x1\n300,5,0.5\n310,about 6,0.5\n", "line 3: column 'P/bar' holds 'about 6'"),
        ("T/K,P/bar,x1\n300,5,0.5\n310,-6,0.5\n", "line 3.*not above zero"),
        ("T/K,P/bar,x1\n300,5,5,0,5\n", "more cells than the header"),
        ('T/K,P/kPa,x1\n300.1,"1,250",0.5\n', "line 2, column 'P/kPa': 1,250 may be.*--decimal"),
        ("T/K;P/kPa;x1\n300,1;1.250;0,5\n", "1.250 may be"),
        ("T/K;P/kPa;mol%\n300;1,250;50\n", "1,250 may be"),
        (CLEAN + "T/K,P/bar,x1\n300,5,0.5\n", "line 4: a second header"),
        ('T/K,P/bar,x1,note\n300,5,0.5,"a\n310,6,0.5,b\n', "quotation"),
        ("300,5,0.5\n", "no header"),
        ("", "is empty"),
        ("T/K,P/bar,x1\n", "no rows"),
        (b"\xd0\xcf\x11\xe0", "save it as plain .xlsx"),
        (b"PK\x03\x04 cut short", "not a readable workbook"),
        (b"\x89PNG\r\n\x1a\n\0 and more bytes", "not a table"),
        pytest.param("T/K,P/bar,x1\n" + "300,5,0.5\n" * 10_001, "limit of 10,000 rows", id="long"),
        pytest.param("T/K," * 30_000, "limit of 100,000 characters", id="wide"),
    ],
)
def test_nothing_is_guessed(read, text, complaint):
    with pytest.raises(BadInputError, match=complaint):
        read(text)


def test_a_row_of_totals_and_a_stray_byte_are_passed_over_with_a_warning(read):
    with pytest.warns(PropkgWarning, match="line 4: a row of totals"):
        assert np.allclose(
            read("run,T/K,P/Pa,x1\n1,313.15,1250000,0.25\n2,333.65,5e6,0.5\nTotal,646.8,6e6,0.75"), EXPECTED
        )
    with pytest.warns(PropkgWarning, match="not valid UTF-8"):
        assert np.allclose(read(b"Run \x92 7\n" + GERMAN.encode()), EXPECTED)


def test_a_pressure_under_an_unknown_name_is_not_taken_for_ambient(read):
    with pytest.raises(BadInputError, match="'Pression \\(MPa\\)' looks like a pressure"):
        read("T/K,Pression (MPa),rho/kg/m3\n300,40,760\n", "density", ["decane"])


def test_the_user_can_settle_an_ambiguous_number(read):
    text = "T/K;P/kPa;mol%\n300;1,250;50\n"
    assert read(text, decimal="comma")[0, 1] == 1250
    assert read(text, decimal="point")[0, 1] == 1_250_000


def test_a_workbook_is_refused_by_its_unpacked_size(read, monkeypatch):
    monkeypatch.setattr(xlsx, "MAX_BYTES", 10**6)
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", " " * (2 * 10**6))
    with pytest.raises(BadInputError, match="limit of 1 MB"):
        read(content.getvalue())


@given(
    st.lists(st.tuples(st.floats(200, 500), st.floats(0.1, 9999)), min_size=1, max_size=5),
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", ".")]),
    st.integers(1, 6),
)
def test_numbers_survive_any_delimiter_and_mark(read, rows, marks, digits):
    delimiter, mark = marks
    lines = [f"{T:.{digits}f} {density:.{digits}f} 0.5" for T, density in rows]
    text = "\n".join(["T/K rho/kg/m3 x1", *lines]).replace(".", mark).replace(" ", delimiter)
    assert np.allclose(read(text, "density"), [[*map(float, line.split())] for line in lines], rtol=1e-14)
