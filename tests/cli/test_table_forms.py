"""The tables that engineers and simulators make. The states are invented."""

from pathlib import Path

import pytest

from propkg import Package

pytestmark = pytest.mark.filterwarnings("default::propkg.PropkgWarning")
CO2, ETHANE = 44.0095, 30.069


@pytest.fixture
def table(run):
    def table(text, options=""):
        Path("states.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        return run(f"table states.csv --properties H {options}")

    return table


def numbers(row, *headers):
    return [float(row[header]) for header in headers]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("T (K),P (bar),x0,x1|300,10,0.75,0.25", "--compounds CO2 ethane"),
        ("T (K),P (bar),Z,ethane|300,10,0.93,0.25", "--compounds CO2 ethane"),
        (f",,Mass flows,|T (K),P (bar),CO2,ethane|300,10,{3 * CO2},{ETHANE}", ""),
        ("Temperature [C],Pressure [kPa],CO2 [kgmole/h],ethane [mol/min]|26.85,1000,18,100", ""),
        (f"T/K,P/bar,CO2 (t/h),ethane (lb/hr)|300,10,{3 * CO2 / 1000},{ETHANE / 0.45359237}", ""),
        ("T/K,P/bar,CO2 mol%,N2 mol%,ethane mol%|300,10,75,,25", ""),
        ("T/K,P/bar,mass flow (kg/s),Duty [kW],Z,MW,rho (kg/m3),CO2,ethane|300,10,2,5,0.9,40,17,3,1", ""),
        ("Vapour Fraction,T/K,P/bar,H (kJ/kg),CO2,ethane|1,300,10,-8000,3,1", ""),
        ("T/K,P/bar,z,ethane|300,10,0.93,0.25", "--compounds CO2 ethane"),
        ("T/K,P/bar,Z[-],K,k,Cp,CO2,ethane|300,10,0.93,2,0.02,40,3,1", ""),
        ("Suction temperature (K),Gauge pressure (bar),CO2,ethane|300,8.98675,3,1", ""),
        ("T1 (K),P1 (bar),CO2 (mmol/mol),ethane (mmol/mol)|300,10,750,250", ""),
        ("T/K,Outlet temperature (K),P/bar,CO2,ethane|300,350,10,3,1", ""),
        ("Pressure gauge 7, rated 50 barg|T/K,P/bar,CO2,ethane|300,10,3,1", ""),
        (f"Weights charged|T/K,P/bar,CO2,ethane|300,10,{3 * CO2},{ETHANE}", ""),
        ("Molecular weights from the data sheet|T/K,P/bar,CO2,ethane|300,10,3,1", ""),
        ("T/K,P/bar,Total (kmol/h),CO2 (kmol/h),N2 (kmol/h),ethane (kmol/h)|300,10,8,6,,2", ""),
        ("Stream,S1|Temperature (K),300|CO2,3|ethane,1", "-P 10bar"),
        ("CO2,ethane|3,1", "-T 300K -P 10bar"),
        ("All at 10 bar|T/K,CO2,ethane|300,3,1", ""),
        ("Name,Unit,S1|Vapour / Phase Fraction,,1|Temperature,C,26.85 *|Pressure,bar,10|Molar Flow,kgmole/h,4"
         "|Comp Mole Frac (CO2),,0.75|Comp Mole Frac (Ethane),,0.25", ""),
        (",Units,S1|From,,B1|Phase,,Vapor|Temperature,K,300|Pressure,bar,10|Mass Vapor Fraction,,1"
         "|Molar Liquid Fraction,,0|Molar Enthalpy,cal/mol,-75000|Average MW,,40.5|Mole "
         "Flows,kmol/hr,4|CO2,kmol/hr,3"
         f"|ETHANE,kmol/hr,1|Mole Fractions,,|CO2,,0.75|ETHANE,,0.25|Mass Flows,kg/hr,162|CO2,kg/hr,{3 * CO2}"
         f"|ETHANE,kg/hr,{ETHANE}|Vapor Phase,,|Temperature,K,1|CO2,,1", ""),
        (f"Stream,1|Temp (K),300|Pres (bar),10|Mass Flow kg/hr,|CO2,{3 * CO2}|ethane,{ETHANE}", ""),
        ("Property,S1,Units|Temperature,300,K|Pressure,1e6,Pa|Molar Fraction (Vapor),1,"
         "|Molar Fraction (Mixture) / Carbon dioxide,0.75,|Molar Fraction (Mixture) / Ethane,0.25,", ""),
    ],
)  # fmt: skip
def test_each_form_gives_the_same_state(table, text, options):
    [row] = table(text, options).rows
    found = numbers(row, "T_K", "P_Pa", "z_carbon dioxide", "z_ethane")
    assert (found, row["error"], row["notes"]) == (pytest.approx([300, 1e6, 0.75, 0.25], rel=1e-4), "", "")


def test_streams_in_columns_keep_their_names_and_their_order(table):
    outcome = table("Name,Unit,hot,cold|Temperature,C,80,20|Pressure,bar,5,4|Mole Frac (CO2),,1,1")
    assert [(row["Name"], row["P_Pa"]) for row in outcome.rows] == [("hot", "500000"), ("cold", "400000")]
    assert "streams are in columns" in outcome.err and "'Pressure [bar]' as pressure" in outcome.err


@pytest.mark.parametrize(
    "text",
    [
        "300,320,T (K)|10,20,P (bar)|1,1,CO2|3,3,decane",
        "a,b,,|300,320,K,Temperature|10,20,bar,Pressure|1,1,,CO2|3,3,,decane",
        "a,b,Name,Unit|300,320,Temperature,K|10,20,Pressure,bar|1,1,CO2,|3,3,decane,",
    ],
)
def test_the_labels_of_streams_may_stand_on_the_right(table, text):
    found = [numbers(row, "T_K", "P_Pa", "z_decane") for row in table(text).rows]
    assert found == [pytest.approx([300, 1e6, 0.75]), pytest.approx([320, 2e6, 0.75])]


@pytest.mark.parametrize(
    "text",
    [
        "T (K),P (bar),CO2,decane|,,Mass fractions,|300,10,0.2,0.8",
        "CO2,decane,T,P|wt%,,K,bar|20,80,300,10",
        "T,P,CO2,decane|K,bar,,|,,mass basis,|300,10,2,8",
    ],
)
def test_a_basis_may_be_merged_under_the_compounds_names(table, text):
    [row] = table(text).rows
    assert float(row["z_decane"]) == pytest.approx(0.8 / 142.28 / (0.8 / 142.28 + 0.2 / 44.01), rel=1e-4)


@pytest.mark.parametrize("header", ["Quality", "x", "vapor quality (-)", "Mass Vapor Fraction"])
def test_a_quality_is_by_mass(table, header):
    [row] = table(f"P/bar,{header},R134a|3,0.25,1").rows
    assert float(row["vapor_fraction"]) == pytest.approx(0.25)
    if header != "x":
        [row] = table(f"P/bar,{header},CO2,decane|20,0.25,0.7,0.3", "--mass").rows
        assert float(row["vapor_fraction_mass"]) == pytest.approx(0.25)


def test_each_row_is_fixed_by_what_it_gives(table):
    outcome = table("T/K,P/bar,VF,CO2|267.6,30,0.3,1|,30,1,1|260,,0,1|300,30,0,1|3oo,30,1,1|300,,,1")
    boiling, dew, bubble, gas, mistyped, short = outcome.rows
    package = Package("CO2")
    assert numbers(boiling, "vapor_fraction", "T_K") == pytest.approx([0.3, package.dew_point(P=3e6).T])
    assert (dew["T_K"], float(bubble["P_Pa"])) == (
        boiling["T_K"],
        pytest.approx(package.bubble_point(T=260.0).P),
    )
    assert (
        "vapour fraction of 0, and T and P give 1" in gas["notes"] and "not the calculated one" in outcome.err
    )
    assert "'3oo'" in mistyped["error"] and "'P/bar' is empty" in short["error"]


@pytest.mark.parametrize("header", ["x", "Q", "h (kJ/kg)", "s (kJ/kg/K)"])
def test_a_fluid_that_boils_at_T_and_P_is_fixed_by_a_third_column(table, header):
    peer = pytest.importorskip("CoolProp.CoolProp")  # its R134a is on the IIR reference
    value = {"h": "H", "s": "S"}.get(header[0])
    value = peer.PropsSI(value, "P", 3e5, "Q", 0.4, "R134a") / 1e3 if value else 0.4
    text = f"t (°C),P (bar),{header},R134a|0.7,3,{value},1|40,3,{value},1"
    boiling, hot = table(text, "--reference-state IIR").rows
    assert float(boiling["vapor_fraction"]) == pytest.approx(0.4, abs=0.005)
    assert numbers(hot, "T_K", "vapor_fraction") == [313.15, 1]


def test_a_rounded_boiling_point_keeps_the_phase_that_the_sheet_states(table):
    rows = table("t (°C),P (bar),VF,R134a|0.5,3,1,1|1,3,0,1|1,3,1,1").rows
    assert [(row["vapor_fraction"], row["notes"]) for row in rows] == [("1", ""), ("0", ""), ("1", "")]
    assert rows[2]["T_K"] == "274.15"


@pytest.mark.parametrize(
    ("text", "complaint", "option"),
    [
        ("All pressures are gauge|T/K,P/bar,CO2|300,9,1", "gauge pressures", "--column P/bar=barg"),
        (",gauge,|T/K,P/bar,CO2|300,9,1", "gauge pressures", "--column P/bar=bara"),
        ("T/K,P/bar,CO2|300,9,1|Pressures in barg", "gauge pressures", "--column P/bar=barg"),
        (
            "Composition in vol%|T/K,P/bar,CO2,N2|300,9,10,90",
            "by volume",
            "--column CO2=mol% --column N2=mol%",
        ),
        ("Stream,S1|T/K,300|P/bar,9|Mass flow (kg/h),50|CO2,10|N2,40", "may then be masses", "--mass"),
        ("Inlet T (K),Outlet T (K),P/bar,CO2|300,310,9,1", "a state needs 2", "--column 2=T"),
    ],
)
def test_a_doubt_is_refused_and_an_option_settles_it(table, text, complaint, option):
    outcome = table(text)
    assert outcome.code == 2 and complaint in outcome.err
    assert table(text, option).rows[0]["error"] == ""


def test_a_blank_share_is_zero_only_where_the_rest_is_whole(table):
    whole, short = table("T/K,P/bar,CO2 mol%,N2 mol%|300,1,-,100|300,1,,80").rows
    assert (whole["z_nitrogen"], "is empty" in short["error"]) == ("1", True)


def test_all_problems_come_at_once(table):
    outcome = table("T,P,CO2,decan,etane,water (bbl/d)|300,1,1,1,1,1")
    assert outcome.code == 2 and "has 5 problems" in outcome.err


def test_enthalpies_of_a_refrigerants_table(table):
    peer = pytest.importorskip("CoolProp.CoolProp")  # its R134a is on the IIR reference
    text = "P (bar),h (kJ/kg),R134a|3,410,1|10,240,1"
    assert "add --reference-state IIR" in table(text).err
    outcome = table(text, "--reference-state IIR")
    expected = [peer.PropsSI("T", "P", P, "H", H, "R134a") for P, H in ((3e5, 410e3), (1e6, 240e3))]
    assert [float(row["T_K"]) for row in outcome.rows] == pytest.approx(expected, abs=0.3)
    assert "IIR reference: H and S are 200 kJ/kg" in outcome.err and "Warning" not in outcome.err
    assert outcome.rows[0]["reference_state"] == "IIR"


def test_a_blend_with_an_oil_in_us_units(table):
    options = "--units US,psig,wt% --reference-state ASHRAE"
    outcome = table("T (°F),P (psig),R454B wt%,PEC5 wt%|-40,30,100,0|140,150,20,80", options)
    cold, sump = outcome.rows
    assert numbers(cold, "T_degF", "P_psig", "H_Btu_lb") == pytest.approx([-40, 30, 0], abs=0.1)
    shares = numbers(sump, *(f"z_{name}_mass_percent" for name in ("R454B", "R32", "R1234yf", "PEC5")))
    assert shares == pytest.approx([20, 0.689 * 20, 0.311 * 20, 80])  # ASHRAE 34
    package = Package(["R454B", "PEC5"], reference_state="ASHRAE")
    z = [20 / package.ingredients[0].molar_mass, 80 / package.ingredients[1].molar_mass]
    state = package.flash(z, T=333.15, P=150 * 6894.757293 + 101325)
    expected = [state.H / state.molar_mass / 2326, 100 * state.liquid.x_mass[2]]
    assert numbers(sump, "H_Btu_lb", "liquid_x_PEC5_mass_percent") == pytest.approx(expected, rel=1e-6)


def test_results_can_be_read_again(table):
    first = table("T/K,P/bar,CO2,decane|320,30,0.8,0.2", "--units US,wt%")
    [again] = table(first.out.replace("\n", "|")).rows
    assert numbers(again, "T_K", "P_Pa", "z_decane") == pytest.approx([320, 3e6, 0.2])


@pytest.mark.parametrize(
    "notes",
    [
        "* measured by the laboratory",
        "¹ Design case,,|² Turndown,,",
        "|Source|Handbook",
        "a Uncertainties are u(T) = 0.02 K, u(p) = 0.01 MPa, and u(x) = 0.002",
        "Temperature in °C, pressure in bar",
        "Prepared by:,A. B.|Revision:,3",
        "Measured in May, 2020",
    ],
)
@pytest.mark.parametrize("delimiter", [",", " "])
def test_notes_under_the_table_are_no_rows(table, notes, delimiter):
    outcome = table("T/K,P/bar,CO2|300,10,1|310,10,1|".replace(",", delimiter) + notes)
    assert [(row["T_K"], row["error"]) for row in outcome.rows] == [("300", ""), ("310", "")]
    assert "was taken for notes" in outcome.err


@pytest.mark.parametrize("last", ["case 3,,,", "b,n/a,n/a,n/a", "the name of a case,310,,", "b,#N/A,#N/A,1"])
def test_a_last_row_that_lacks_its_numbers_still_fails(table, last):
    assert [bool(row["error"]) for row in table(f"case,T/K,P/bar,CO2|a,300,10,1|{last}").rows] == [
        False,
        True,
    ]


def test_brackets_are_a_minus_only_where_nothing_speaks_against_it(table):
    outcome = table("t (°C),P (barg),CO2|(10),(0.5),1|(10.50),1,1|20,1,1")
    assert [numbers(row, "T_K", "P_Pa") for row in outcome.rows] == [
        [263.15, 51325],
        [262.65, 201325],
        [293.15, 201325],
    ]
    assert "(10) and its like were read as negative" in outcome.err
    rows = table("t (°C),P (bar),CO2|(10),5,1|-20,(5),1|30-,5,1").rows
    assert ["brackets mean no minus" in row["error"] for row in rows] == [True, True, False]
    assert rows[2]["T_K"] == "243.15"


def test_a_case_may_be_called_average(table):
    rows = table("case,T/K,P/bar,CO2|Minimum,290,10,1|Average,300,10,1|Total,590,20,2").rows
    assert [row["case"] for row in rows] == ["Minimum", "Average"]


def test_plain_headers_keep_the_full_names_and_say_how_to_get_the_typed_ones(table):
    plain = table("T/K,P/bar,R744|300,10,1")
    assert "call R744 'carbon dioxide'; --typed-names" in plain.err
    typed = table("T/K,P/bar,R744|300,10,1", "--typed-names")
    assert (typed.out, "--typed-names" in typed.err) == (plain.out.replace("carbon dioxide", "R744"), False)


def test_a_blend_and_a_data_sheets_oil_in_us_units(run, table):
    from CoolProp.CoolProp import PT_INPUTS, QT_INPUTS, AbstractState

    sheet = "--density 977kg/m3@15degC --viscosity 66cSt@40degC 8.3cSt@100degC"
    added = run(f"compounds add POE68 --oil POE {sheet}")
    assert added.code == 0, added.err
    text = "T [degF],P [psig],R454B [wt%],POE68 [wt%]|40,80,100,0|100,400,20,80"
    gas, sump = table(text, "--units US,psig,wt% --reference-state ASHRAE").rows
    peer = AbstractState("HEOS", "R32&R1234yf")
    peer.set_mass_fractions([0.689, 0.311])
    peer.update(QT_INPUTS, 0, 233.15)
    zero = peer.hmass()
    peer.update(PT_INPUTS, 80 * 6894.757 + 101325, (40 + 459.67) / 1.8)
    assert float(gas["H_Btu_lb"]) == pytest.approx((peer.hmass() - zero) / 2326, rel=3e-3)
    shown = numbers(sump, "T_degF", "P_psig", "z_R454B_mass_percent", "liquid_x_R32_mass_percent")
    assert shown == pytest.approx([100, 400, 20, 20 * 0.689])
