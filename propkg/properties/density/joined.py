"""The default volume of any phase: the equation of state's, and Tait's in the liquids where that is better.

    ln V = w ln V_Tait + (1 - w) ln V_fluid

The weight w rises smoothly as the equation's packing goes from 0.5 to 0.7 (a plain cubic's, from 0.45 to
0.65), and fades between T / Tc = 1 and 1.4. It also fades toward the compounds and pairs that have a
reference equation. No phase label enters, so two phases that merge in the equation of state merge here too.
Above 0.65 Tc, V_Tait is capped near 1.1 V_fluid. A liquid that is asked for where there is none comes from
`pseudo_liquid`.
"""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.eos.tait.tait import TaitLiquid
from cython.cimports.propkg.kernels.codes import FORCED_LIQUID, LIQUID, THERMAL
from cython.cimports.propkg.kernels.kernel import listed
from cython.cimports.propkg.kernels.maths import exp, log, sqrt
from cython.cimports.propkg.kernels.steps import smooth_step, smooth_step_and_slope
from cython.cimports.propkg.properties.density.fluid_volume import FluidVolume
from cython.cimports.propkg.properties.density.pseudo_liquid import PseudoLiquid
from cython.cimports.propkg.properties.model import VolumeModel
from cython.cimports.propkg.properties.valid_range import ValidRange

from propkg.catalog.manifests import form_of
from propkg.eos.equations import equation_of
from propkg.eos.tait.liquids import liquids_of
from propkg.eos.tait.pairs import pair_matrices
from propkg.fluids import build_fluid, lacking_reference
from propkg.mixture import Mixture
from propkg.properties.density.cubic_volume import CorrectedCubicVolume
from propkg.properties.density.trust import MAIN_SHARE, MOSTLY_TAIT, explain_volume
from propkg.properties.explanation import Explanation

_FORM = form_of("joined volume")
_FULL_SHARE = cython.declare(cython.double, _FORM.number("full_share"))
# Where each smooth step starts and ends: w in the packing, w in T / Tc, and the cap in T / Tc.
_ONSET_PACKING = cython.declare(cython.double, _FORM.numbers("packing")[0])
_FULL_PACKING = cython.declare(cython.double, _FORM.numbers("packing")[1])
_ONSET_T = cython.declare(cython.double, _FORM.numbers("reduced_T")[0])
_FULL_T = cython.declare(cython.double, _FORM.numbers("reduced_T")[1])
_ONSET_CAP_T = cython.declare(cython.double, _FORM.numbers("cap_reduced_T")[0])
_FULL_CAP_T = cython.declare(cython.double, _FORM.numbers("cap_reduced_T")[1])
_MOSTLY_TAIT = cython.declare(cython.double, MOSTLY_TAIT)
_MAIN_SHARE = cython.declare(cython.double, MAIN_SHARE)


def tait_weight(packing: float, reduced_T: float) -> float:
    """w of a plain cubic."""
    return smooth_step(packing, _ONSET_PACKING, _FULL_PACKING) * smooth_step(reduced_T, _ONSET_T, _FULL_T)


@cython.cclass
class JoinedVolume(VolumeModel):
    """After each call, `packing` is the equation's and `weight` is w."""

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(len(mixture.compounds))
        liquids = mixture.prepared(liquids_of)
        self.mixture = mixture
        self.fluid = build_fluid(mixture)
        self.liquid = TaitLiquid([liquid.numbers for liquid in liquids], *mixture.prepared(pair_matrices))
        if equation_of(mixture).is_corrected:
            self.fluid_volume, self.delay = FluidVolume(self.fluid), _FORM.number("corrected_delay")
        else:
            self.fluid_volume, self.delay = CorrectedCubicVolume(mixture, self.fluid, self.liquid), 0.0
        self.needs_tait = self.copy_of(
            [needs for row in mixture.prepared(lacking_reference) for needs in row]
        )
        self.is_all_reference = not any(map(any, mixture.prepared(lacking_reference)))
        self.needs = self.zeros(self.n)
        self.limits = self.copy_of([limit for liquid in liquids for limit in liquid.limits])
        self.valid_range = ValidRange(mixture)
        self.pseudo_liquid = PseudoLiquid(self.fluid)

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
        if with_derivatives:
            self.fluid.solve(T, P, x, root, THERMAL)
        else:
            self.fluid.solve_volume(T, P, x, root)
        self.packing = self.fluid.packing
        if self.is_all_reference and not with_derivatives:
            self.weight, self.extrapolated = 0.0, not self.valid_range.contains(T, P, x)
            return self.fluid.V
        t = T / self.liquid.mix(x)
        share = self.share_needing_tait()
        dense, dense_slope = smooth_step_and_slope(self.packing - self.delay, _ONSET_PACKING, _FULL_PACKING)
        cool, cool_slope = smooth_step_and_slope(t, _ONSET_T, _FULL_T)
        needed, needed_slope = smooth_step_and_slope(share, 0.0, _FULL_SHARE)
        hot, hot_slope = smooth_step_and_slope(t, _ONSET_CAP_T, _FULL_CAP_T)
        w = self.weight = dense * cool * needed
        self.extrapolated = self.outside(T, P, x)

        has_fluid: cython.bint = w < 1 or hot > 0
        ln_liquid = self.liquid.ln_volume(T, P, with_derivatives) if w > 0 else 0.0
        ln_fluid = self.fluid_volume.ln_volume(x, self.liquid) if has_fluid else 0.0
        excess, excess_slope = _excess(ln_liquid - ln_fluid if has_fluid and w > 0 else 0.0)
        gap = ln_liquid - ln_fluid - hot * excess if w > 0 else 0.0
        V = self.fluid.V if self.is_all_reference else exp(ln_fluid + w * gap)
        if not with_derivatives:
            return V

        self.liquid.differentiate_composition()
        of_liquid = w * (1 - hot * excess_slope)
        self.dV_dT = V * of_liquid * self.liquid.expansivity if w > 0 else 0.0
        self.dV_dP = -V * of_liquid * self.liquid.compressibility if w > 0 else 0.0
        for i in range(self.n):
            self.partial_volumes[i] = V * (1 + of_liquid * self.liquid.composition_slopes[i]) if w > 0 else V
        if not has_fluid:
            return V
        self.fluid_volume.differentiate(self.liquid)
        by_ln_packing = gap * dense_slope * cool * needed * self.packing
        by_ln_t = t * (gap * dense * cool_slope * needed - w * excess * hot_slope)
        by_share = gap * dense * cool * needed_slope
        self.dV_dT += V * (
            (1 - of_liquid) * self.fluid_volume.by_T - by_ln_packing * self.fluid.own_by_T + by_ln_t / T
        )
        self.dV_dP += V * ((1 - of_liquid) * self.fluid_volume.by_P - by_ln_packing * self.fluid.own_by_P)
        for i in range(self.n):
            slope = (1 - of_liquid) * self.fluid_volume.by_amounts[i]
            slope += by_ln_packing * self.fluid.packing_slope(i)
            slope += by_share * 2 * (self.needs[i] - share) * self.liquid.cohesions[i] / self.liquid.cohesion
            self.partial_volumes[i] += V * (slope - by_ln_t * self.liquid.Tc_slopes[i] / self.liquid.Tc)
        return V

    @cython.cfunc
    @cython.nogil
    def share_needing_tait(self) -> float:
        """sum phi_i phi_j over what has no reference equation. Its rows stay in `needs`."""
        n, phi, share = self.n, self.liquid.fractions, 0.0
        for i in range(n):
            row = 0.0
            for j in range(n):
                row += self.needs_tait[i * n + j] * phi[j]
            self.needs[i] = row
            share += phi[i] * row
        return share

    @cython.cfunc
    @cython.nogil
    def outside(self, T: float, P: float, x: cython.p_double) -> cython.bint:
        """For Tait's liquid, whether compounds outside their ranges hold over a quarter of phi."""
        if self.weight < _MOSTLY_TAIT:
            return not self.valid_range.contains(T, P, x)
        share = 0.0
        for i in range(self.n):
            if not (self.limits[3 * i] <= T <= self.limits[3 * i + 1] and self.limits[3 * i + 2] >= P):
                share += self.liquid.fractions[i]
        return share > _MAIN_SHARE

    def explain(self, T: float, P: float, x: Sequence[float], root: int) -> Explanation:
        for i in range(self.n):
            self.liquid.fractions[i] = x[i]
        self.liquid.mix(self.liquid.fractions)
        return explain_volume(
            self.mixture,
            T,
            P,
            x,
            listed(self.liquid.fractions, self.n),
            weight=self.weight,
            packing=self.packing,
            in_range=not self.extrapolated,
            depth=self.pseudo_liquid.depth,
            continued=self.pseudo_liquid.share,
        )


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
