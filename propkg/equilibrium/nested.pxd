cimport cython

from propkg.equilibrium.caloric cimport CaloricFlash
from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.equilibrium.vapor_fraction cimport VaporFractionFlash
from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class NestedFlash(Kernel):
    cdef CaloricFlash caloric
    cdef VaporFractionFlash boiling
    cdef PhaseSet phases
    cdef int basis, kind
    cdef double fraction, target

    cdef int solve_enthalpy_entropy(self, double H, double S) noexcept nogil
    cdef int solve_on_line(self, int basis, double fraction, int kind, double target) noexcept nogil
    cdef double residual_at(self, double T) noexcept nogil
    cdef bint bisect(self, double low, double low_residual, double high) noexcept nogil
