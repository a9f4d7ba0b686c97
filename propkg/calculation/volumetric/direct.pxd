cimport cython

from propkg.calculation.volumetric.newton cimport VolumeNewton
from propkg.equilibrium.feed cimport Feed
from propkg.equilibrium.isothermal cimport IsothermalFlash
from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.equilibrium.saturation cimport Saturation
from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class DirectVolumeFlash(Kernel):
    cdef IsothermalFlash flash
    cdef Saturation saturation
    cdef PhaseSet phases
    cdef Feed feed
    cdef VolumeNewton newton
    cdef double first_P

    cdef bint solve(self, int first, double a, int second, double b) noexcept nogil
    cdef bint settles(self) noexcept nogil
    cdef bint drops_phase(self) noexcept nogil
    cdef bint adds_phase(self) noexcept nogil
