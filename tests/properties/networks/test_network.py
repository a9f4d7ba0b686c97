import math

import numpy as np
import pytest

from propkg import Package
from propkg.calibration.training._network import train_network
from propkg.catalog.files import read_tables
from propkg.catalog.manifests import Manifests
from propkg.catalog.record import Record
from propkg.errors import ManifestError
from propkg.properties.networks.layout import Layout, weight_count, write_networks
from propkg.properties.networks.network import Network


def layout(sizes, activation, weights):
    inputs, outputs = sizes[0], sizes[-1]
    scaling = [(1.0,) * inputs, (2.0,) * inputs, (10.0,) * outputs, (3.0,) * outputs]
    return Layout(sizes, activation, tuple(weights), *scaling, (0.0,) * inputs, (5.0,) * inputs)


@pytest.mark.parametrize(
    ("activation", "function"), [("tanh", math.tanh), ("logistic", lambda s: 1 / (1 + math.exp(-s)))]
)
def test_one_neuron_worked_by_hand(activation, function):
    network = Network(layout((2, 1, 1), activation, [0.5, -1.0, 0.25, 2.0, -0.5]))
    assert network([[3.0, 5.0]]) == [[pytest.approx(10 + 3 * (2 * function(0.5 - 2 + 0.25) - 0.5))]]


@pytest.mark.parametrize("activation", ["tanh", "logistic"])
@pytest.mark.parametrize("sizes", [(4, 1), (4, 4, 1), (4, 5, 4, 1)])
def test_gradient_matches_finite_differences(activation, sizes):
    """Through the one model that reads it: a molar density of T, P, molar mass and boiling point."""
    weights = np.random.default_rng(1).normal(size=weight_count(sizes)).tolist()
    scaling = {
        "input_offset": [320.0, 1e7, 0.5, 700.0],
        "input_scale": [50.0, 2e7, 1.0, 500.0],
        "output_offset": [2000.0],
        "output_scale": [50.0],
    }
    fields = layout(sizes, activation, weights).fields() | scaling
    manifests = Manifests().overlaid({"networks": {"zolfaghari": fields}})
    package = Package(["PEC5"], density="zolfaghari", manifests=manifests)
    V = np.asarray(package.phase([330.01, 329.99, 330, 330], [2e7, 2e7, 2e7 + 1e3, 2e7 - 1e3]).molar_volume)
    phase = package.phase(330.0, 2e7)
    assert phase.dV_dT == pytest.approx((V[0] - V[1]) / 0.02, rel=1e-6, abs=0)
    assert phase.dV_dP == pytest.approx((V[2] - V[3]) / 2e3, rel=1e-6, abs=0)


def test_training_is_seeded_learns_a_surface_despite_an_outlier_and_survives_storage(tmp_path):
    points = np.random.default_rng(0).uniform([300, 0], [400, 1], (160, 2))
    values = np.sin(points[:, 0] / 40) + points[:, 1] ** 2
    measured = values[:120] + np.eye(120)[0]
    options = {"seed": 1, "tolerances": 0.002, "robust": True, "decay": 0.1, "iterations": 150}
    trained = train_network(points[:120], measured, [5], **options)
    assert trained == train_network(points[:120], measured, [5], **options)
    write_networks(tmp_path, "trial", {"trial": trained.fields(source="a test")})
    stored = Layout.read(read_tables(tmp_path / "networks/trial.json")["networks"]["trial"], 2)
    assert np.ravel(Network(stored)(points[120:])) == pytest.approx(values[120:], abs=0.01)


@pytest.mark.parametrize(
    ("key", "value"), [("sizes", [3, 1]), ("weights", [1.0]), ("activation", "relu"), ("input_scale", [0, 1])]
)
def test_a_mistaken_record_names_its_key(key, value):
    fields = layout((2, 1, 1), "tanh", [0.1] * 5).fields() | {key: value}
    with pytest.raises(ManifestError, match=key):
        Layout.read(Record(fields, "mine.toml", "networks.mine"), 2)
