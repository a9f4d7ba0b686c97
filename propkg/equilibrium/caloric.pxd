cimport cython

from propkg.equilibrium.isothermal cimport IsothermalFlash
from propkg.equilibrium.newton cimport Newton
from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.equilibrium.saturation cimport Saturation
from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class CaloricFlash(Kernel):
    cdef IsothermalFlash flash
    cdef Newton newton
    cdef Saturation saturation
    cdef PhaseSet phases, below, above
    cdef int fixed, kind
    cdef double value, coldest, target, sign, low, high, low_residual, high_residual

    cdef int solve(self, int fixed, double value, int kind, double target) noexcept nogil
    cdef double boiling_quality(self) noexcept nogil
    cdef int bracket_from(self, double u, double least, double most) noexcept nogil
    cdef double residual_at(self, double u) noexcept nogil
    cdef void narrow(self, double u, double residual) noexcept nogil
    cdef double position(self) noexcept nogil
    cdef bint newton_finishes(self) noexcept nogil
    cdef int solve_isenthalp(self) noexcept nogil
    cdef double peak_at_bubble_point(self, double low, double high) noexcept nogil
    cdef double peak_between(self, double low, double high) noexcept nogil
