from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.kernels.kernel cimport Kernel

cdef class Bracket(Kernel):
    cdef PhaseSet phases, below, above
    cdef double low, high, low_residual, high_residual

    cdef double residual_at(self, double u) noexcept nogil
    cdef void reset(self) noexcept nogil
    cdef void narrow(self, double u, double residual) noexcept nogil
    cdef bint low_is_nearer(self) noexcept nogil
    cdef void blend_ends(self) noexcept nogil
    cdef bint joins_ends(self) noexcept nogil
    cdef void take_nearer_end(self) noexcept nogil
    cdef double reach_between(self, double low, double high, double sign) noexcept nogil
