"""The sweep's mixtures, and states that crowd around their phase boundaries and critical points."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import propkg

Array = NDArray[np.float64]

GAS = [
    *("methane", "ethane", "propane", "isobutane", "butane", "isopentane", "pentane", "hexane", "heptane"),
    *("nitrogen", "CO2", "hydrogen sulfide"),
]
HEAVY_ENDS = [
    *(
        "octane",
        "nonane",
        "decane",
        "undecane",
        "dodecane",
        "tetradecane",
        "hexadecane",
        "octadecane",
        "eicosane",
    ),
    *(
        "cyclohexane",
        "methylcyclohexane",
        "benzene",
        "toluene",
        "p-xylene",
        "ethyl butyrate",
        "ethyl decanoate",
    ),
    *("squalane", "PEC5"),
]


@dataclass(frozen=True)
class Case:
    name: str
    compounds: list[str]
    T_range: tuple[float, float]
    highest_P: float
    weights: list[float]
    """Of the Dirichlet distribution that compositions are drawn from."""
    share: float = 1.0
    """Its part of a sweep; less for the mixtures whose audit is slow."""
    solids: bool = False


CASES = [
    Case("CO2", ["CO2"], (217, 450), 3e7, [1]),
    Case("CO2 + ethyl decanoate", ["CO2", "ethyl decanoate"], (250, 700), 4e7, [2, 0.5]),
    Case("CO2 + ethyl butyrate", ["CO2", "ethyl butyrate"], (250, 600), 3e7, [1.5, 0.5]),
    Case("CO2 + PEC5", ["CO2", "PEC5"], (240, 450), 4e7, [3, 0.4]),
    Case("CO2 + squalane", ["CO2", "squalane"], (240, 450), 4e7, [3, 0.4]),
    Case("CO2 + water", ["CO2", "water"], (274, 650), 6e7, [0.4, 0.4]),
    Case("CO2 + methane", ["CO2", "methane"], (170, 320), 2e7, [0.8, 0.8]),
    Case("CO2 + ethane", ["CO2", "ethane"], (200, 320), 1e7, [0.8, 0.8]),
    Case("methane + decane", ["methane", "decane"], (200, 650), 9e7, [2, 0.5]),
    Case("water + ethanol", ["water", "ethanol"], (274, 660), 3e7, [0.8, 0.8]),
    Case("CO2 + water + hexane", ["CO2", "water", "hexane"], (274, 560), 3e7, [0.7, 0.7, 0.7]),
    Case("CO2 + PEB8 + ethanol", ["CO2", "PEB8", "ethanol"], (250, 420), 3e7, [4, 0.3, 0.5]),
    Case("12-compound gas", GAS, (150, 380), 2e7, [30, 3, 2, 0.6, 0.8, 0.4, 0.4, 0.3, 0.3, 1, 3, 0.5], 0.4),
    Case("30 compounds", GAS + HEAVY_ENDS, (250, 650), 4e7, [8, *[0.6] * 9, 8, 0.5, *[0.3] * 18], 0.15),
]
_HUMID_GAS = ["nitrogen", "oxygen", "CO2", "water"]
_COLD_GAS = ["methane", "ethane", "CO2", "benzene", "decane"]
WITH_SOLIDS = [
    Case(f"{name}, with solids", compounds, T_range, highest_P, weights, share, solids=True)
    for name, compounds, T_range, highest_P, weights, share in (
        ("CO2", ["CO2"], (150, 320), 1e8, [1], 0.3),
        ("water", ["water"], (220, 320), 1e8, [1], 0.2),
        ("CO2 + methane", ["CO2", "methane"], (85, 260), 2e7, [0.8, 0.8], 0.3),
        ("CO2 + naphthalene", ["CO2", "naphthalene"], (190, 400), 4e7, [2, 0.4], 0.3),
        ("CO2 + PEC5", ["CO2", "PEC5"], (190, 300), 2e7, [3, 0.4], 0.1),
        ("three aromatics", ["benzene", "p-xylene", "naphthalene"], (230, 360), 3e7, [1, 1, 0.6], 0.2),
        ("flue gas", _HUMID_GAS, (150, 320), 1e7, [6, 1, 2, 0.3], 0.1),
        ("natural gas", _COLD_GAS, (100, 280), 1e7, [20, 2, 2, 0.2, 0.2], 0.05),
        ("wet natural gas", [*_COLD_GAS, "water"], (200, 300), 1e7, [20, 2, 2, 0.2, 0.2, 0.2], 0.05),
    )
]


@dataclass(frozen=True)
class States:
    z: Array
    T: Array
    P: Array


def draw_states(case: Case, package: propkg.Package, count: int, seed: int) -> States:
    """Four tenths anywhere, four tenths beside a phase boundary, and the rest near critical points."""
    random = np.random.default_rng(seed)
    parts = [
        _near_critical(case, package, random, count // 5),
        _near_boundaries(case, package, random, 2 * count // 5),
    ]
    parts.append(_anywhere(case, random, count - sum(len(part.T) for part in parts)))
    return States(*(np.concatenate([getattr(part, name) for part in parts]) for name in "zTP"))


def draw_hard_states(case: Case, package: propkg.Package, count: int, seed: int) -> States:
    """Where the envelope passes through a critical point, and a hair off the phase boundaries there."""
    random = np.random.default_rng(seed)
    points = _critical_points(case, package, random, count // 50 + 2)
    if not len(points):
        return _anywhere(case, random, count)
    slopes = np.zeros(len(points))
    for row, (*z, T, P) in enumerate(points):
        line = package.flash(
            z, T=T * (1 + np.array([-1, 1, -1, 1]) * 1e-4), vapor_fraction=[0.1, 0.9, 0.9, 0.1]
        )
        for near in np.flatnonzero(np.abs(line.P / P - 1) < 1e-2)[:1]:
            slopes[row] = np.log(line.P[near] / P) / np.log(line.T[near] / T)
    rows = random.integers(len(points), size=count)
    along, across = _nudges(random, count, 3e-7, 1e-2), _nudges(random, count, 1e-4, 3.0) - 1
    z, T = points[rows, :-2], points[rows, -2] * along
    P = points[rows, -1] * along ** (slopes[rows] + across)
    edge = _boundaries_between(
        package, z, np.stack([[T, P], [T, P * _nudges(random, count, 1e-6, 0.1)]]), count
    )
    off_edge = edge.P * _nudges(random, len(edge.P), 1e-9, 1e-3)
    return States(np.concatenate([z, edge.z]), np.concatenate([T, edge.T]), np.concatenate([P, off_edge]))


def _anywhere(case: Case, random: np.random.Generator, count: int) -> States:
    z = random.dirichlet(case.weights, count)
    if z.shape[1] > 1:  # one state in ten has a compound as a trace, or not at all
        rows = np.flatnonzero(random.random(count) < 0.1)
        columns = random.integers(z.shape[1], size=len(rows))
        z[rows, columns] *= 10 ** random.uniform(-15, -3, len(rows)) * (random.random(len(rows)) < 0.8)
    coldest, hottest = case.T_range
    T = coldest + (hottest - coldest) * random.random(count) ** 2
    lowest = np.where(random.random(count) < 0.2, 1e3, 3e5)
    return States(
        z / z.sum(axis=1, keepdims=True), T, lowest * (case.highest_P / lowest) ** random.random(count)
    )


def _nudges(random: np.random.Generator, count: int, least: float, most: float) -> Array:
    return 1 + random.choice([-1, 1], count) * least * (most / least) ** random.random(count)


def _near_boundaries(case: Case, package: propkg.Package, random: np.random.Generator, count: int) -> States:
    first, second = (_anywhere(case, random, 3 * count) for _ in range(2))
    ends = np.stack(
        [[first.T, first.P], [np.where(random.random(3 * count) < 0.5, first.T, second.T), second.P]]
    )
    edge = _boundaries_between(package, first.z, ends, count)
    return States(edge.z, edge.T, edge.P * _nudges(random, len(edge.P), 1e-7, 3e-2))


def _boundaries_between(package: propkg.Package, z: Array, ends: Array, count: int) -> States:
    """Bisect between two states of one composition whose phases differ."""

    def phases(z: Array, state: Array) -> Array:
        found = package.flash(z, T=state[0], P=state[1])
        fluids = found.vapor.present + 2 * found.liquid.present + 4 * found.liquid2.present
        return fluids + 8 * sum(solid.present for solid in found.solids)

    at_first = phases(z, ends[0])
    differing = np.flatnonzero(at_first != phases(z, ends[1]))[:count]
    z, at_first, (near, far) = z[differing], at_first[differing], ends[..., differing]
    for _ in range(24):
        middle = np.sqrt(near * far)
        same = phases(z, middle) == at_first
        near, far = np.where(same, middle, near), np.where(same, far, middle)
    return States(z, near[0], near[1])


def _critical_points(case: Case, package: propkg.Package, random: np.random.Generator, tries: int) -> Array:
    """Rows of z, T and P."""
    points = []
    for z in _anywhere(case, random, tries).z:
        try:
            critical = package.critical_point(z)
        except propkg.NoSuchStateError:
            continue
        if critical.P < 1e8:
            points.append([*z, critical.T, critical.P])
    return np.array(points)


def _near_critical(case: Case, package: propkg.Package, random: np.random.Generator, count: int) -> States:
    points = _critical_points(case, package, random, min(60, count // 10 + 2))
    if not len(points):
        return _anywhere(case, random, count)
    picked = random.choice(points, count)
    T, P = (
        picked[:, -2] * _nudges(random, count, 1e-6, 2e-2),
        picked[:, -1] * _nudges(random, count, 1e-6, 5e-2),
    )
    return States(picked[:, :-2], T, P)
