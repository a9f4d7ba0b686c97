"""The viscosity and the conductivity of a mixture of dilute gases, from those of its compounds."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.kernels.kernel import Kernel
from cython.cimports.propkg.kernels.maths import sqrt

from propkg.compounds.compound import Compound


@cython.final
@cython.cclass
class GasMixture(Kernel):
    """Wassiljewa's form, sum_i x_i value_i / sum_j x_j A_ij, for any mixture at low pressure. SI units.

    The caller first fills `viscosities`, and `conductivities` if it wants that.
    """

    def __init__(self, compounds: Sequence[Compound]) -> None:
        super().__init__(len(compounds))
        masses = [compound.molar_mass for compound in compounds]
        self.viscosities = self.zeros(self.n)
        self.conductivities = self.zeros(self.n)
        self.roots = self.zeros(self.n)
        self.inverse_root_masses = self.copy_of([M**-0.5 for M in masses])
        self.wilke_factors = self.copy_of([(8 * (1 + Mi / Mj)) ** -0.5 for Mi in masses for Mj in masses])
        self.sutherland_masses = self.copy_of([M**-0.75 for M in masses])
        self.root_sutherland = self.copy_of([sutherland_constant(compound) ** 0.5 for compound in compounds])

    @cython.cfunc
    @cython.nogil
    def viscosity(self, x: cython.p_double) -> float:
        """A_ij = (1 + (eta_i / eta_j)^(1/2) (M_j / M_i)^(1/4))^2 / (8 (1 + M_i / M_j))^(1/2).

        Wilke 1950, J. Chem. Phys. 18, 517.
        """
        for i in range(self.n):
            self.roots[i] = sqrt(self.viscosities[i] * self.inverse_root_masses[i])
        total = 0.0
        for i in range(self.n):
            collisions = 0.0
            for j in range(self.n):
                term = 1 + self.roots[i] / self.roots[j]
                collisions += x[j] * term * term * self.wilke_factors[i * self.n + j]
            total += x[i] * self.viscosities[i] / collisions
        return total

    @cython.cfunc
    @cython.nogil
    def mean_viscosity(self, x: cython.p_double) -> float:
        """A_ij = (M_j / M_i)^(1/2), the rule of Herning and Zipperer."""
        total = weights = 0.0
        for i in range(self.n):
            total += x[i] / self.inverse_root_masses[i] * self.viscosities[i]
            weights += x[i] / self.inverse_root_masses[i]
        return total / weights

    @cython.cfunc
    @cython.nogil
    def conductivity(self, T: float, x: cython.p_double) -> float:
        """A_ij = (1 + (s_i / s_j)^(1/2))^2 (T + (S_i S_j)^(1/2)) / (4 (T + S_i)), s = eta (T + S) / M^(3/4).

        S is Sutherland's constant. Lindsay and Bromley 1950, doi 10.1021/ie50488a017.
        """
        root_S = self.root_sutherland
        for i in range(self.n):
            self.roots[i] = sqrt(
                self.viscosities[i] * (T + root_S[i] * root_S[i]) * self.sutherland_masses[i]
            )
        total = 0.0
        for i in range(self.n):
            collisions = 0.0
            for j in range(self.n):
                term = 1 + self.roots[i] / self.roots[j]
                collisions += x[j] * term * term * (T + root_S[i] * root_S[j])
            total += x[i] * self.conductivities[i] * 4 * (T + root_S[i] * root_S[i]) / collisions
        return total


def sutherland_constant(compound: Compound) -> float:
    """1.5 times the normal boiling point, in K. Where that is not known, it is about two thirds of Tc."""
    return 1.5 * compound.Tb if compound.Tb else compound.Tc
