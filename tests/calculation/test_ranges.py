"""The range of a flash and of the equation's properties."""

import warnings

import pytest

from propkg import ExtrapolationWarning, OutOfRangeError, Package

EQUATIONS = [None, "PR-Twu", "SRK"]


# Span and Wagner 1996 put CO2's triple point at 216.592 K.
@pytest.mark.parametrize("eos", EQUATIONS)
@pytest.mark.parametrize(("T", "P"), [(20.0, 1e9), (200.0, 1e6), (4000.0, 1e5), (400.0, 1e9)])
def test_a_pure_compound_has_a_range(eos, T, P):
    with pytest.raises(OutOfRangeError, match="214-1300 K, up to 150 MPa"):
        Package("CO2", eos=eos, strict=True).flash(T=T, P=P)
    with pytest.warns(ExtrapolationWarning):
        Package("CO2", eos=eos).flash(T=T, P=P)
    assert not Package("CO2", eos=eos).explain("flash", T, P).in_range


@pytest.mark.parametrize("density", [None, "eos"])
@pytest.mark.parametrize("name", ["H", "U", "Cv", "ln_phi", "residual_S", "density", "dV_dT"])
def test_a_phase_has_that_range_too(name, density):
    strict = Package("CO2", density=density, strict=True)
    with pytest.raises(OutOfRangeError, match="214-1300 K"):
        getattr(strict.phase(200.0, 1e6), name)
    assert not strict.explain(name, 200.0, 1e6).in_range
    assert strict.explain(name, 250.0, 5e6).in_range


def test_the_state_that_a_flash_finds_is_checked():
    with pytest.raises(OutOfRangeError):  # it would be dry ice
        Package("CO2", strict=True).bubble_point(P=101325.0)


@pytest.mark.parametrize(
    ("compounds", "z", "T", "P"),
    [
        (["water"], [1], 273.15, 1e5),
        (["PEC5"], [1], 240.0, 1e5),
        (["methane", "CO2"], [0.99, 0.01], 150.0, 5e6),
        (["nitrogen", "water"], [1, 0], 100.0, 1e5),
        (["water", "ethylene glycol"], [0.8, 0.2], 250.0, 1e5),
        (["fluorine", "nitrogen"], [0.01, 0.99], 500.0, 1e5),
    ],
)
def test_a_trace_or_a_lowered_freezing_point_is_no_extrapolation(compounds, z, T, P):
    with warnings.catch_warnings(action="error"):
        assert Package(compounds).phase(T, P, z).Cp > 0


@pytest.mark.parametrize(
    ("compounds", "z", "T"),
    [(["CO2", "nitrogen"], [1, 1e-6], 200.0), (["CO2", "helium"], [1, 1], 20.0), (["PEC5"], [1], 100.0)],
)
def test_nor_does_a_trace_or_a_gas_hide_one(compounds, z, T):
    with pytest.raises(OutOfRangeError):
        Package(compounds, strict=True).phase(T, 1e6, z).H  # noqa: B018
