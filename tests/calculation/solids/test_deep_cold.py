"""Many solids far below their melting points, and the jumps at which several phases meet."""

import numpy as np
import pytest

from benchmarks.sweep.audit import Answers, faults
from benchmarks.sweep.states import GAS
from propkg import Package

pytestmark = pytest.mark.filterwarnings("ignore::propkg.ExtrapolationWarning")
AROMATICS = ["benzene", "p-xylene", "naphthalene"]


def audited(package, z, **given):
    """One state, which the sweep's audit has found to be the stable one."""
    found = package.flash([z], **given)
    assert faults(package, Answers.of(np.array([z]) / sum(z), found)).tolist() == [""]
    return found[0]


@pytest.mark.parametrize("other", ["nitrogen", "hydrogen", "methane", "argon", "butane", "decane", "R134a"])
def test_water_is_ice_however_cold(other):
    found = Package(["water", other], solids=True).flash([0.3, 0.7], T=np.arange(20.0, 221.0, 20.0), P=5e6)
    ice = sum(np.nan_to_num(solid.fraction * solid.x[:, 0]) for solid in found.solids)
    assert ice == pytest.approx(0.3, rel=1e-3)


@pytest.mark.parametrize("mixing", ["vdw-nrtl", "hv-nrtl", "vdw1"])
@pytest.mark.parametrize("T", [234.0, 222.0, 150.0])
def test_a_held_pair_keeps_the_identities(mixing, T):
    package = Package(["water", "methanol", "acetone"], solids=True, mixing=mixing)
    below, phase, above = (
        package.phase(T + step, 1e5, [0.3, 0.5, 0.2], "liquid") for step in (-1e-3, 0, 1e-3)
    )
    assert phase.dlnphi_dT == pytest.approx((above.ln_phi - below.ln_phi) / 2e-3, rel=1e-6)
    assert phase.Cp == pytest.approx((above.H - below.H) / 2e-3, rel=1e-6)


@pytest.mark.parametrize(
    "names",
    [
        ["methane", "ethane", "CO2", "benzene", "decane", "water"],
        ["methanol", "water", "hexane", "acetone", "CO2", "toluene", "nitrogen"],
        GAS,
    ],
    ids=["wet gas", "solvents", "12 compounds"],
)
def test_many_solids_settle_in_the_deep_cold(names):
    package, random = Package(names, solids=True), np.random.default_rng(0)
    for T in (115.0, 90.0, 64.0, 20.0):
        audited(package, random.dirichlet([1.0] * len(names)), T=T, P=10 ** random.uniform(3, 7))


def test_what_is_less_soluble_than_any_trace_is_no_liquid():
    state = audited(Package(["helium", "water"], solids=True), [0.99, 0.01], T=18.0, P=5e5)
    assert [phase.label for phase in state.phases] == ["vapor", "solid"]


def test_the_first_vapour_over_two_solids_is_saturated_with_a_trace_too():
    audited(Package(["CO2", "naphthalene"], solids=True), [1.0, 4.7e-12], T=199.07, vapor_fraction=0.0)


def test_a_tank_of_three_solids_holds_their_melt_and_its_vapour():
    """Five phases of three compounds leave no freedom: T is the eutectic's, which hardly depends on P."""
    package, z = Package(AROMATICS, solids=True), [0.3, 0.49, 0.21]
    cold, warm = (package.flash(z, T=T, P=1e3) for T in (245.0, 250.0))
    eutectic = package.flash(z, P=1e3, H=(cold.H + warm.H) / 2)
    tank = audited(package, z, U=eutectic.U, molar_volume=0.01)
    assert len(tank.phases) == 5 and tank.T == pytest.approx(eutectic.T, abs=1e-3)


@pytest.mark.parametrize("second", ["vapor_fraction", "H"])
@pytest.mark.parametrize("P", [2600.0, 1e4, 2.2e5])
def test_ice_that_melts_under_co2_is_found_again_at_its_temperature(P, second):
    package, z = Package(["CO2", "water"], solids=True), [0.06, 0.94]
    cold, warm = (package.flash(z, T=T, P=P) for T in (272.0, 274.0))
    melting = package.flash(z, P=P, H=(cold.H + warm.H) / 2)
    found = audited(package, z, T=melting.T, **{second: getattr(melting, second)})
    assert getattr(found, second) == pytest.approx(getattr(melting, second), rel=1e-8)


def test_a_trace_in_the_vapour_has_the_fugacity_of_the_melt_that_holds_it():
    package, z = Package(AROMATICS, solids=True), [0.6007, 0.39927, 2.4e-5]
    for P in np.geomspace(1e5, 1e6, 5):
        found = audited(package, z, T=247.78, H=package.flash(z, T=247.78, P=P).H)
        assert found.vapor and found.liquid
