"""The default volume of any phase: Tait's liquid, joined to the corrected equation of state.

    ln V = w ln V_Tait + (1 - w) (ln V_eos + eta g(eta, t) + h(eta) ln(sum of x_i b_i / b))

Here eta = b / V_eos is the packing of the equation of state's root, and t = T / Tc. The weight w rises
smoothly from 0 to 1 between eta = 0.45 and 0.65, and fades between t = 1 and 1.4. No phase label enters, so
two phases that merge in the equation of state merge here too. The correction g is a polynomial in eta times
four bounded functions of t; its coefficients mix by covolume fraction, and a mixture adds its own as the
spread of ln Tc grows. The last term takes out of a dense fluid what a pair's l, which is fitted to pressures,
adds to the covolume b. A liquid that is asked for where there is none comes from `pseudo_liquid`.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import cython
from cython.cimports.propkg.kernels.codes import FORCED_LIQUID, LIQUID, STABLE, THERMAL, VALUES
from cython.cimports.propkg.kernels.kernel import dot, listed
from cython.cimports.propkg.kernels.maths import exp, log, sqrt
from cython.cimports.propkg.properties.density.pseudo_liquid import PseudoLiquid
from cython.cimports.propkg.properties.density.tait import TaitLiquid
from cython.cimports.propkg.properties.model import VolumeModel

from propkg.fluids import build_fluid
from propkg.mixture import Mixture
from propkg.properties.density.correction import ANCHOR, correction_of, mixture_terms
from propkg.properties.density.liquid import FLUID_P_MAX, FLUID_T_MAX
from propkg.properties.density.liquids import liquids_of
from propkg.properties.density.pairs import pair_matrices
from propkg.properties.density.trust import explain_volume
from propkg.properties.explanation import Explanation

_TERMS = cython.declare(cython.int, 20)
# The variance of ln Tc at which a mixture has half of the mixtures' terms.
_HALF_SPREAD = cython.declare(cython.double, 0.03)


@cython.cclass
class JoinedVolume(VolumeModel):
    """After each call, `packing` is eta and `weight` is w."""

    def __init__(self, mixture: Mixture) -> None:
        n = len(mixture.compounds)
        super().__init__(n)
        liquids = mixture.prepared(liquids_of)
        self.mixture = mixture
        self.fluid = build_fluid(mixture)
        self.liquid = TaitLiquid([liquid.numbers for liquid in liquids], *mixture.prepared(pair_matrices))
        self.limits = self.copy_of([limit for liquid in liquids for limit in liquid.limits])
        self.fluid_T_max, self.fluid_P_max = FLUID_T_MAX, FLUID_P_MAX
        self.pseudo_liquid = PseudoLiquid(self.fluid)
        self.mixture_terms = self.copy_of(mixture_terms(mixture))
        self.ln_Tc = self.copy_of([log(liquid.Tc) for liquid in liquids])
        self.covolumes = self.zeros(n)
        self.mixed = self.zeros(_TERMS)
        self.terms = self.zeros(_TERMS)
        self.mismatches = []
        corrections = []
        x = self.zeros(n)
        for i in range(n):
            compound = mixture.compounds[i]
            T, P = ANCHOR[0] * compound.Tc, ANCHOR[1] * compound.Pc
            x[i] = 1.0
            self.fluid.solve(T, P, x, LIQUID, VALUES)
            self.liquid.mix(x)
            x[i] = 0.0
            self.covolumes[i] = self.fluid.covolume
            gap = self.liquid.ln_volume(T, P, False) - log(self.fluid.V)
            self.mismatches.append(gap * self.fluid.V / self.fluid.covolume)
            corrections += correction_of(compound, self.mismatches[i], mixture)
        self.corrections = self.copy_of(corrections)

    @cython.cfunc
    @cython.nogil
    def evaluate(self, T: float, P: float, x: cython.p_double, root: cython.int) -> float:
        return self.volume(T, P, x, root, False)

    @cython.cfunc
    @cython.nogil
    def differentiate(self, T: float, P: float, x: cython.p_double, root: cython.int) -> float:
        return self.volume(T, P, x, root, True)

    @cython.cfunc
    @cython.nogil
    def volume(
        self, T: float, P: float, x: cython.p_double, root: cython.int, with_derivatives: cython.bint
    ) -> float:
        self.pseudo_liquid.depth = 0.0
        V = self.joined(T, P, x, LIQUID if root == FORCED_LIQUID else root, with_derivatives)
        if root != FORCED_LIQUID or not self.pseudo_liquid.locate(T, P):
            return V
        if self.pseudo_liquid.share == 0:
            self.extrapolated = True
            return V
        by_T = by_P = 0.0
        if with_derivatives:  # rare enough for differences; the partial volumes are left as they were
            by_T = (self.continued(T * (1 + 1e-6), P, x) - self.continued(T * (1 - 1e-6), P, x)) / (2e-6 * T)
            step = 1e-5 * (P + self.pseudo_liquid.share * self.pseudo_liquid.edge)
            lower = max(P - step, 0.5 * P)
            by_P = (self.continued(T, P + step, x) - self.continued(T, lower, x)) / (P + step - lower)
        V = exp(self.continued(T, P, x))
        self.dV_dT, self.dV_dP, self.extrapolated = V * by_T, V * by_P, True
        return V

    @cython.cfunc
    @cython.nogil
    def continued(self, T: float, P: float, x: cython.p_double) -> float:
        """ln V of the liquid, on either side of its edge."""
        ln_V = log(self.joined(T, P, x, LIQUID, False))
        if not self.pseudo_liquid.locate(T, P):
            return ln_V
        at_edge = self.joined(T, self.pseudo_liquid.edge, x, LIQUID, True)
        beyond = log(at_edge) + self.pseudo_liquid.expansion(-self.dV_dP / at_edge)
        return ln_V + self.pseudo_liquid.share * (beyond - ln_V)

    @cython.cfunc
    @cython.nogil
    def joined(
        self, T: float, P: float, x: cython.p_double, root: cython.int, with_derivatives: cython.bint
    ) -> float:
        self.fluid.solve(T, P, x, root, THERMAL if with_derivatives else VALUES)
        self.covolume = dot(x, self.covolumes, self.n)
        self.packing = self.fluid.packing
        t = T / self.liquid.mix(x)
        dense, dense_slope = _step(self.packing, 0.45, 0.65)
        cool, cool_slope = _step(t, 1.4, 1.0)
        w = self.weight = dense * cool
        self.extrapolated = self.outside(T, P)

        hot, hot_slope = _step(t, 0.65, 0.8)
        needs_fluid: cython.bint = w < 1 or hot > 0
        ln_liquid = self.liquid.ln_volume(T, P, with_derivatives) if w > 0 else 0.0
        ln_fluid = correction = shrinkage = onset = excess = excess_slope = 0.0
        if needs_fluid:
            correction, shrinkage = self.correction(x, t), log(self.covolume / self.fluid.covolume)
            onset = 1 - 0.01 / (0.01 + self.packing * self.packing)
            ln_fluid = log(self.fluid.V) + self.packing * correction + onset * shrinkage
            if w > 0:
                excess, excess_slope = _excess(ln_liquid - ln_fluid)
        gap = ln_liquid - ln_fluid - hot * excess
        V = exp(ln_fluid + w * gap)
        if not with_derivatives:
            return V

        by_T = by_P = 0.0
        of_liquid = w * (1 - hot * excess_slope)
        for i in range(self.n):
            self.partial_volumes[i] = V
        self.liquid.differentiate_composition()
        if w > 0:
            by_T, by_P = of_liquid * self.liquid.expansivity, -of_liquid * self.liquid.compressibility
            for i in range(self.n):
                self.partial_volumes[i] += V * of_liquid * self.liquid.composition_slopes[i]
        if needs_fluid:
            of_fluid = 1 - of_liquid
            share = of_fluid * self.packing
            by_ln_packing = share * (correction + self.packing * self.correction_by_packing)
            by_ln_packing += of_fluid * 2 * onset * (1 - onset) * shrinkage
            by_ln_packing += gap * dense_slope * cool * self.packing
            by_t = share * self.correction_by_t + gap * dense * cool_slope - w * excess * hot_slope
            by_ln_eos = of_fluid - by_ln_packing
            by_T += by_ln_eos * self.fluid.dV_dT / self.fluid.V + by_t * t / T
            by_P += by_ln_eos * self.fluid.dV_dP / self.fluid.V
            of_mixture = dot(self.mixture_terms, self.terms, _TERMS)
            by_spread = of_mixture * (1 - self.contrast) / (self.spread + _HALF_SPREAD)
            for i in range(self.n):
                offset = self.ln_Tc[i] - self.mean_ln_Tc
                own = self.contrast * of_mixture + by_spread * (offset * offset - self.spread) - correction
                for k in range(_TERMS):
                    own += self.corrections[i * _TERMS + k] * self.terms[k]
                size = self.covolumes[i] / self.covolume
                mixed_size = self.fluid.eos.partial_covolumes[i] / self.fluid.covolume
                slope = by_ln_eos * (self.fluid.partial_volumes[i] / self.fluid.V - 1) + share * size * own
                slope += by_ln_packing * (mixed_size - 1) + of_fluid * onset * (size - mixed_size)
                slope -= by_t * t * self.liquid.Tc_slopes[i] / self.liquid.Tc
                self.partial_volumes[i] += V * slope
        self.dV_dT, self.dV_dP = V * by_T, V * by_P
        return V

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
        y = 1 - 2 * (1 - self.packing) * (1 - self.packing)  # from -1 to 1, and level at close packing
        distance, fourth = (t - 1) / 0.1, t * t * t * t
        broad, cold, peak = 2 / (1 + t * t), 1 / (1 + 8 * fourth), 1 / (1 + distance * distance)
        broad_slope, cold_slope = -t * broad * broad, -32 * fourth / t * cold * cold
        peak_slope = -2 * distance * peak * peak / 0.1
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
        self.correction_by_packing, self.correction_by_t = 4 * (1 - self.packing) * by_y, by_t
        return value

    @cython.cfunc
    @cython.nogil
    def outside(self, T: float, P: float) -> cython.bint:
        """For a liquid, whether compounds outside their ranges hold over a quarter of phi."""
        if self.weight < 0.5:
            return self.fluid_T_max < T or self.fluid_P_max < P
        share = 0.0
        for i in range(self.n):
            if not (self.limits[3 * i] <= T <= self.limits[3 * i + 1] and self.limits[3 * i + 2] >= P):
                share += self.liquid.fractions[i]
        return share > 0.25

    def explain(self, T: float, P: float, x: Sequence[float], root: int) -> Explanation:
        return explain_volume(
            self.mixture,
            T,
            P,
            listed(self.liquid.fractions, self.n),
            weight=self.weight,
            packing=self.packing,
            in_range=not self.extrapolated,
            depth=self.pseudo_liquid.depth,
            continued=self.pseudo_liquid.share,
        )

    def tabulate(self, temperatures: Iterable[float], pressures: Iterable[float]) -> list[list[float]]:
        """For a pure compound's stable phase, state by state: V_eos, eta, w, then the terms of g."""
        x = self.copy_of([1.0])
        rows = []
        for T, P in zip(temperatures, pressures, strict=True):
            self.evaluate(T, P, x, STABLE)
            self.correction(x, T / self.liquid.Tc)
            rows.append([self.fluid.V, self.packing, self.weight, *listed(self.terms, _TERMS)])
        return rows


@cython.cfunc
@cython.nogil
def _step(value: float, start: float, end: float) -> tuple[float, float]:
    """A step from 0 at `start` to 1 at `end`, with two continuous derivatives; and its slope."""
    u = min(max((value - start) / (end - start), 0.0), 1.0)
    return u * u * u * (10 + u * (6 * u - 15)), 30 * u * u * (1 - u) * (1 - u) / (end - start)


@cython.cfunc
@cython.nogil
def _excess(gap: float) -> tuple[float, float]:
    """What a gap loses in a smooth cap at 0.1, and its slope. A small gap loses next to nothing.

    Tait's equation may reach its spinodal before the equation of state does. Uncapped, the volume would then
    grow with the weight, and so with P.
    """
    square = 100 * gap * gap if gap > 0 else 0.0
    inverse = 1 / (1 + square * square)
    kept = sqrt(sqrt(inverse))
    return gap * (1 - kept), 1 - kept * inverse
