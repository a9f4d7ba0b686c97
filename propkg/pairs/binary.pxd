cimport cython

from propkg.eos.fluid cimport Fluid
from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class Binary(Kernel):
    cdef readonly Fluid fluid
    cdef double* values
    cdef double* x

    cdef void apply(self) noexcept nogil
    cdef void solve(self, double T, double P, double x1, int root, int derivatives) noexcept nogil
    cdef double stability(self, double T, double P, double x1) noexcept nogil
