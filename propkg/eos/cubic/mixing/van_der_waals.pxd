from propkg.eos.cubic.alpha cimport Attraction
from propkg.eos.cubic.pair_matrix cimport PairMatrix
from propkg.kernels.kernel cimport Kernel

cdef class VanDerWaals(Kernel):
    cdef Attraction pure
    cdef PairMatrix attractions
    cdef double* covolumes
    cdef double A, A_T, A_TT, B
    cdef double* A_n
    cdef double* A_nT
    cdef double* A_nn
    cdef double* B_n
    cdef double* B_nn

    cdef void set_pair(self, int i, int j, double* values) noexcept nogil
    cdef void set_temperature(self, double T) noexcept nogil
    cdef void mix(self, double* x) noexcept nogil
    cdef void differentiate(self, double* x, int derivatives) noexcept nogil
