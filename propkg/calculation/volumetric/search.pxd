cimport cython

from propkg.calculation.volumetric.direct cimport DirectVolumeFlash
from propkg.equilibrium.bracket cimport Bracket
from propkg.equilibrium.caloric cimport CaloricFlash
from propkg.properties.model cimport VolumeModel

@cython.final
cdef class VolumeFlash(Bracket):
    cdef CaloricFlash caloric
    cdef DirectVolumeFlash direct
    cdef VolumeModel volume
    cdef int first, second, status
    cdef bint extrapolated
    cdef double value, target, coldest

    cdef int solve(self, int first, double a, int second, double b) noexcept nogil
    cdef int search(self) noexcept nogil
    cdef bint is_answer(self) noexcept nogil
    cdef double residual(self) noexcept nogil
    cdef int search_from(self, double u, double least, double most, double stride) noexcept nogil
    cdef int failure(self) noexcept nogil
    cdef int search_isobar(self) noexcept nogil
    cdef bint narrows_to_answer(self, double u, double residual) noexcept nogil
    cdef int close_bracket(self) noexcept nogil
    cdef int bridge_jump(self) noexcept nogil
