cimport cython

from propkg.equilibrium.feed cimport Feed
from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.equilibrium.split cimport Split
from propkg.equilibrium.stability cimport Stability
from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class IsothermalFlash(Kernel):
    cdef Feed feed
    cdef PhaseSet phases, before, stable, best, rival
    cdef Stability stability
    cdef Split split

    cdef int solve(self, double T, double P) noexcept nogil
    cdef int solve_from_feed(self, double T, double P) noexcept nogil
    cdef int solve_within_limit(self, double T, double P, int stable_phases) noexcept nogil
    cdef bint is_outdone(self) noexcept nogil
    cdef bint starts_split(self, double T, double P, bint is_rough) noexcept nogil
    cdef int add_phases(self) noexcept nogil
    cdef bint finds_first_split(self, double T, double P) noexcept nogil
    cdef void begin(self, double T, double P) noexcept nogil
    cdef bint kept_new_phase(self) noexcept nogil
    cdef bint add_phase(self) noexcept nogil
    cdef bint is_stable(self) noexcept nogil
    cdef void label_single_phase(self) noexcept nogil
