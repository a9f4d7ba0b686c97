cimport cython

from propkg.equilibrium.feed cimport Feed
from propkg.equilibrium.newton cimport Newton
from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class Saturation(Kernel):
    cdef Newton newton
    cdef PhaseSet phases
    cdef Feed feed
    cdef double estimate
    cdef double* ln_K

    cdef bint solve(self, int fixed, double value, int basis, double fraction) noexcept nogil
    cdef void meet_summation(self, int fixed, int basis, double fraction) noexcept nogil
