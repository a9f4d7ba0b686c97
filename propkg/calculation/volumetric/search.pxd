cimport cython

from propkg.calculation.volumetric.direct cimport DirectVolumeFlash
from propkg.equilibrium.caloric cimport CaloricFlash
from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.kernels.kernel cimport Kernel
from propkg.properties.model cimport VolumeModel

@cython.final
cdef class VolumeFlash(Kernel):
    cdef CaloricFlash caloric
    cdef DirectVolumeFlash direct
    cdef VolumeModel volume
    cdef PhaseSet phases, below, above
    cdef int first, second, status
    cdef bint extrapolated
    cdef double value, target, coldest, low, high, low_residual, high_residual

    cdef int solve(self, int first, double a, int second, double b) noexcept nogil
    cdef bint is_answer(self) noexcept nogil
    cdef double residual(self) noexcept nogil
    cdef double residual_at(self, double u) noexcept nogil
    cdef int search_from(self, double u, double least, double most, double stride) noexcept nogil
    cdef int failure(self) noexcept nogil
    cdef int search_isobar(self) noexcept nogil
    cdef double dip_between(self, double low, double high) noexcept nogil
    cdef bint narrows_to_answer(self, double u, double residual) noexcept nogil
    cdef int close_bracket(self) noexcept nogil
    cdef void blend_ends(self) noexcept nogil
    cdef int bridge_jump(self) noexcept nogil
