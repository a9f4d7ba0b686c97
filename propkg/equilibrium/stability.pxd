cimport cython

from propkg.equilibrium.feed cimport Feed
from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.equilibrium.softness cimport Softness
from propkg.equilibrium.trial cimport TrialPhase
from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class Stability(Kernel):
    cdef Feed feed
    cdef PhaseSet phases
    cdef TrialPhase trial
    cdef Softness softness
    cdef double nearest, nearest_packing, largest_size, pure_T, pure_P
    cdef bint nearest_is_dense, has_suppressed
    cdef double* nearest_w
    cdef double marginal_distance, marginal_packing
    cdef int marginal_root
    cdef double* marginal_w
    cdef double* marginal_ln_w
    cdef double* activity
    cdef double* pure_ln_phi

    cdef bint finds_new_phase(self) noexcept nogil
    cdef bint finds_clear_phase(self) noexcept nogil
    cdef bint tries(self, int root) noexcept nogil
    cdef void set_activities(self) noexcept nogil
    cdef bint is_active(self, int i) noexcept nogil
    cdef bint tries_pure(self, int pure, double* ln_light) noexcept nogil
    cdef bint tries_dilute_compounds(self, double least) noexcept nogil
    cdef bint tries_active_compounds(self) noexcept nogil
    cdef bint tries_ideal_solution(self, bint of_active) noexcept nogil
    cdef double size_ratio(self, int i) noexcept nogil
    cdef bint tries_between(self, double* added, double* base, double share) noexcept nogil
    cdef bint tries_between_phases(self, int least_dense) noexcept nogil
    cdef bint tries_between_liquids(self, int m, int k) noexcept nogil
    cdef bint tries_toward_nearest(self) noexcept nogil
    cdef bint tries_small_solutes(self) noexcept nogil
    cdef bint tries_without_oils(self) noexcept nogil
    cdef bint tries_near(self, int k, double sign) noexcept nogil
    cdef bint is_allowed(self) noexcept nogil
