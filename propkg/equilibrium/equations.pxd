from propkg.equilibrium.feed cimport Feed
from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.kernels.kernel cimport Kernel

cdef class FlashEquations(Kernel):
    cdef PhaseSet phases
    cdef Feed feed
    cdef int size, index_fraction, index_T, index_P, first_specification
    cdef int* kinds
    cdef double* targets
    cdef double* unknowns
    cdef double* step
    cdef double* jacobian
    cdef double* totals
    cdef double* extensive
    cdef double** share
    cdef double** partial
    cdef double** sensitivity
    cdef double** dlnphi_dT
    cdef double** dlnphi_dP

    cdef void specify(self, int which, int kind, double target) noexcept nogil
    cdef void lay_out(self) noexcept nogil
    cdef void take_phases(self) noexcept nogil
    cdef void set_phases(self) noexcept nogil
    cdef void evaluate(self) noexcept nogil
    cdef void add_extensive(self, int k, int kind) noexcept nogil
    cdef void linearise(self) noexcept nogil
    cdef void linearise_specification(self, int which) noexcept nogil
    cdef void linearise_sum(self, int row, double** partial, double* slopes, double scale, double target) noexcept nogil
    cdef void clear_sensitivity(self) noexcept nogil
    cdef void chain(self, int row) noexcept nogil
    cdef bint is_saturated(self) noexcept nogil
