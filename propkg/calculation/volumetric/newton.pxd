from propkg.equilibrium.newton cimport Newton
from propkg.properties.model cimport VolumeModel

cdef class VolumeNewton(Newton):
    cdef VolumeModel volume
    cdef bint is_energy
    cdef int steps_into_tension
    cdef double V, reach, last_step
    cdef double* volume_slopes
    cdef double** partial_volumes

    cdef void aim(self, int first, double a, int second, double b) noexcept nogil
    cdef void take_phases(self) noexcept nogil
    cdef void evaluate(self) noexcept nogil
    cdef void linearise_specification(self, int which) noexcept nogil
    cdef double step_length(self) noexcept nogil
    cdef bint expands_when_heated(self) noexcept nogil
