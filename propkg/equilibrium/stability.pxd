cimport cython

from propkg.equilibrium.feed cimport Feed
from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.equilibrium.trial cimport TrialPhase
from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class Stability(Kernel):
    cdef Feed feed
    cdef PhaseSet phases
    cdef TrialPhase trial
    cdef double nearest, nearest_packing, largest_size
    cdef double* nearest_w
    cdef double* activity
    cdef double* least_curvature
    cdef double** soft_direction

    cdef bint finds_new_phase(self) noexcept nogil
    cdef bint tries(self, int root) noexcept nogil
    cdef bint tries_pure(self, int pure, double* ln_light) noexcept nogil
    cdef bint tries_between(self, double* light, double* heavy) noexcept nogil
    cdef bint is_soft(self, int k) noexcept nogil
    cdef bint tries_near(self, int k, double sign) noexcept nogil
    cdef bint is_allowed(self) noexcept nogil
