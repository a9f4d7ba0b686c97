from propkg.kernels.kernel cimport Kernel

cdef class VolumeTerm(Kernel):
    cdef double V, V_T, V_P, G_TT
    cdef double* G_n
    cdef double* G_nT
    cdef double* G_nn
    cdef double* V_n

    cdef void evaluate(self, double T, double P, double* x) noexcept nogil
    cdef double volume(self, double T, double P, double* x) noexcept nogil
    cdef void differentiate(self, double T, double P, double* x, int derivatives) noexcept nogil
