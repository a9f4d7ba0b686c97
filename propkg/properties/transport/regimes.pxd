from propkg.properties.model cimport PropertyModel, VolumeModel
from propkg.properties.transport.gas_mixtures cimport GasMixture

cdef double liquid_like_Tr(double Tr, double overshoot) noexcept nogil
cdef double stiffness(double Tr) noexcept nogil

cdef class TwoRegimeModel(PropertyModel):
    cdef readonly object parameters
    cdef readonly double liquid_share, reduced_density, reduced_T
    cdef VolumeModel density
    cdef GasMixture gas
    cdef int dense_size
    cdef double molar_mass, scale, Tc_variance
    cdef double dense_start, dense_end, hot_start, hot_end
    cdef double* masses
    cdef double* Tc
    cdef double* Vc
    cdef double* gas_viscosities
    cdef double* dense
    cdef double* ranges

    cdef double evaluate(self, double T, double P, double* x, int root) noexcept nogil
    cdef double liquid(self, double T, double P, double* x) noexcept nogil
    cdef double fluid(self, double T, double* x) noexcept nogil
    cdef double gas_viscosity(self, int i, double T) noexcept nogil
    cdef double dense_mean(self, int k, double* x) noexcept nogil
    cdef bint is_outside(self, double T, double P, double* x) noexcept nogil
