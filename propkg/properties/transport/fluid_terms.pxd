cimport cython

cpdef double collision_integral(double Tr) noexcept nogil

@cython.final
cdef class DenseViscosity:
    cdef double density_power, T_power

    cpdef (double, double, double) terms(self, double density, double Tr) noexcept nogil

@cython.final
cdef class DenseConductivity:
    cdef double density_power
    cdef (double, double, double, double, double, double, double) peak

    cpdef (double, double, double) terms(self, double density, double Tr, double Tc_variance) noexcept nogil
