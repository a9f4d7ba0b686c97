from propkg.equilibrium.equations cimport FlashEquations

cdef class Newton(FlashEquations):
    cdef int* pivots
    cdef double* tangent

    cdef bint converge(self, int limit) noexcept nogil
    cdef void find_tangent(self, int which) noexcept nogil
    cdef double step_length(self) noexcept nogil
    cdef double separation(self) noexcept nogil
