cimport cython

from propkg.equilibrium.newton cimport Newton
from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.equilibrium.saturation cimport Saturation
from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class Tracer(Kernel):
    cdef Saturation saturation
    cdef Newton newton
    cdef PhaseSet phases, accepted
    cdef int size, basis, specified
    cdef bint crosses_critical
    cdef double fraction, stride, longest_stride
    cdef double* point
    cdef double* direction
    cdef double* next_point
    cdef double* next_direction

    cdef bint begin(self, int basis, double fraction, double P) noexcept nogil
    cdef bint propose(self) noexcept nogil
    cdef void accept(self) noexcept nogil
    cdef void interpolate(self, double weight) noexcept nogil
    cdef void note_direction(self, double sign) noexcept nogil
    cdef double weight_of(self, int j, double value) noexcept nogil
