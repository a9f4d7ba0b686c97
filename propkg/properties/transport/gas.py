"""Coefficients of the fluid regime from corresponding states, for a compound that has no fitted ones."""

from collections.abc import Sequence

from propkg.catalog.record import Record
from propkg.compounds import corresponding_states
from propkg.compounds.compound import Compound
from propkg.compounds.corresponding_states import GAS_CONSTANT

AVOGADRO = 6.02214076e23


def critical_volume(compound: Compound) -> float:
    return compound.Vc or corresponding_states.critical_volume(compound.Tc, compound.Pc, compound.omega)


def viscosity_scale(compound: Compound) -> float:
    momentum = (compound.molar_mass * GAS_CONSTANT * compound.Tc) ** 0.5
    return momentum / (critical_volume(compound) ** 2 * AVOGADRO) ** (1 / 3)


def chung_viscosity(compound: Compound) -> tuple[float, float]:
    """c0 and c1 of eta = c0 Tr^c1 / collision integral, Pa s (Chung, Lee and Starling 1984)."""
    Vc = 1e6 * critical_volume(compound)
    dipole = min(131.3 * (compound.dipole or 0.0) / (Vc * compound.Tc) ** 0.5, 1.5)
    shape = 1.0 - 0.2756 * min(compound.omega, 1.0) + 0.059035 * dipole**4
    return 4.0785e-6 * shape * (1e3 * compound.molar_mass * compound.Tc) ** 0.5 / Vc ** (2 / 3), 0.5


def bounded_omega(compound: Compound) -> float:
    """The reference fluids span about this much."""
    return min(max(compound.omega, 0.0), 0.8)


def usual_dense(compound: Compound, constants: Record, size: int) -> tuple[float, ...]:
    omega = bounded_omega(compound)
    lines = zip(
        *(constants.numbers(name, size) for name in ("usual_dense", "usual_dense_per_omega")), strict=True
    )
    return tuple(constant + slope * omega for constant, slope in lines)


def matched(usual: Sequence[float], terms: Sequence[float], wanted: float, free: int) -> tuple[float, ...]:
    """The usual coefficients, with the `free` one set so that the terms add up to what is wanted.

    The others shrink if they would leave it less than a fifth, so that all stay positive.
    """
    others = sum(c * term for k, (c, term) in enumerate(zip(usual, terms, strict=True)) if k != free)
    wanted = max(wanted, 0.1 * others)
    shrink = min(1.0, 0.8 * wanted / others)
    return tuple(
        (wanted - shrink * others) / terms[k] if k == free else shrink * c for k, c in enumerate(usual)
    )
