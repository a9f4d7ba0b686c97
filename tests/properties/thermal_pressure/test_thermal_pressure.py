from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq

from propkg import Package
from propkg.errors import BadInputError, PropertyNotAvailableError
from propkg.properties.thermal_pressure.regularity import Regularity

pytestmark = pytest.mark.filterwarnings("ignore::propkg.errors.ExtrapolationWarning")
# At 343.15 K, from the printed coefficients: the density in mol/L, then each order's value in MPa/K.
CHECK_VALUES = {
    "C15": (3.4553, 1.3481, 0.9408, 0.9634),
    "C17": (3.0918, 0.9805, 0.7892, 0.8781),
    "C18": (2.9383, 0.6504, 0.6207, 0.6960),
    "C19": (2.8006, 1.3891, 0.9362, 0.9335),
}


@pytest.mark.parametrize("order", [0, 1, 2])
@pytest.mark.parametrize("name", CHECK_VALUES)
def test_the_printed_regularity(name, order):
    density, *values = CHECK_VALUES[name]
    regularity = Regularity.of(name, order)
    assert round(regularity.thermal_pressure_coefficient(343.15, 1e3 * density) / 1e6, 4) == values[order]

    package = Package([name], thermal_pressure=f"lir{order}")
    at_own_density = regularity.thermal_pressure_coefficient(
        343.15, 1 / package.phase(343.15, 1e5).molar_volume
    )
    assert package.thermal_pressure_coefficient(343.15, 1e5) == pytest.approx(at_own_density, rel=1e-11)
    assert at_own_density == pytest.approx(1e6 * values[order], rel=0.01)


# In MPa/K, from Tait equations that were fitted to the measured densities outside this package.
@pytest.mark.parametrize(
    ("name", "P", "value"),
    [("tetradecane", 1e5, 0.78), ("hexadecane", 1e5, 0.84), ("C18", 1e5, 0.85), ("hexadecane", 1e8, 1.125)],
)
def test_the_default_matches_separate_fits_to_alkanes(name, P, value):
    assert Package([name]).thermal_pressure_coefficient(343.15, P) == pytest.approx(1e6 * value, rel=0.04)


@pytest.mark.parametrize("density", ["tait", "eos", "zolfaghari"])
def test_the_default_is_the_slope_of_an_isochore(density):
    package, x = Package(["PEC5", "DEGEE"], density=density), [0.4, 0.6]
    kept = package.liquid_density(320.0, 1e7, x)
    cold, hot = (
        brentq(lambda P, T=T: package.liquid_density(T, P, x) - kept, 5e6, 2e7) for T in (319.9, 320.1)
    )
    assert package.thermal_pressure_coefficient(320.0, 1e7, x) == pytest.approx((hot - cold) / 0.2, rel=1e-5)


def test_a_vapor_gets_the_default_coefficient():
    vapor = Package(["C15"], thermal_pressure="lir1").flash(T=600.0, P=1e3).vapor
    assert vapor.thermal_pressure_coefficient == pytest.approx(1e3 / 600, rel=0.01)


@pytest.mark.parametrize("names", [["decane"], ["C15", "C17"]])
def test_what_the_regularity_does_not_cover_is_refused(names):
    with pytest.raises(PropertyNotAvailableError, match="from-density"):
        Package(names, thermal_pressure="lir2").thermal_pressure_coefficient(340.0, 1e5, [1] * len(names))


def test_a_stored_record_brings_a_compound_under_the_regularity():
    """The sample has 5 mol/L at this state, and A = 1."""
    package = Package(
        ["decane"], thermal_pressure="lir0", manifests=Path(__file__).parents[2] / "samples/density-1.toml"
    )
    assert package.thermal_pressure_coefficient(300.0, 3.2e6) == pytest.approx(8.31446 * 5000 * 26, rel=3e-4)


@pytest.mark.parametrize(
    ("order", "T", "density"), [(3, 340, 3400), (1, -1, 3400), (1, 340, np.nan), (1, "hot", 3400)]
)
def test_bad_arguments(order, T, density):
    with pytest.raises(BadInputError):
        Regularity.of("C15", order).thermal_pressure_coefficient(T, density)
