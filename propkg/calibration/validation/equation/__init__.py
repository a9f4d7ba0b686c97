"""The equations of state against the reference equations in CoolProp, and against their own identities."""

import warnings
from collections.abc import Iterator
from importlib.util import find_spec

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.validation.equation import cycles, fluids, mixtures, pumps, uncertainties
from propkg.calibration.validation.figure import Figure
from propkg.errors import PropkgWarning


def figures(tables: MeasuredTables, peers: bool) -> Iterator[Figure]:
    yield from pumps.figures()
    if find_spec("CoolProp"):
        for part in (fluids, cycles, mixtures, uncertainties):
            yield from part.figures()
    else:
        warnings.warn('The reference equations need the extra "peers" to be compared with.', PropkgWarning, 2)
