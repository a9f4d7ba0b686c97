from operator import mul

import pytest
from propkg.bridge.idaes.stream_function import StreamFunction
from pytest import approx

import propkg


@pytest.fixture
def stream(tmp_path):
    def at(compounds, amounts, T, P, **options):
        package = propkg.Package(compounds, **options)
        package.save(tmp_path / "package.json")
        state = package.flash(amounts, T=T, P=P)
        return (
            lambda name: StreamFunction(str(tmp_path / "package.json"), name),
            [P, state.H, *amounts],
            state,
        )

    return at


def test_derivatives_keep_the_identities_of_a_two_phase_stream(stream):
    function, at, state = stream(["CO2", "ethyl decanoate"], [8.0, 2.0], 320.0, 4e6)
    _, by_H, *by_amount = function("S").gradient(at)
    assert by_H == approx(1 / 320, rel=1e-6)
    assert 8 * by_amount[0] == approx(-2 * by_amount[1], rel=1e-5)
    assert function("S").hessian(at)[2] == approx(-function("T").gradient(at)[1] / 320**2, rel=1e-3)
    assert function("liquid.x:1").value(at) == approx(state.liquid.x[1], rel=1e-8)


def test_two_liquids_count_as_one_and_an_absent_vapour_has_no_fraction(stream):
    function, at, state = stream(["water", "hexane"], [3.0, 7.0], 300.0, 1e6)
    assert len(state.phases) == 2
    assert [function(name).value(at) for name in ("liquid.x:0", "liquid.H")] == approx([0.3, state.H])
    assert [function(f"{label}.fraction").value(at) for label in ("vapor", "liquid")] == approx([0, 1])


@pytest.mark.filterwarnings("ignore::propkg.ExtrapolationWarning")
@pytest.mark.parametrize("nitrogen", [5.0, 0.0])
def test_all_solids_count_as_one_and_an_absent_liquid_has_values(stream, nitrogen):
    function, at, state = stream(
        ["CO2", "benzene", "nitrogen"], [3.0, 1.0, nitrogen], 170.0, 1e5, solids=True
    )
    shares = [function(f"{label}.fraction").value(at) for label in ("vapor", "liquid", "solid")]
    assert len(state.solids) == 2 and shares == approx([state.vapor_fraction, 0, 1 - state.vapor_fraction])
    for key in ("H", "S", "molar_volume"):
        values = [function(f"{label}.{key}").value(at) for label in ("vapor", "liquid", "solid")]
        assert sum(map(mul, shares, values)) == approx(getattr(state, key))
    assert function("S").gradient(at)[1] == approx(1 / 170, rel=1e-5)


def test_the_bubble_and_dew_temperatures_are_those_at_the_streams_pressure(stream):
    function, at, _ = stream(["pentane", "heptane"], [3.0, 7.0], 300.0, 1e5)
    package = propkg.Package(["pentane", "heptane"])
    assert function("bubble.T").value(at) == approx(package.bubble_point([3, 7], P=1e5).T)
    assert function("dew.T").value(at) == approx(package.dew_point([3, 7], P=1e5).T)
    assert function("dew.T").gradient(at)[1] == 0


def test_a_slope_beside_a_phase_boundary_is_that_of_its_own_side(stream):
    function, _, _ = stream(["pentane", "heptane"], [3.0, 7.0], 300.0, 1e5)
    boiling = propkg.Package(["pentane", "heptane"]).bubble_point([3, 7], P=1e5)
    assert function("T").gradient([1e5, boiling.H - 1e-3, 3.0, 7.0])[1] == approx(
        1 / boiling.liquid.Cp, rel=1e-3
    )
