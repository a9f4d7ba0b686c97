import pytest

from propkg.sheets.headers import Quantity, read_quantity_header


@pytest.mark.parametrize(
    ("header", "name", "unit"),
    [
        ("kin. viscosity [cSt]", "viscosity", "cSt"),
        ("Dyn. visc. (cP)", "viscosity", "cP"),
        ("abs pressure/bar", "P", "bar"),
    ],
)
def test_abbreviations_before_a_quantity(header, name, unit):
    assert read_quantity_header(header) == Quantity(name, unit)


def test_an_uncertainty_is_no_internal_energy():
    assert [read_quantity_header(header) for header in ("u(T)/K", "U (p)/kPa")] == [None, None]
