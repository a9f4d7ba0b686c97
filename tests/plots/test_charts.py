"""Each chart's lines are read back, and compared with the package's own values or with measurements."""

import numpy as np
import pytest

from propkg import BadInputError, NoSuchStateError, Package, plot

pytestmark = pytest.mark.filterwarnings("ignore::propkg.ExtrapolationWarning")
OIL = Package(["CO2", "PEB8"])


def line(axes, label):
    (found,) = (each for each in axes.lines if each.get_label() == label)
    return found.get_xydata()


def marks(axes):
    return [each.get_xydata().tolist() for each in axes.lines if each.get_marker() == "o"]


def test_pxy_has_the_bubble_line_inside_its_band_and_the_users_points():
    points = {"t/°C": [40, 40.2], "p/bar": [20, 40], "x1": [0.4, 0.65], "y1": [None, 0.999]}
    (axes,) = plot.pxy(OIL, points=points).axes
    x, P = line(axes, "40.1 °C")[30]
    assert pytest.approx(OIL.bubble_point([x, 1 - x], T=313.25).P / 1e5) == P
    edges = [height for at, height in axes.collections[0].get_paths()[0].vertices if at == x]
    uncertainty = OIL.explain("bubble_pressure", 313.25, 1e5 * P, [x, 1 - x]).uncertainty
    assert (min(edges), max(edges)) == pytest.approx((P / (1 + uncertainty), P * (1 + uncertainty)), rel=2e-3)
    assert marks(axes) == [[[0.4, 20], [0.65, 40]], [[0.999, 40]]]


def test_txy_runs_between_the_boiling_points():
    curve = line(plot.txy(Package(["ethanol", "water"]), 101325, basis="mass").axes[0], "1.013 bar")
    assert curve[[0, -1], 1] == pytest.approx([99.97, 78.42], abs=0.4)  # CoolProp 8.1


def test_envelope_marks_the_critical_point(tmp_path):
    package = Package(["CO2", "methane"])
    (axes,) = plot.envelope(package, [9, 1], path=tmp_path / "chart.SVG").axes
    critical = package.critical_point([9, 1])
    assert marks(axes)[0][0] == pytest.approx([critical.T - 273.15, critical.P / 1e5])
    assert b"<svg" in (tmp_path / "chart.SVG").read_bytes()


def test_isotherms_start_at_the_bubble_pressure():
    left, right = plot.isotherms(OIL, 313.15, [1, 1]).axes
    P, density = line(left, "40 °C")[0]
    assert pytest.approx(OIL.bubble_point([1, 1], T=313.15).P / 1e5) == P
    assert density == pytest.approx(OIL.liquid_density(313.15, 1e5 * P, [1, 1]))
    assert line(right, "40 °C")[-1, 1] == pytest.approx(
        OIL.thermal_pressure_coefficient(313.15, 6e7, [1, 1]) / 1e5
    )


def test_surface_tension_of_a_binary_and_a_ternary():
    package = Package(["water", "ethanol", "methanol"])
    curve = line(plot.surface_tension(package.subset(["water", "ethanol"]), 298.15).axes[0], "25 °C")
    assert curve[[0, -1], 1] == pytest.approx([21.88, 72.06], abs=0.4)  # CoolProp 8.1
    points = {"T/K": [298.15], "x1": [0.0], "x2": [1.0], "sigma/mN/m": [21.9]}
    axes = plot.surface_tension(package, points=points).axes[0]
    corner = next(text.xy for text in axes.texts if text.get_text() == "ethanol")
    assert axes.collections[-1].get_offsets()[0].tolist() == pytest.approx(corner)


def test_ph_dome_is_as_wide_as_the_heat_of_vaporisation():
    axes = plot.ph(Package("CO2")).axes[0]
    liquid, vapor = (each.get_xydata() for each in axes.lines if each.get_linewidth() > 1.5)
    # In kJ/kg at 20 bar, by CoolProp 8.1.
    assert np.interp(20, liquid[:, 1], vapor[:, 0] - liquid[:, 0]) == pytest.approx(281.3, rel=0.02)


def test_daniel_chart_in_either_order_of_the_compounds():
    upper, lower = plot.daniel(OIL.subset(["PEB8", "CO2"]), contents=[0.1], T=(303.15, 343.15)).axes
    x = np.array([0.1 / 44.0095, 0.9 / 640.94])
    liquid = OIL.bubble_point(x, T=303.15).liquid
    assert line(lower, "10 %")[0] == pytest.approx([30, liquid.P / 1e5], rel=1e-4)
    assert upper.lines[1].get_ydata()[0] == pytest.approx(1e6 * liquid.viscosity / liquid.density, rel=1e-3)


@pytest.mark.parametrize(
    ("draw", "error"),
    [
        (lambda path: plot.pxy(OIL, path=path), BadInputError),
        (lambda path: plot.pxy(OIL, [300, -1], path=path), BadInputError),
        (lambda path: plot.pxy(OIL, 300, basis="volume", path=path), BadInputError),
        (lambda path: plot.envelope(OIL, [1, -1], path=path), BadInputError),
        (lambda path: plot.daniel(OIL, contents=[5], path=path), BadInputError),
        (lambda path: plot.pxy(Package(["CO2", "methane"]), 400, path=path), NoSuchStateError),
    ],
)
def test_nothing_is_written_for_a_chart_that_cannot_be_drawn(tmp_path, draw, error):
    with pytest.raises(error):
        draw(tmp_path / "chart.png")
    assert not list(tmp_path.iterdir())
