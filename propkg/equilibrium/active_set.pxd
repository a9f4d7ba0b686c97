cimport cython

from propkg.equilibrium.feed cimport Feed
from propkg.equilibrium.isothermal cimport IsothermalFlash
from propkg.equilibrium.newton cimport Newton
from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class ActiveSet(Kernel):
    cdef IsothermalFlash flash
    cdef Newton newton
    cdef PhaseSet phases, fallback
    cdef Feed feed

    cdef bint converges(self) noexcept nogil
    cdef bint falls_back(self) noexcept nogil
    cdef bint drops_phase(self) noexcept nogil
    cdef bint adds_phase(self) noexcept nogil
