import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from propkg.catalog.manifests import Manifests
from propkg.eos.activity.groups import group_parameters
from propkg.eos.activity.unifac import Unifac
from propkg.errors import PropertyNotAvailableError

HEXANE, BUTANONE, ETHANOL, WATER = {1: 2, 2: 4}, {1: 1, 2: 1, 18: 1}, {1: 1, 2: 1, 14: 1}, {16: 1}
ACETONE, BENZENE, CYCLOHEXANE, PERFLUOROHEXANE = {1: 1, 18: 1}, {9: 6}, {78: 6}, {74: 2, 75: 4}


def unifac(counts, variant):
    return Unifac(group_parameters(counts, variant, Manifests()))


def test_both_forms_agree_with_thermo_0_6_1():
    original = unifac([HEXANE, BUTANONE], "unifac").ln_gammas(333.15, [0.5, 0.5])
    assert np.exp(original) == pytest.approx([1.4276025835624, 1.3646545010104], rel=1e-12)
    dortmund = unifac([BENZENE, CYCLOHEXANE, ACETONE, ETHANOL], "dortmund")
    expected = [1.139391833938, 1.653865526312, 1.209667876533, 1.857596941827]
    assert np.exp(dortmund.ln_gammas(373.15, [0.2, 0.3, 0.3, 0.2])) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize("variant", ["unifac", "dortmund"])
@given(amounts=st.lists(st.floats(0.05, 1), min_size=3, max_size=3), T=st.floats(270, 420))
def test_gibbs_duhem_and_the_pure_limit(variant, amounts, T):
    model = unifac([HEXANE, ETHANOL, WATER], variant)
    x, step = np.array(amounts) / sum(amounts), 1e-6 * np.array([1, 2, -3])
    above, below = model.ln_gammas(T, [x + step, x - step])
    assert x @ (above - below) == pytest.approx(0, abs=1e-11)
    assert np.diag(model.ln_gammas(T, np.eye(3))) == pytest.approx(0, abs=1e-13)


def test_temperatures_broadcast_against_compositions():
    model = unifac([ETHANOL, WATER], "dortmund")
    table = model.ln_gammas([[300.0], [350.0]], [[0.1, 0.9], [0.5, 0.5], [0.9, 0.1]])
    assert table.shape == (2, 3, 2)
    assert list(table[1, 2]) == list(model.ln_gammas(350.0, [0.9, 0.1]))


def test_an_unpublished_interaction_is_named_and_never_silently_zero():
    with pytest.raises(PropertyNotAvailableError, match="H2O with CF2"):
        unifac([WATER, PERFLUOROHEXANE], "unifac")
    allowed = group_parameters([WATER, PERFLUOROHEXANE], "unifac", Manifests(), allow_missing=True)
    assert allowed.missing == ("H2O with CF2",)


@pytest.mark.parametrize(("counts", "message"), [({}, "no UNIFAC subgroups"), ({999: 1}, "no subgroup 999")])
def test_unknown_subgroups_are_refused(counts, message):
    with pytest.raises(PropertyNotAvailableError, match=message):
        unifac([WATER, counts], "unifac")
