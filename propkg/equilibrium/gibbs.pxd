from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.kernels.kernel cimport Kernel

cdef class GibbsEnergy(Kernel):
    cdef PhaseSet phases
    cdef double G, rounding, extrapolation
    cdef bint holds_roots, holds_vapor
    cdef int condensations
    cdef double* z
    cdef double** amounts
    cdef double** last_amounts
    cdef double** change
    cdef double* last_total
    cdef double* total_change
    cdef double* hessian
    cdef double* step
    cdef double* last_descent
    cdef double* scale
    cdef double* scratch
    cdef int* richest

    cdef void remember(self) noexcept nogil
    cdef void evaluate(self, int derivatives) noexcept nogil
    cdef bint is_lower_than(self, double G) noexcept nogil
    cdef double imbalance(self) noexcept nogil
    cdef bint slope_was_downhill(self) noexcept nogil
    cdef void find_newton_step(self) noexcept nogil
    cdef void move(self, double length) noexcept nogil
