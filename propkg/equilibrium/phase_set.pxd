cimport cython

from propkg.eos.fluid cimport Fluid
from propkg.equilibrium.feed cimport Feed
from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class PhaseSet(Kernel):
    cdef Feed feed
    cdef Fluid fluid
    cdef double volume, T, P
    cdef int count, vapor
    cdef double* fraction
    cdef double* packing
    cdef double* critical_packing
    cdef int* root
    cdef int* subcritical
    cdef double** x
    cdef double** ln_x
    cdef double** ln_phi
    cdef int* has_derivatives
    cdef double** dlnphi_dn
    cdef double** base_x
    cdef double** base_ln_phi
    cdef double* lag

    cdef void start(self, double T, double P) noexcept nogil
    cdef void append(self, double* x, double fraction, int root) noexcept nogil
    cdef void evaluate(self, int k, int root, int derivatives) noexcept nogil
    cdef void keep_derivatives(self, int k) noexcept nogil
    cdef void follow(self, int k, int root, double tolerance) noexcept nogil
    cdef bint extrapolates(self, int k, double tolerance) noexcept nogil
    cdef void swap(self, int k, int m) noexcept nogil
    cdef void remove(self, int k) noexcept nogil
    cdef void assign(self, PhaseSet other) noexcept nogil
    cdef void blend(self, PhaseSet first, PhaseSet second, double weight) noexcept nogil
    cdef int largest(self, int other_than) noexcept nogil
    cdef int least_dense(self) noexcept nogil
    cdef double reduced_density(self, int k) noexcept nogil
    cdef double rounding(self, int k) noexcept nogil
    cdef double separation(self, int k, int m) noexcept nogil
    cdef double divergence(self, double* w, double* ln_w, int k) noexcept nogil
    cdef bint is_in_equilibrium(self) noexcept nogil
    cdef double gibbs_energy(self) noexcept nogil
    cdef bint fits_result(self) noexcept nogil
    cdef double measure(self, int kind) noexcept nogil
    cdef double molar(self, int k, int kind) noexcept nogil
    cdef double molar_slope(self, int k, int kind) noexcept nogil
    cdef double scale_of(self, int kind) noexcept nogil
