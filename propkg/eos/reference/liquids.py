"""Each compound's translation: from its reference equation, or else fitted here to its Tait liquid."""

import numpy as np

from propkg.catalog.manifests import Manifests, remembered
from propkg.compounds.compound import Compound
from propkg.eos.cubic.cubic import Cubic
from propkg.eos.cubic.families import PENG_ROBINSON
from propkg.eos.cubic.mixing.van_der_waals import VanDerWaals
from propkg.eos.cubic.pure import twu_attraction
from propkg.eos.fluid import Fluid
from propkg.eos.reference.compounds import corrected, reference_record
from propkg.eos.reference.corrected_cubic import CorrectedCubic
from propkg.eos.reference.translation_terms import POWERS, PRESSURES, TranslationTerms, fitted_translation
from propkg.eos.tait.liquid import tabulate
from propkg.eos.tait.liquids import liquid_of

_ABOVE_SATURATION = np.array([0.0, 1e7, 3e7, 6e7, 1.1e8])  # Pa
_HOTTEST = 0.85  # T / Tc


@remembered
def translation_of(compound: Compound, manifests: Manifests) -> TranslationTerms:
    if record := reference_record(compound, manifests):
        terms = record.section("translation")
        amplitudes = terms.numbers("amplitudes_m3_mol", POWERS * len(PRESSURES))
        scale = terms.number("pressure_scale", positive=True)
        return TranslationTerms(compound.Tc, terms.number("constant_m3_mol"), amplitudes, scale)

    liquid, Tc = liquid_of(compound, manifests), compound.Tc
    low, high, _ = liquid.limits
    temperatures = np.linspace(min(low - 20, 0.45 * Tc), _HOTTEST * min(Tc, liquid.Tc), 12).clip(0.15 * Tc)
    floors = np.array([1.2 * compound.vapor_pressure(T) + 0.1 * compound.Pc for T in temperatures])
    T, P = np.repeat(temperatures, len(_ABOVE_SATURATION)), (floors[:, None] + _ABOVE_SATURATION).ravel()
    volume = np.exp(tabulate(liquid.Tc, liquid.Pc, liquid.coefficients, T, P)[0])
    covolumes = [PENG_ROBINSON.covolume(Tc, compound.Pc)]
    cubic = Cubic(PENG_ROBINSON, VanDerWaals(twu_attraction(PENG_ROBINSON, [compound]), covolumes))
    fluid = Fluid(CorrectedCubic(cubic, covolumes, [corrected(compound, manifests)]))
    own_volume, packing = np.transpose(fluid.liquid_volumes(T, P, [1.0]))
    # Tait's equation counts less beyond its data, and in a liquid so expanded that the cubic leads.
    beyond = np.maximum(low - T, T - high).clip(0) / 40
    error = 2e-4 * (1 + beyond**2 + ((1 - packing) / 0.2) ** 4 + (P / 8e7) ** 2)
    return fitted_translation(Tc, T, P, volume, own_volume, covolumes[0], error)
