"""The constants that move each compound's H and S onto a reference state.

They are added to the ideal gas of each compound, so they are linear in the amounts: no equilibrium and no
heat duty depends on them.
"""

from dataclasses import replace

import numpy as np

from propkg.calculation.engine import Engine
from propkg.calculation.modes import FlashMode
from propkg.calculation.records import FLASH_P, FLASH_T
from propkg.calculation.zero import REFERENCE_STATES, ReferenceState
from propkg.compounds.ingredients import shares_in
from propkg.equilibrium.codes import PRESSURE, TEMPERATURE, VAPOR_MOLES
from propkg.errors import BadInputError
from propkg.kernels.codes import EXTRAPOLATED, LIQUID, SOLVED
from propkg.mixture import Mixture, Offset, Options

_VACUUM = 1e-3
"""Pa. A liquid's H and S no longer change below it, so an oil needs no vapour pressure."""
_INVOLATILE = 0.3
"""Of the critical temperature: every liquid's vapour pressure is under a few Pa there."""


def on_its_reference_state(mixture: Mixture) -> Mixture:
    """The mixture with the offsets that its options ask for."""
    if mixture.options.reference_state is None:
        return mixture
    state = REFERENCE_STATES[mixture.options.reference_state]
    plain = Options(eos=mixture.options.equation)
    offsets = tuple(
        _offset(Mixture((compound,), mixture.manifests, plain), [1.0], state)
        for compound in mixture.compounds
    )
    if any(each.is_blend for each in mixture.given):
        offsets = _of_blends(mixture, offsets, state)
    return replace(mixture, offsets=offsets)


def _of_blends(
    mixture: Mixture, own: tuple[Offset | None, ...], state: ReferenceState
) -> tuple[Offset | None, ...]:
    """A blend's tables put the blend itself on the state, so its parts' offsets move by the least."""
    rows, wanted, blends = [], [], [""] * len(own)
    for each, x in zip(mixture.given, shares_in(mixture.given), strict=True):
        if offset := _of_blend(mixture, x, state) if each.is_blend else own[x.index(1.0)]:
            rows.append(x)
            wanted.append(offset[:2])
            for i in np.flatnonzero(x) if each.is_blend else ():
                blends[i] = blends[i] or each.name
    if not any(blends):
        return own
    start = np.array([offset[:2] if offset else (0.0, 0.0) for offset in own])
    change, _, rank, _ = np.linalg.lstsq(rows, wanted - np.array(rows) @ start, rcond=None)
    if rank < len(rows):
        raise BadInputError(
            "Some of these blends can be mixed from the other names given, so not all can be on the "
            "reference state; leave one out."
        )
    moved = zip((start + change).tolist(), blends, own, strict=True)
    return tuple(Offset(H, S, blend) if blend else offset for (H, S), blend, offset in moved)


def _of_blend(mixture: Mixture, x: list[float], state: ReferenceState) -> Offset | None:
    """From its own parts alone: another compound may lack a heat capacity."""
    parts, kij = np.flatnonzero(x), mixture.options.kij
    options = replace(
        mixture.options, solids=False, kij=kij and tuple(tuple(kij[i][j] for j in parts) for i in parts)
    )
    fluid = Mixture(tuple(mixture.compounds[i] for i in parts), mixture.manifests, options)
    return _offset(fluid, [x[i] for i in parts], state)


def require_a_liquid(mixture: Mixture) -> None:
    """Refuse a reference state that would apply to nothing."""
    name = mixture.options.reference_state
    if name and not any(mixture.offsets):
        names = " or ".join(each.name for each in mixture.ingredients)
        advice = "leave the reference state out" if name == "NBP" else "choose NBP, or leave it out"
        raise BadInputError(
            f"The {name} reference state is the saturated liquid at {REFERENCE_STATES[name].place}, and "
            f"there is no such liquid of {names:.200}; {advice}."
        )


def _offset(fluid: Mixture, x: list[float], state: ReferenceState) -> Offset | None:
    """What a fluid's saturated liquid lacks of the state's H and S; None if there is no such liquid."""
    engine = Engine(fluid)
    kind, value = (PRESSURE, state.P) if state.T is None else (TEMPERATURE, state.T)
    record = engine.pool("flash").one(value, 0.0, x, FlashMode(kind, VAPOR_MOLES))
    if record[0] in (SOLVED, EXTRAPOLATED):
        T, P = record[FLASH_T], max(record[FLASH_P], _VACUUM)
    elif state.T is not None and all(state.T < _INVOLATILE * compound.Tc for compound in fluid.compounds):
        T, P = state.T, _VACUUM
    else:
        return None
    if not all(compound.ideal_gas_cp for compound in fluid.compounds):
        return Offset(0.0, 0.0)  # it has no H or S at all, and says so when asked for one
    liquid = engine.pool("caloric").one(T, P, x, LIQUID)
    H, S = (liquid[engine.place_of(name)[1]] for name in ("H", "S"))
    molar_mass = sum(share * compound.molar_mass for share, compound in zip(x, fluid.compounds, strict=True))
    return Offset(state.H * molar_mass - H, state.S * molar_mass - S)
