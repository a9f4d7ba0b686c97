"""The direction in which a phase gives way most easily: near a critical point, another phase lies there."""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.codes import SLOTS, SMALLEST
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.equilibrium.thresholds import DILUTE_GAS, NEAR_CRITICAL_HIGH, NEAR_CRITICAL_LOW
from cython.cimports.propkg.kernels.codes import COMPOSITION
from cython.cimports.propkg.kernels.kernel import Kernel, copy
from cython.cimports.propkg.kernels.linear import factor_lu, solve_lu
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, INFINITY, fabs

# A phase is soft if its tangent-plane distance has less curvature than this in some direction;
SOFT_CURVATURE = cython.declare(cython.double, 0.5)
# or if, near the critical density, its dP/d(density) over RT is lower than this.
SOFT_STIFFNESS = cython.declare(cython.double, 0.2)


@cython.final
@cython.cclass
class Softness(Kernel):
    """The least eigenvalue and its eigenvector, of d ln f_i / d ln x_j = delta_ij + x_j d ln phi_i / d n_j.

    That `curvature` is one for an ideal solution, and zero at a critical point. `direction` is a change of
    ln x, whose largest is one; it is set only where a phase `is_soft`. `margin` is how far the softest phase
    is from its spinodal: its curvature times its dP/d(density) over RT, each as a share of what is soft, and
    at most one. That product is smooth where either is not. It is infinite if no phase is soft.
    """

    def __init__(self, phases: PhaseSet) -> None:
        super().__init__(phases.n)
        self.phases = phases
        self.fluid = phases.fluid
        self.margin = INFINITY
        self.is_soft = self.integers([0] * SLOTS)
        self.curvature = self.zeros(SLOTS)
        self.direction = self.zero_rows(SLOTS, self.n)
        self.previous = self.zeros(self.n)
        self.matrix = self.zeros(self.n * self.n)
        self.pivots = self.integers([0] * self.n)

    @cython.cfunc
    @cython.nogil
    def forget(self) -> cython.void:
        """Until they are measured, any of the phases may be soft."""
        self.margin = INFINITY
        for k in range(self.phases.count):
            self.is_soft[k] = True

    @cython.cfunc
    @cython.nogil
    def measure(self, k: cython.int) -> cython.void:
        self.is_soft[k] = False
        density = self.phases.reduced_density(k)
        if density < DILUTE_GAS:
            return
        near_critical: cython.bint = NEAR_CRITICAL_LOW < density < NEAR_CRITICAL_HIGH
        if near_critical or not self.phases.has_derivatives[k]:
            self.phases.evaluate(k, self.phases.root[k], COMPOSITION)
        self.is_soft[k] = self.is_soft_in_composition(k)
        margin = self.curvature[k] / SOFT_CURVATURE if self.is_soft[k] else 1.0
        V = self.fluid.V
        stiffness = -V * V / (self.fluid.dV_dP * GAS_CONSTANT * self.phases.T) if near_critical else INFINITY
        if stiffness < SOFT_STIFFNESS:
            margin *= stiffness / SOFT_STIFFNESS
            # Nearly pure or azeotropic, it can change its density with hardly a change of composition.
            if not self.is_soft[k]:
                for i in range(self.n):
                    self.direction[k][i] = self.fluid.partial_volumes[i] / V - 1
                self.normalise(self.direction[k])
            self.is_soft[k], self.curvature[k] = True, 0.0
        if self.is_soft[k]:
            self.margin = min(self.margin, margin)

    @cython.cfunc
    @cython.nogil
    def is_soft_in_composition(self, k: cython.int) -> cython.bint:
        """By inverse iteration, unless the matrix is too near the identity for that."""
        n, x, dlnphi_dn, direction = self.n, self.phases.x[k], self.phases.dlnphi_dn[k], self.direction[k]
        squares = 0.0  # the sum over the eigenvalues of (1 - eigenvalue)^2
        weakest: cython.int = 0
        for i in range(n):
            for j in range(n):
                self.matrix[i * n + j] = dlnphi_dn[i * n + j] * x[j]
                squares += x[i] * self.matrix[i * n + j] * dlnphi_dn[i * n + j]
            self.matrix[i * n + i] += 1
            if self.matrix[i * n + i] < self.matrix[weakest * n + weakest]:
                weakest = i
        if squares < (1 - SOFT_CURVATURE) ** 2:
            return False
        for i in range(n):
            direction[i] = dlnphi_dn[weakest * n + i]
        self.curvature[k] = 0.0
        if factor_lu(self.matrix, self.pivots, n):
            for _ in range(5):
                copy(direction, self.previous, n)
                solve_lu(self.matrix, self.pivots, direction, n)
            overlap = length = 0.0
            for i in range(n):
                overlap += x[i] * direction[i] * self.previous[i]
                length += x[i] * direction[i] * direction[i]
            self.curvature[k] = overlap / length
        self.normalise(direction)
        return self.curvature[k] < SOFT_CURVATURE

    @cython.cfunc
    @cython.nogil
    def normalise(self, direction: cython.p_double) -> cython.void:
        longest = SMALLEST
        for i in range(self.n):
            if self.phases.feed.has(i):
                longest = max(longest, fabs(direction[i]))
        for i in range(self.n):
            direction[i] /= longest
