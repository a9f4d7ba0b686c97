"""Tables 1 and 3 of Zolfaghari and Yousefi 2019, with Table 1's rows set against the right names."""

from typing import NamedTuple

PAPER = "Zolfaghari and Yousefi 2019, doi 10.22036/pcr.2018.150936.1545"
TABLE_3 = f"the ends of the ranges in Table 3 of {PAPER}"


class Lubricant(NamedTuple):
    molar_mass: float
    """g/mol."""
    scaling_density: float
    """kg/m3. It is no measurement: for the esters it is 2 % too high."""
    Tb: float
    T_range: tuple[float, float]
    bar_range: tuple[float, float]
    density_range: tuple[float, float]
    needs_ends: bool = False
    """Whether the ThermoML archive lacks its compressed densities, and the ends can stand in.

    Those of the glymes cannot: by their speeds of sound, the greatest density belongs to 283.15 K.
    """

    @property
    def ends(self) -> tuple[list[float], list[float], list[float]]:
        """T, P and density of the two measurements that bound the ranges."""
        return [*self.T_range[::-1]], [1e5 * bar for bar in self.bar_range], [*self.density_range]


LUBRICANTS = {
    "TEGDME": Lubricant(222.28, 1009, 548.15, (278.15, 373.15), (1, 600), (937.5, 1051.5)),
    "TriEGDME": Lubricant(178.23, 986, 489.15, (278.15, 373.15), (1, 600), (908.6, 1027.5)),
    "PEC4": Lubricant(416.51, 1070, 752.45, (283.15, 343.15), (1.04, 348.48), (1008.0, 1078.2), True),
    "PEC5": Lubricant(472.62, 1038, 801.45, (278.15, 353.15), (1, 450), (974.4, 1058.6)),
    "PEC6": Lubricant(528.73, 1014, 847.55, (283.15, 343.15), (0.91, 344.34), (957.3, 1022.2), True),
    "PEC7": Lubricant(584.82, 995, 891.15, (278.15, 353.15), (1, 450), (939.1, 1018.6), True),
    "PEC8": Lubricant(640.94, 981, 932.65, (283.15, 343.15), (1.05, 344.74), (926.2, 988.5), True),
    "PEC9": Lubricant(697.04, 969, 972.25, (283.15, 353.15), (1, 450), (917.6, 990.3), True),
    "PEB8": Lubricant(640.94, 978, 920.85, (278.15, 353.15), (1, 450), (919.5, 995.5)),
    "DMC": Lubricant(90.08, 1073, 363.15, (278.15, 353.15), (1, 400), (988.3, 1113.2)),
    "squalane": Lubricant(422.81, 804.9, 743.45, (278.15, 398.15), (1, 600), (742.1, 839.9)),
    "DEGEE": Lubricant(134.17, 999, 475.15, (283.15, 353.15), (1, 250), (934.1, 1011.3)),
}
