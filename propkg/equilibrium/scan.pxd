cimport cython

from propkg.equilibrium.vapor_spec cimport VaporSpec
from propkg.equilibrium.isothermal cimport IsothermalFlash
from propkg.equilibrium.near_critical cimport NearCritical
from propkg.equilibrium.newton cimport Newton
from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class Scan(Kernel):
    cdef VaporSpec spec
    cdef IsothermalFlash flash
    cdef Newton newton
    cdef NearCritical near_critical
    cdef PhaseSet phases, under, over
    cdef int flashes, dead_end_phases
    cdef double dead_end

    cdef int solve(self) noexcept nogil
    cdef int walk(self, double u, double end) noexcept nogil
    cdef double longest_stride(self, double u) noexcept nogil
    cdef int side_at(self, double u) noexcept nogil
    cdef int bisect(self, double under, double over) noexcept nogil
    cdef int close_near_critical(self) noexcept nogil
    cdef void note_rounded_state(self) noexcept nogil
    cdef bint blend(self) noexcept nogil
    cdef bint takes_an_end(self) noexcept nogil
    cdef void put_vapor_second(self) noexcept nogil
