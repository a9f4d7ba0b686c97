from propkg.kernels.kernel cimport Kernel

cdef class ValidRange(Kernel):
    cdef double* limits
    cdef double* floors
    cdef double safe_low, safe_high, safe_P

    cdef bint contains(self, double T, double P, double* x) noexcept nogil
