cimport cython

from propkg.equilibrium.newton cimport Newton
from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.equilibrium.vapor_spec cimport VaporSpec
from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class NearCritical(Kernel):
    cdef VaporSpec spec
    cdef Newton newton
    cdef PhaseSet phases, start
    cdef double** point
    cdef double** slope

    cdef bint applies(self) noexcept nogil
    cdef int solve(self) noexcept nogil
    cdef bint finds_point(self, int which, double scale) noexcept nogil
    cdef double find_crossing(self) noexcept nogil
    cdef bint is_clear_miss(self, double start) noexcept nogil
    cdef bint is_met_at(self, double s) noexcept nogil
    cdef bint is_met_by_phases(self) noexcept nogil
    cdef bint settles(self, int substitutions) noexcept nogil
    cdef void meet_mass_fraction(self) noexcept nogil
    cdef double interpolate(self, int j, double s) noexcept nogil
    cdef double twist(self, int j) noexcept nogil
