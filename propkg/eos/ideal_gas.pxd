cimport cython

from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class IdealGas(Kernel):
    cdef int terms
    cdef double T
    cdef bint has_entropy
    cdef double* boltzmann
    cdef double* temperatures
    cdef double* coefficients
    cdef double* H_offset
    cdef double* S_offset
    cdef double* H
    cdef double* S
    cdef double* Cp

    cdef void set_temperature(self, double T) noexcept nogil
    cdef void set_entropy(self) noexcept nogil
    cdef double entropy_in_mixture(self, int i, double P, double fraction) noexcept nogil
    cdef double mixture_entropy(self, double P, double* x) noexcept nogil
