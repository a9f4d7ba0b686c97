cimport cython

from propkg.equilibrium.gibbs cimport GibbsEnergy
from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.equilibrium.rachford_rice cimport RachfordRice

@cython.final
cdef class Split(GibbsEnergy):
    cdef RachfordRice rachford_rice
    cdef int vanishing

    cdef bint splits_from_wilson(self, double T, double P, bint is_rough) noexcept nogil
    cdef bint keeps_liquids(self, PhaseSet stable, int first) noexcept nogil
    cdef bint is_vapor_over_liquid(self) noexcept nogil
    cdef bint add_phase(self, double* w, double distance) noexcept nogil
    cdef bint has_lowered(self, double G) noexcept nogil
    cdef bint minimise(self) noexcept nogil
    cdef bint substitute(self) noexcept nogil
    cdef bint newton_step(self, double imbalance) noexcept nogil
    cdef bint is_negligible(self, int k) noexcept nogil
    cdef void merge(self, int k, int into) noexcept nogil
