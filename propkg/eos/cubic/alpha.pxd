from propkg.kernels.kernel cimport Kernel

cdef class Attraction(Kernel):
    cdef double* Tc
    cdef double* scale
    cdef double* s
    cdef double* s_T
    cdef double* s_TT

    cdef void set_temperature(self, double T) noexcept nogil
