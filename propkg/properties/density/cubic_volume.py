"""The corrected volume of a plain cubic equation, for the packages that name one.

    ln V = ln V_cubic + eta g(eta, t) + h(eta) ln(sum of x_i b_i / b)

Here eta = b / V_cubic and t = T / Tc. The correction g is a polynomial in eta times four bounded functions of
t. Its coefficients mix by covolume fraction, and a mixture adds its own as the spread of ln Tc grows. The
last term takes out of a dense fluid what a pair's l, which is fitted to pressures, adds to the covolume b.
"""

from __future__ import annotations

from collections.abc import Iterable

import cython
from cython.cimports.propkg.eos.fluid import Fluid
from cython.cimports.propkg.eos.tait.tait import TaitLiquid
from cython.cimports.propkg.kernels.codes import LIQUID, STABLE, VALUES
from cython.cimports.propkg.kernels.kernel import dot, listed
from cython.cimports.propkg.kernels.maths import log
from cython.cimports.propkg.properties.density.fluid_volume import FluidVolume

from propkg.eos.tait.liquids import liquids_of
from propkg.mixture import Mixture
from propkg.properties.density.correction import FORM, TERMS, correction_of, mixture_terms

_TERMS = cython.declare(cython.int, TERMS)
_HALF_SPREAD = cython.declare(cython.double, FORM.number("half_spread"))
_HALF_ONSET = cython.declare(cython.double, FORM.number("half_onset"))
_COLD_STEEPNESS = cython.declare(cython.double, FORM.number("cold_steepness"))
_PEAK_WIDTH = cython.declare(cython.double, FORM.number("peak_width"))


@cython.final
@cython.cclass
class CorrectedCubicVolume(FluidVolume):
    mismatches = cython.declare(list, visibility="readonly")
    covolumes: cython.p_double
    corrections: cython.p_double
    mixture_terms: cython.p_double
    ln_Tc: cython.p_double
    mixed: cython.p_double
    terms: cython.p_double
    covolume: float
    g: float
    correction_by_packing: float
    correction_by_t: float
    mean_ln_Tc: float
    spread: float
    contrast: float
    onset: float
    shrinkage: float

    def __init__(self, mixture: Mixture, fluid: Fluid, liquid: TaitLiquid) -> None:
        super().__init__(fluid)
        self.mixture_terms = self.copy_of(mixture_terms(mixture))
        self.ln_Tc = self.copy_of([log(each.Tc) for each in mixture.prepared(liquids_of)])
        self.covolumes, self.mixed, self.terms = self.zeros(self.n), self.zeros(_TERMS), self.zeros(_TERMS)
        self.mismatches, corrections = [], []
        x = self.zeros(self.n)
        reduced_T, reduced_P = FORM.numbers("anchor", 2)
        for i in range(self.n):
            compound = mixture.compounds[i]
            T, P = reduced_T * compound.Tc, reduced_P * compound.Pc
            x[i] = 1.0
            fluid.solve(T, P, x, LIQUID, VALUES)
            liquid.mix(x)
            x[i] = 0.0
            self.covolumes[i] = fluid.covolume
            self.mismatches.append((liquid.ln_volume(T, P, False) - log(fluid.V)) / fluid.packing)
            corrections += correction_of(compound, self.mismatches[i], mixture)
        self.corrections = self.copy_of(corrections)

    @cython.cfunc
    @cython.nogil
    def ln_volume(self, x: cython.p_double, liquid: TaitLiquid) -> float:
        packing = self.fluid.packing
        self.covolume = dot(x, self.covolumes, self.n)
        self.g = self.correction(x, self.fluid.T / liquid.Tc)
        self.shrinkage = log(self.covolume / self.fluid.covolume)
        self.onset = packing * packing / (_HALF_ONSET * _HALF_ONSET + packing * packing)
        return log(self.fluid.V) + packing * self.g + self.onset * self.shrinkage

    @cython.cfunc
    @cython.nogil
    def differentiate(self, liquid: TaitLiquid) -> cython.void:
        FluidVolume.differentiate(self, liquid)
        packing, t = self.fluid.packing, self.fluid.T / liquid.Tc
        by_ln_packing = packing * (self.g + packing * self.correction_by_packing)
        by_ln_packing += 2 * self.onset * (1 - self.onset) * self.shrinkage
        by_ln_t = packing * self.correction_by_t * t
        self.by_T *= 1 - by_ln_packing
        self.by_T += by_ln_t / self.fluid.T
        self.by_P *= 1 - by_ln_packing
        of_mixture = dot(self.mixture_terms, self.terms, _TERMS)
        by_spread = of_mixture * (1 - self.contrast) / (self.spread + _HALF_SPREAD)
        for i in range(self.n):
            offset = self.ln_Tc[i] - self.mean_ln_Tc
            own = self.contrast * of_mixture + by_spread * (offset * offset - self.spread) - self.g
            for k in range(_TERMS):
                own += self.corrections[i * _TERMS + k] * self.terms[k]
            size = self.covolumes[i] / self.covolume
            mixed_size = self.fluid.eos.partial_covolumes[i] / self.fluid.covolume
            slope = (1 - by_ln_packing) * self.by_amounts[i] + packing * size * own
            slope += by_ln_packing * (mixed_size - 1) + self.onset * (size - mixed_size)
            self.by_amounts[i] = slope - by_ln_t * liquid.Tc_slopes[i] / liquid.Tc

    @cython.cfunc
    @cython.nogil
    def correction(self, x: cython.p_double, t: float) -> float:
        """g at the present packing. Also sets its `terms` and its slopes."""
        mixed, terms = self.mixed, self.terms
        mean = spread = 0.0
        for i in range(self.n):
            mean += x[i] * self.covolumes[i] / self.covolume * self.ln_Tc[i]
        for i in range(self.n):
            offset = self.ln_Tc[i] - mean
            spread += x[i] * self.covolumes[i] / self.covolume * offset * offset
        self.mean_ln_Tc, self.spread, self.contrast = mean, spread, spread / (spread + _HALF_SPREAD)
        for k in range(_TERMS):
            mixed[k] = self.contrast * self.mixture_terms[k]
        for i in range(self.n):
            share = x[i] * self.covolumes[i] / self.covolume
            for k in range(_TERMS):
                mixed[k] += share * self.corrections[i * _TERMS + k]
        free = 1 - self.fluid.packing
        y = 1 - 2 * free * free  # from -1 to 1, and level at close packing
        distance, fourth = (t - 1) / _PEAK_WIDTH, t * t * t * t
        broad, cold, peak = 2 / (1 + t * t), 1 / (1 + _COLD_STEEPNESS * fourth), 1 / (1 + distance * distance)
        broad_slope, cold_slope = -t * broad * broad, -4 * _COLD_STEEPNESS * fourth / t * cold * cold
        peak_slope = -2 * distance * peak * peak / _PEAK_WIDTH
        value = by_y = by_t = 0.0
        power, power_slope = 1.0, 0.0
        for k in range(0, _TERMS, 4):
            terms[k], terms[k + 1] = power, power * (broad - 1)
            terms[k + 2], terms[k + 3] = power * cold, power * peak
            factor = mixed[k] + mixed[k + 1] * (broad - 1) + mixed[k + 2] * cold + mixed[k + 3] * peak
            value += factor * power
            by_y += factor * power_slope
            by_t += power * (
                mixed[k + 1] * broad_slope + mixed[k + 2] * cold_slope + mixed[k + 3] * peak_slope
            )
            power, power_slope = power * y, power_slope * y + power
        self.correction_by_packing, self.correction_by_t = 4 * free * by_y, by_t
        return value

    def tabulate(
        self, liquid: TaitLiquid, temperatures: Iterable[float], pressures: Iterable[float]
    ) -> list[list[float]]:
        """For a pure compound's stable phase, state by state: V_cubic, eta, then the terms of g."""
        x, rows = self.copy_of([1.0]), []
        liquid.mix(x)
        for T, P in zip(temperatures, pressures, strict=True):
            self.fluid.solve(T, P, x, STABLE, VALUES)
            self.ln_volume(x, liquid)
            rows.append([self.fluid.V, self.fluid.packing, *listed(self.terms, _TERMS)])
        return rows
