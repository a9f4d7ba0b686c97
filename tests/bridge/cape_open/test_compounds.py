import math

import pytest
from propkg.bridge.cape_open.failures import InvalidArgumentError, MissingValueError, NotOfferedError
from propkg.bridge.cape_open.interfaces import INTERFACES, METHODS
from propkg.bridge.cape_open.manager import Manager
from pytest import approx

pytestmark = pytest.mark.filterwarnings("ignore::propkg.errors.ExtrapolationWarning")


@pytest.fixture(scope="module")
def alkanes():
    return Manager().GetPropertyPackage("alkanes")


def test_every_served_method_of_the_table_has_its_rule(alkanes):
    for kind, target in {"manager": Manager(), "package": alkanes}.items():
        for method in METHODS:
            if kind in INTERFACES[method.interface]["served_by"] and method.interface.startswith("ICape"):
                assert callable(getattr(target, method.python_name))


def test_constants_come_property_after_property(alkanes):
    values = alkanes.GetCompoundConstant(["casRegistryNumber", "MOLECULARWEIGHT"], ["hexane", "methane"])
    assert values == ("110-54-3", "74-82-8", approx(86.175, rel=1e-4), approx(16.043, rel=1e-4))
    assert len(alkanes.GetCompoundConstant(["acentricFactor"], None)) == alkanes.GetNumCompounds()


# Hexane at 298.15 K, by CoolProp 8.1.
@pytest.mark.parametrize(
    ("name", "measured", "tolerance"),
    [
        ("vaporPressure", 20.16e3, 0.03),
        ("heatOfVaporization", 31.56e3, 0.03),
        ("volumeOfLiquid", 131.6e-6, 0.01),
        ("heatCapacityOfLiquid", 195.9, 0.05),
        ("idealGasHeatCapacity", 142.8, 0.02),
        ("viscosityOfLiquid", 0.2977e-3, 0.05),
        ("thermalConductivityOfLiquid", 0.120, 0.06),
        ("surfaceTensionSatLiquid", 17.88e-3, 0.02),
    ],
)
def test_pure_properties_are_in_the_standards_units(alkanes, name, measured, tolerance):
    assert alkanes.GetTDependentProperty([name], 298.15, ["hexane"]) == approx([measured], rel=tolerance)


def test_every_listed_pure_property_has_a_value(alkanes):
    assert None not in alkanes.GetCompoundConstant(alkanes.GetConstPropList(), ["hexane"])
    names = alkanes.GetTDependentPropList()
    values = dict(zip(names, alkanes.GetTDependentProperty(names, 320.0, ["hexane"]), strict=True))
    assert values["idealGasEnthalpy.Dtemperature"] == approx(values["idealGasHeatCapacity"])
    assert values["idealGasEntropy.Dtemperature"] == approx(values["idealGasHeatCapacity"] / 320)
    assert alkanes.GetPDependentProperty(["boilingPointTemperature"], 101325, ["hexane"]) == approx(
        [341.9], abs=0.5
    )


def test_a_missing_value_is_undefined_among_the_others(alkanes):
    with pytest.raises(MissingValueError, match="methane has no vaporPressure") as caught:
        alkanes.GetTDependentProperty(["vaporPressure"], 300.0, ["methane", "hexane"])
    assert [math.isnan(value) for value in caught.value.partial] == [True, False]


def test_unknown_names_are_refused(alkanes):
    with pytest.raises(NotOfferedError):
        alkanes.GetCompoundConstant(["colour"], None)
    with pytest.raises(InvalidArgumentError, match="water"):
        alkanes.GetCompoundConstant(["acentricFactor"], ["water"])
