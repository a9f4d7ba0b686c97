from propkg.eos.cubic.pair_matrix cimport PairMatrix
from propkg.kernels.kernel cimport Kernel

cdef class ExcessGibbs(Kernel):
    cdef PairMatrix tau
    cdef double G, G_T, G_TT
    cdef double* G_n
    cdef double* G_nT
    cdef double* G_nn
    cdef double* sharpness
    cdef double* E
    cdef double* E_T
    cdef double* E_TT

    cdef void set_pair(self, int i, int j, double* values) noexcept nogil
    cdef void set_temperature(self, double T) noexcept nogil
    cdef void mix(self, double* x) noexcept nogil
    cdef void differentiate_in_amounts(self, double* x) noexcept nogil
    cdef void differentiate_in_temperature(self, double* x) noexcept nogil
