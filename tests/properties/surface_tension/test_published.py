import numpy as np
import pytest
from scipy.optimize import brentq

import propkg
from propkg.calibration.training.surface_tension.paper_networks import KHAZAEI, PARHIZGAR
from propkg.calibration.training.surface_tension.systems import System
from propkg.catalog.manifests import Manifests
from propkg.eos.activity.groups import group_parameters
from propkg.eos.activity.unifac import Unifac
from propkg.errors import PropertyNotAvailableError
from propkg.properties.networks.layout import Layout
from propkg.properties.networks.network import Network

pytestmark = pytest.mark.filterwarnings("ignore::propkg.errors.ExtrapolationWarning")

TERNARY = ["pentane", "hexane", "benzene"]
CASES = [
    (model, TERNARY) for model in ("khazaei", "sprow-prausnitz", "flory", "brock-bird", "group-contribution")
]
CASES.append(("parhizgar", ["acetone", "benzene"]))


@pytest.mark.parametrize(("model", "names"), CASES)
def test_each_model_is_near_the_default_in_any_order_and_takes_pure_values(model, names):
    x = np.array([0.2, 0.5, 0.3][: len(names)])
    package = propkg.Package(names, surface_tension=model)
    sigma = package.surface_tension(298.15, x)
    assert sigma == pytest.approx(propkg.Package(names).surface_tension(298.15, x), rel=0.1)
    backward = propkg.Package(names[::-1], surface_tension=model)
    assert backward.surface_tension(298.15, x[::-1]) == pytest.approx(sigma, rel=1e-9)
    pure = [0.017, 0.02, 0.03][: len(names)]
    assert list(package.surface_tension(298.15, np.eye(len(names)), pure=pure)) == pytest.approx(pure)
    explanation = package.explain("surface_tension", 298.15, 1e5, x)
    assert (explanation.model, explanation.in_range) == (model, True)


@pytest.mark.parametrize("names", [["ethanol", "water"], ["chloroform", "acetone"], ["hexane", "ethanol"]])
def test_sprow_prausnitz_solves_its_equations(names):
    package, T, x = propkg.Package(names, surface_tension="sprow-prausnitz"), 298.15, np.array([0.2, 0.8])
    unifac = Unifac(group_parameters([c.unifac for c in package.compounds], "unifac", Manifests()))
    pure = np.array([c.surface_tension(T) for c in package.compounds])
    areas = np.cbrt([6.02214076e23 * (c.molar_mass / c.liquid_density(T)) ** 2 for c in package.compounds])

    def by_each_compound(first):
        s = np.array([first, 1 - first])
        return pure + 8.314462618 * T / areas * (
            np.log(s / x) + unifac.ln_gammas(T, s) - unifac.ln_gammas(T, x)
        )

    surface = brentq(lambda first: np.diff(by_each_compound(first))[0], 1e-6, 1 - 1e-6)
    assert package.surface_tension(T, x) == pytest.approx(by_each_compound(surface)[0], rel=1e-8)


def test_brock_bird_worked_by_hand():
    # Zc = 0.25, so sigma = 8^(2/3) 1000^(1/3) (1.728 - 0.951) 0.5^(11/9) = 13.3216 mN/m.
    Vc = 0.25 * 8.314462618 * 1000 / (8 * 101325)
    liquid = propkg.Compound("round", Tc=1000, Pc=8 * 101325, omega=0.4, molar_mass=0.4, Vc=Vc)
    sigma = propkg.Package([liquid], surface_tension="brock-bird").surface_tension(500.0, [1])
    assert sigma == pytest.approx(0.0133216, rel=1e-5)


def test_flory_follows_from_benzenes_reference_equation():
    T, expansivity, thermal_pressure = 298.15, 1.21953e-3, 1.25945e6  # at 1 atm: CoolProp 8.1.0
    spacing = 1 + expansivity * T / (3 + 3 * expansivity * T)
    T_star, P_star = T * spacing**4 / (spacing - 1), T * spacing**6 * thermal_pressure
    reduced = 0.29 * spacing**-5 - (spacing - 1) / spacing**6 * np.log((spacing - 0.5) / (spacing - 1))
    expected = np.cbrt(1.380649e-23 * P_star**2 * T_star) * reduced
    sigma = propkg.Package(["benzene"], surface_tension="flory").surface_tension(298.15, [1])
    assert sigma == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize(
    ("network", "to_tension"), [(PARHIZGAR, lambda out: 0.05 * (1 + np.tanh(out))), (KHAZAEI, np.exp)]
)
def test_a_network_has_its_printed_shape_and_sees_the_inputs_it_was_trained_on(network, to_tension):
    layout = Layout.read(Manifests().require("networks", network.name), 4)
    assert layout.sizes == {"parhizgar": (4, 6, 6, 6, 1), "khazaei": (4, 6, 5, 1)}[network.name]
    package = propkg.Package(network.names[0], surface_tension=network.name)
    x = np.random.default_rng(1).dirichlet(np.ones(len(package.compounds)), 3)
    system = System(package.compounds, np.full(3, 300.0), x, None, None, None)
    expected = to_tension(np.ravel(Network(layout)(network.inputs(system))))
    assert list(package.surface_tension(300.0, x)) == pytest.approx(expected, rel=1e-9)


def test_a_network_flags_a_system_that_is_not_its_papers():
    package = propkg.Package(["water", "ethanol"], surface_tension="parhizgar")
    explanation = package.explain("surface_tension", 298.15, 1e5, [0.5, 0.5])
    assert not explanation.in_range
    assert explanation.uncertainty > 0.2


@pytest.mark.parametrize(
    ("model", "names", "message"),
    [
        ("parhizgar", TERNARY, "3 compounds.*butler"),
        ("khazaei", TERNARY[:2], "2 compounds.*parhizgar"),
        ("sprow-prausnitz", ["water", "perfluorohexane"], "H2O with CF2.*default"),
        ("sprow-prausnitz", ["CO2", "hexane"], "carbon dioxide.*default"),
        ("group-contribution", ["CO2", "hexane"], "carbon dioxide.*default"),
    ],
)
def test_what_a_model_does_not_cover_is_refused_with_the_remedy(model, names, message):
    with pytest.raises(PropertyNotAvailableError, match=message):
        propkg.Package(names, surface_tension=model).surface_tension(298.15, [1] * len(names))
