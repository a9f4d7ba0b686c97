"""Along a homologous series the molar volume at one T and P is linear in the number of repeat units."""

from collections.abc import Mapping

import numpy as np

from propkg.calibration.training._coolprop import COOLPROP
from propkg.calibration.training.density.evidence import Evidence, Series
from propkg.calibration.training.density.pure import Fit
from propkg.compounds.lookup import find_compound
from propkg.eos.tait.liquid import ATMOSPHERE, tabulate

_ACIDS = ["hexanoate", "heptanoate", "octanoate", "nonanoate", "decanoate", "laurate", "myristate"]
_ALKANES = "dec undec dodec tridec tetradec pentadec hexadec heptadec octadec nonadec eicos docos tetracos"
# Each series, with the temperatures and the greatest pressure that its best members cover.
_FAMILIES = {
    "n-alkanes": ([f"{stem}ane" for stem in _ALKANES.split()], (300.0, 440.0), 150e6),
    "pentaerythritol esters": ([f"PEC{carbons}" for carbons in range(4, 10)], (280.0, 395.0), 70e6),
    "glymes": (["diglyme", "TriEGDME", "TEGDME"], (280.0, 370.0), 100e6),
    "ethyl esters": ([f"ethyl {acid}" for acid in ["butyrate", "valerate", *_ACIDS]], (290.0, 390.0), 60e6),
}


def _support(evidence: Evidence) -> float:
    """From 0 to 1: how well the compound's own evidence fixes its compression."""
    compressed = sum(int((series.P > 10e6).sum()) for series in evidence.series)
    return max(min(compressed / 50, 1.0), min(sum(len(series.T) for series in evidence.series) / 100, 0.3))


def _say(evidence: Evidence) -> float:
    """Its weight as a teacher. One laboratory alone may be a tenth off in compressibility."""
    laboratories = sum((series.P > 10e6).sum() > 5 for series in evidence.series)
    is_confirmed = laboratories > 1 or COOLPROP in evidence.series[0].source
    return _support(evidence) * (1.0 if is_confirmed else 0.1)


def from_homologues(everyone: Mapping[str, Evidence], fits: Mapping[str, Fit]) -> dict[str, Series]:
    """For each thinly measured member, densities from a line through the others; near ones weigh most."""
    found = {}
    for family, (names, T_range, P_max) in _FAMILIES.items():
        grid = np.meshgrid(np.linspace(*T_range, 5), np.linspace(ATMOSPHERE**0.5, P_max**0.5, 4) ** 2)
        T, P = (each.ravel() for each in grid)
        members = [find_compound(name) for name in names]
        for member in members:
            if member.key in everyone and _support(everyone[member.key]) == 1:
                continue
            others = [other for other in members if other is not member and other.key in fits]
            units = np.array([(other.molar_mass - member.molar_mass) / member.molar_mass for other in others])
            volumes = np.exp([tabulate(o.Tc, o.Pc, fits[o.key].coefficients, T, P)[0] for o in others])
            weights = np.exp(-abs(units) / 0.3) * [_say(everyone[other.key]) for other in others]
            V = np.polyfit(units, volumes, 1, w=np.sqrt(weights))[1]
            scatter = 3e-4 * (1 + P / 60e6)
            rho = member.molar_mass / V
            found[member.key] = Series(f"the other {family}", T, P, rho, scatter, 1.5e-3, has_outliers=False)
    return found
