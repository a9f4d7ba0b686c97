from propkg.kernels.kernel cimport Kernel

cdef class Unifac(Kernel):
    cdef readonly object parameters
    cdef int groups
    cdef double T
    cdef double* r
    cdef double* r_entropic
    cdef double* q
    cdef double* areas
    cdef double* energies
    cdef double* psi
    cdef double* theta
    cdef double* weighted
    cdef double* ln_group
    cdef double* pure_residual

    cdef void set_temperature(self, double T) noexcept nogil
    cdef void mix_groups(self) noexcept nogil
    cdef double residual(self, int i) noexcept nogil
    cdef void evaluate(self, double T, double* x, double* ln_gamma) noexcept nogil
