cimport cython

cpdef double collision_integral(double Tr) noexcept nogil

@cython.final
cdef class DenseViscosity:
    cdef double density_power, T_power

    cpdef (double, double, double) terms(self, double density, double Tr) noexcept nogil

@cython.final
cdef class DenseConductivity:
    cdef double density_power, rounding, mixture_rounding
    cdef double peak_density, ridge_bend, ridge_width, power, window_density, window_steepness

    cpdef (double, double, double, double) terms(self, double density, double Tr, double Tc_variance) noexcept nogil
