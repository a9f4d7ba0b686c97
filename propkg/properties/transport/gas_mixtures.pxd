cimport cython

from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class GasMixture(Kernel):
    cdef double* viscosities
    cdef double* conductivities
    cdef double* roots
    cdef double* inverse_root_masses
    cdef double* wilke_factors
    cdef double* sutherland_masses
    cdef double* root_sutherland

    cdef double viscosity(self, double* x) noexcept nogil
    cdef double mean_viscosity(self, double* x) noexcept nogil
    cdef double conductivity(self, double T, double* x) noexcept nogil
