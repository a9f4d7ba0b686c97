import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from propkg import Compound, Package
from propkg.eos.cubic.parameters import flattened, reduced_temperature, through, with_k
from propkg.eos.cubic.places import SIZE, K, L
from propkg.eos.equations import build_translation
from propkg.eos.mixing_rules import MIXING_RULES
from propkg.kernels.codes import LIQUID, VAPOR
from propkg.pairs.binary import Binary
from propkg.pairs.boundary import Boundary
from propkg.pairs.matching import Matcher


def test_the_distance_gives_the_peng_robinson_check_value():
    co2 = Compound("gas", Tc=304.13, Pc=7.377e6, omega=0.2239, molar_mass=0.044)
    ester = Compound("ester", Tc=611.62, Pc=2.548e6, omega=0.555, molar_mass=0.144)
    binary = Binary(Package([co2, ester], eos="PR", mixing="vdw1").mixture, with_k(0.0))
    (distance,) = Boundary(binary, [(318.2, 5e6, 0.5, 1, 0, 1, LIQUID, VAPOR)]).distances(with_k(0.0))
    assert 5e6 * math.exp(distance) == pytest.approx(3_572_704.77, rel=1e-7)


@given(st.sampled_from([("CO2", "PEC5"), ("ethanol", "water")]), st.floats(0.05, 0.95), st.floats(-1, 1))
def test_the_distance_and_its_slopes_agree_with_the_flash(names, share, start):
    package, x1 = Package(names), share * (0.7 if "CO2" in names else 1.0)
    values, P = flattened(package.pairs[0].interaction), package.bubble_point([x1, 1 - x1], T=330.0).P
    boundary = Boundary(
        Binary(package.mixture, values), [(330.0, P * math.exp(start), x1, 1, 0, 1, LIQUID, VAPOR)]
    )
    step = 1e-4 * np.eye(SIZE)[K]
    (above,), (below,) = (boundary.distances((values + sign * step).tolist()) for sign in (1, -1))
    assert boundary.distances(values) == pytest.approx([-start], abs=1e-6)
    assert boundary.slopes(values, [step.tolist()])[0] == pytest.approx([(above - below) / 2], rel=0.01)


@pytest.mark.parametrize("mixing", list(MIXING_RULES))
def test_a_tuned_binary_is_the_package_s_own_equation(mixing):
    package = Package(["acetone", "water"], mixing=None if mixing == "vdw-nrtl" else mixing)
    binary = Binary(package.mixture, with_k(0.0))
    binary.fluid.translation = build_translation(package.mixture)
    binary.ln_phi(330.0, 1e6, 0.3, LIQUID)
    binary.tune(flattened(package.pairs[0].interaction))
    assert binary.ln_phi(330.0, 1e6, 0.3, LIQUID) == pytest.approx(
        package.ln_fugacity_coefficients(330.0, 1e6, [0.3, 0.7])
    )


@given(st.floats(-0.1, 0.15), st.floats(-0.2, 0.2), st.floats(-0.05, 0.05))
def test_matching_finds_known_parameters_again(k, slope, shrinkage):
    mixture, truth = Package(["propane", "decane"], mixing="vdw2").mixture, with_k(k)
    truth[K + 1], truth[L] = slope, shrinkage
    source = Binary(mixture, truth)
    states = [(T, 3e6, x1) for T in (280.0, 330.0) for x1 in (0.1, 0.5, 0.9)]
    targets = [(*state, *source.ln_phi(*state, LIQUID), 1e4, 1e4) for state in states]
    found, misfit = Matcher(Binary(mixture, with_k(0.0)), targets, {K: 1.0, K + 1: 1.0, L: 1.0}).solve()
    assert found == pytest.approx(truth, abs=1e-4)
    assert misfit < 1


def test_a_polynomial_passes_through_its_nodes():
    nodes, values = (200.0, 300.0, 450.0), (0.1, -0.2, 0.4)
    assert np.polyval(through(nodes, values)[::-1], [*map(reduced_temperature, nodes)]) == pytest.approx(
        values
    )
