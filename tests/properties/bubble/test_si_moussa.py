import pytest

import propkg
from propkg.errors import OutOfRangeError, PropertyNotAvailableError

# Worked out separately from the printed weights of Si-Moussa and others 2008: ester, T, x1, P in MPa, y1.
CHECK_VALUES = [
    ("ethyl decanoate", 308.2, 0.258, 1.6749, 0.99981),
    ("ethyl hexanoate", 328.2, 0.8463, 8.7971, 0.99444),
    ("ethyl hexanoate", 318.2, 0.5, 3.9891, 0.99924),
    ("ethyl octanoate", 318.2, 0.2407, 1.7309, 0.99973),
    ("diethyl carbonate", 313.45, 0.45, 4.5180, 0.99490),
    ("ethyl butyrate", 308.45, 0.81, 7.1359, 0.99415),
    ("isopropyl acetate", 313.45, 0.4, 3.0639, 0.99304),
]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("ester", "T", "x1", "P", "y1"), CHECK_VALUES)
def test_check_values_hold_to_the_last_digit_in_either_order(ester, T, x1, P, y1, order):
    package = propkg.Package(["CO2", ester][::order], bubble="si-moussa", strict=True)
    bubble = package.bubble_point([x1, 1 - x1][::order], T=T)
    assert round(bubble.P / 1e6, 4) == P
    assert round(bubble.vapor.x[::order][0], 5) == y1


def test_the_range_is_that_of_each_esters_data():
    package = propkg.Package(["CO2", "ethyl butyrate"], bubble="si-moussa", strict=True)
    with pytest.raises(OutOfRangeError, match=r"308\.45-318\.55 K"):
        package.bubble_point([0.6, 0.4], T=328.0)


def test_it_tells_of_the_laboratories_that_disagree():
    package = propkg.Package(["CO2", "diethyl carbonate"], bubble="si-moussa")
    explanation = package.explain("bubble_pressure", 313.45, 5e6, [0.5, 0.5])
    assert "other laboratories" in explanation.notes[0]


@pytest.mark.parametrize("names", [["CO2", "decane"], ["ethyl butyrate", "ethyl decanoate"], ["CO2"]])
def test_other_mixtures_are_refused(names):
    with pytest.raises(PropertyNotAvailableError, match="equation of state does"):
        propkg.Package(names, bubble="si-moussa").bubble_point([1.0] * len(names), T=313.0)
