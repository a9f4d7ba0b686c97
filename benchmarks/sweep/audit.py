"""Judge a flash's answer by the conditions of equilibrium, using fugacity coefficients alone."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import propkg
from benchmarks.sweep.states import Array

Mask = NDArray[np.bool_]

LEAST_DISTANCE = -1e-8
"""The tangent-plane distance, over RT, below which a phase was missed."""


@dataclass(frozen=True)
class Answers:
    """Any engine's phases, as `x[state, phase, compound]` and `fractions[state, phase]`; NaN where absent."""

    z: Array
    T: Array
    P: Array
    fractions: Array
    x: Array
    is_vapor: Array
    is_solid: Array | None = None

    @classmethod
    def of(cls, z: Array, found: propkg.Equilibria) -> "Answers":
        phases = found.phases or (found.liquid,)
        fractions = np.stack([np.where(phase.present, phase.fraction, np.nan) for phase in phases], axis=1)
        is_vapor = np.broadcast_to([phase.label == "vapor" for phase in phases], fractions.shape)
        is_solid = np.broadcast_to([phase.label.startswith("solid") for phase in phases], fractions.shape)
        x = np.stack([phase.x for phase in phases], axis=1)
        return cls(z, np.asarray(found.T), np.asarray(found.P), fractions, x, is_vapor, is_solid)


def faults(
    package: propkg.Package,
    answers: Answers,
    tolerance: float = 1e-8,
    search: bool | Mask = True,
    own: bool = True,
) -> Array:
    """For each state, the name of the first condition that it breaks, or an empty string.

    `search` says where to look for a missed phase. Unless the answers are propkg's `own`, each phase is
    credited with its better root, and traces need not balance.
    """
    verdicts = np.full(len(answers.z), "", dtype=object)
    searched = np.broadcast_to(search, len(verdicts))
    for start in range(0, len(verdicts), 200):
        part = Answers(*(v if v is None else v[start : start + 200] for v in vars(answers).values()))
        verdicts[start : start + 200] = _faults(package, part, tolerance, searched[start : start + 200], own)
    return verdicts


def _faults(package: propkg.Package, answers: Answers, tolerance: float, search: Mask, own: bool) -> Array:
    z, present = answers.z, ~np.isnan(answers.fractions)
    failed = ~present.any(axis=1)
    T, P = np.where(failed, 300.0, answers.T)[:, None], np.where(failed, 1e5, answers.P)[:, None]
    x = np.where(present[..., None], answers.x, z[:, None])
    fractions = np.nan_to_num(answers.fractions)
    imbalance = np.abs(np.einsum("sk,ski->si", fractions, x) - z) > 0.1 * tolerance * (z if own else 1)
    negative = (fractions < 0).any(axis=1) | (x < 0).any(axis=(1, 2))

    ln_f = _ln_fugacities(package, T, P, x, answers.is_vapor if own else None)
    is_solid = np.zeros_like(present) if answers.is_solid is None else answers.is_solid
    of_solids = _ln_solid_fugacities(package, T, P) if package.options.solids else np.full(z.shape, np.inf)
    ln_f = np.where(is_solid[..., None], of_solids[:, None], ln_f)
    counted = present[..., None] & (x > 1e-250)
    plane = np.where(counted, ln_f, -np.inf).max(axis=1)
    unequal = (np.where(counted, plane[:, None] - np.where(counted, ln_f, 0), 0) > tolerance).any(axis=(1, 2))

    # Phases of one composition are distinct only if the fluid has two roots there.
    roots = [package.phase(T, P, x, label).residual_S for label in ("liquid", "vapor")]
    trivial = np.zeros(len(z), dtype=bool)
    for k in range(x.shape[1]):
        for m in range(k):
            alike = (np.abs(x[:, k] - x[:, m]) <= 1e-6 * x[:, k]).all(axis=1)
            one_root = (roots[0][:, k] == roots[1][:, k]) | (answers.is_vapor[:, k] == answers.is_vapor[:, m])
            trivial |= present[:, k] & present[:, m] & alike & one_root & (is_solid[:, k] == is_solid[:, m])

    missed = np.zeros(len(z), dtype=bool)
    if search.any():
        given = (values[search] for values in (T, P, z, x, np.where(np.isfinite(plane), plane, 0)))
        missed[search] = _least_distance(package, *given) < min(LEAST_DISTANCE, -tolerance)
    supersaturated = (plane > of_solids + tolerance).any(axis=1)
    return np.select(
        [failed, imbalance.any(axis=1) | negative, unequal, trivial, missed, supersaturated],
        ["failed", "mass balance", "unequal fugacities", "trivial solution", "missed phase", "missed solid"],
        "",
    )


def misses_vapor(package: propkg.Package, answers: Answers, stable: propkg.Equilibria) -> Mask:
    """Whether a gas over one liquid has a lower G, by substitution from the feed and each stable liquid."""
    z, T, P = answers.z[:, None], answers.T[:, None], answers.P[:, None]
    own = np.where(np.isnan(answers.x), z, answers.x)
    each = np.einsum("ski,ski->sk", own, _ln_fugacities(package, T, P, own, answers.is_vapor))
    least = np.nansum(answers.fractions * each, axis=1, keepdims=True)

    x, ln_phi_vapor = np.stack([answers.z, stable.liquid.x, stable.liquid2.x], axis=1), np.zeros(1)
    for _ in range(12):
        K = np.exp(np.clip(package.ln_fugacity_coefficients(T, P, x, "liquid") - ln_phi_vapor, -200, 200))
        share = np.full((*x.shape[:2], 1), 0.5)
        for halving in range(2, 42):
            surplus = np.sum(z * (K - 1) / (1 + share * (K - 1)), axis=2, keepdims=True)
            share += np.sign(surplus) / 2**halving
        x = z / (1 + share * (K - 1))
        y = K * x
        amounts = np.concatenate([(1 - share) * x, share * y], axis=2)
        x, y = (each / each.sum(axis=2, keepdims=True) for each in (x, y))
        last, ln_phi_vapor = ln_phi_vapor, np.asarray(package.ln_fugacity_coefficients(T, P, y, "vapor"))
    ln_f = [_ln_fugacities(package, T, P, each, np.array(each is y)) for each in (x, y)]
    G = np.sum(amounts * np.concatenate(ln_f, axis=2), axis=2)
    critical_volumes = [0.3 * 8.314 * compound.Tc / compound.Pc for compound in package.compounds]
    is_gas = package.phase(T, P, y, "vapor").molar_volume > y @ critical_volumes
    settled = (np.abs(ln_phi_vapor - last) < 1e-6).all(axis=2)
    return (is_gas & settled & (least + LEAST_DISTANCE > G)).any(axis=1)


def _ln_solid_fugacities(package: propkg.Package, T: Array, P: Array) -> Array:
    """ln(f / P) of each compound's solid, at any T; infinity for one without."""
    found = package.ln_fugacity_coefficients(T, P, np.eye(len(package.compounds)), "solid")
    return np.nan_to_num(np.diagonal(np.asarray(found), axis1=1, axis2=2), nan=np.inf)


def _ln_fugacities(
    package: propkg.Package, T: Array, P: Array, x: Array, is_vapor: Array | None = None
) -> Array:
    """ln(x phi) on the root of the phase's label, or else on that of least Gibbs energy."""
    liquid, vapor = (
        np.asarray(package.ln_fugacity_coefficients(T, P, x, label)) for label in ("liquid", "vapor")
    )
    liquid_wins = np.einsum("...i,...i", x, liquid - vapor) < 0 if is_vapor is None else ~is_vapor
    return np.log(np.maximum(x, 1e-300)) + np.where(liquid_wins[..., None], liquid, vapor)


def _least_distance(package: propkg.Package, T: Array, P: Array, z: Array, x: Array, plane: Array) -> Array:
    """Brute force: a wide net of compositions, then damped substitution from its lowest points."""

    def distances(trials: Array) -> tuple[Array, Array]:
        trials = np.where(z[:, None] > 0, np.maximum(trials, 1e-250), 0)
        trials /= trials.sum(axis=-1, keepdims=True)
        excess = np.where(z[:, None] > 0, _ln_fugacities(package, T, P, trials) - plane[:, None], 0)
        return np.einsum("...i,...i", trials, excess), trials * np.exp(-0.6 * np.clip(excess, -40, 40))

    wide, local = _net(z.shape[1]), _around(np.abs(x))
    found, moved = distances(np.concatenate([np.broadcast_to(wide, (len(z), *wide.shape)), local], axis=1))
    least = found.min(axis=1)
    # Start from the best of each stretch of the net, since the overall best lie at the known phases.
    stretches = np.array_split(np.arange(found.shape[1]), 16)
    best = np.stack([stretch[found[:, stretch].argmin(axis=1)] for stretch in stretches], axis=1)
    moved = np.take_along_axis(moved, best[..., None], axis=1)
    for _ in range(12):
        found, moved = distances(moved)
        least = np.minimum(least, found.min(axis=1))
    return least


def _net(n: int) -> Array:
    if n <= 2:
        logits = np.concatenate(
            [np.linspace(-20, -8, 13), np.linspace(-7.5, 7.5, 151), np.linspace(8, 20, 13)]
        )
        return (1 / (1 + np.exp(np.outer(logits, [1, -1]))))[:, :n]
    random = np.random.default_rng(0)
    points = np.concatenate([np.eye(n) + 1e-6, *(random.dirichlet([a / n] * n, 80) for a in (0.3, 1.0, 3.0))])
    return points[np.argsort(points.argmax(axis=1), kind="stable")]


def _around(x: Array) -> Array:
    """Compositions close to each phase, tilted toward its first or its last compounds, and between phases."""
    states, phases, n = x.shape
    sizes = np.geomspace(2e-3, 2, 9)
    tilts = np.exp(np.outer(np.concatenate([-sizes, sizes]), np.linspace(-1, 1, n)))
    shares = np.linspace(0.05, 0.95, 7)[:, None]
    between = [
        x[:, k, None] ** shares * x[:, m, None] ** (1 - shares) for k in range(phases) for m in range(k)
    ]
    return np.concatenate([(x[:, :, None] * tilts).reshape(states, -1, n), *between], axis=1)
