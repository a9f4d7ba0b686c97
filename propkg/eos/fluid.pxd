cimport cython

from propkg.eos.helmholtz cimport Helmholtz
from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class Fluid(Kernel):
    cdef Helmholtz eos
    cdef readonly double T, P, V, covolume, packing
    cdef readonly double dV_dT, dV_dP, residual_H, residual_S, residual_Cp
    cdef double* given_x
    cdef double* ln_phi
    cdef double* dlnphi_dT
    cdef double* dlnphi_dP
    cdef double* dlnphi_dn
    cdef double* partial_volumes

    cdef void solve(self, double T, double P, double* x, int root, int derivatives) noexcept nogil
    cdef void differentiate(self, int derivatives) noexcept nogil
    cdef bint is_dense(self) noexcept nogil
