cimport cython

from propkg.eos.helmholtz cimport Helmholtz
from propkg.eos.reference.excess_volume cimport ExcessVolume
from propkg.eos.volume_term cimport VolumeTerm
from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class Fluid(Kernel):
    cdef Helmholtz eos
    cdef ExcessVolume excess_volume
    cdef public VolumeTerm translation
    cdef double own_V, own_by_T, own_by_P
    cdef double* x
    cdef readonly double T, P, V, covolume, packing
    cdef readonly double dV_dT, dV_dP, residual_H, residual_S, residual_Cp
    cdef double* given_x
    cdef double* ln_phi
    cdef double* dlnphi_dT
    cdef double* dlnphi_dP
    cdef double* dlnphi_dn
    cdef double* partial_volumes

    cdef void set_pair(self, int i, int j, double* values) noexcept nogil
    cdef void solve(self, double T, double P, double* x, int root, int derivatives) noexcept nogil
    cdef void solve_near(self, double T, double P, double* x, int root, int derivatives, double near) noexcept nogil
    cdef void solve_volume(self, double T, double P, double* x, int root) noexcept nogil
    cdef inline void find_root(self, double T, double P, double* x, int root, double near) noexcept nogil
    cdef void differentiate(self, int derivatives) noexcept nogil
    cdef bint has_excess_volume(self) noexcept nogil
    cdef void add_values(self, VolumeTerm term) noexcept nogil
    cdef void add_derivatives(self, VolumeTerm term, int derivatives) noexcept nogil
    cdef double packing_slope(self, int i) noexcept nogil
    cdef bint is_dense(self) noexcept nogil
