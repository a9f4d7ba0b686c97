from propkg.kernels.kernel cimport Kernel

cdef class Helmholtz(Kernel):
    cdef double covolume, critical_packing
    cdef bint subcritical
    cdef double F, F_V, F_VV, F_T, F_TT, F_TV
    cdef double* partial_covolumes
    cdef double* F_n
    cdef double* F_nV
    cdef double* F_nT
    cdef double* F_nn

    cdef void set_pair(self, int i, int j, double* values) noexcept nogil
    cdef void set_state(self, double T, double* x) noexcept nogil
    cdef double find_volume(self, double P, int root, double near) noexcept nogil
    cdef double pure_liquid(self, int i, double T, double P) noexcept nogil
    cdef double rounding(self, double packing) noexcept nogil
    cdef void set_volume(self, double V, double Z) noexcept nogil
    cdef void differentiate(self, int derivatives) noexcept nogil
