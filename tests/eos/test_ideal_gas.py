import pytest

import propkg

# At 1000 K: Cp, H - H(298.15 K) and S - S(298.15 K).
# The NIST WebBook's fits to the JANAF tables, by thermo 0.6.1.
JANAF = {"CO2": (54.305, 33402, 55.515), "nitrogen": (32.692, 21462, 36.560)}


@pytest.mark.parametrize("name", JANAF)
def test_against_janaf(name):
    """Within 0.3 %: the Einstein temperatures are shared by all compounds, and none is nitrogen's own."""
    package = propkg.Package(name)
    cold, hot = (package.phase(T, 1.0, phase="vapor") for T in (298.15, 1000.0))
    assert (hot.Cp, hot.H - cold.H, hot.S - cold.S) == pytest.approx(JANAF[name], rel=3e-3)


def test_a_missing_heat_capacity_fails_only_what_needs_it():
    bare = propkg.Compound("bare", Tc=611.62, Pc=2.548e6, omega=0.555, molar_mass=0.14421)
    package = propkg.Package(["CO2", bare])
    found = package.flash([0.8, 0.2], T=318.2, P=5e6)
    assert found.liquid.residual_H < 0 < found.vapor_fraction
    for ask in (lambda: found.H, lambda: package.flash([0.8, 0.2], P=5e6, H=0.0)):
        with pytest.raises(propkg.PropertyNotAvailableError, match="bare has no ideal_gas_cp"):
            ask()
