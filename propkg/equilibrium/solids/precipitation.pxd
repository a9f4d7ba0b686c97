cimport cython

from propkg.eos.solid.pure cimport PureSolids
from propkg.equilibrium.isothermal cimport IsothermalFlash
from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.equilibrium.solids.assemblage cimport Assemblage
from propkg.kernels.kernel cimport Kernel
from propkg.kernels.root cimport Root

@cython.final
cdef class Precipitation(Kernel):
    cdef IsothermalFlash flash
    cdef PureSolids solids
    cdef PhaseSet fluids
    cdef Assemblage state
    cdef Root root
    cdef double T, P, total, level
    cdef bint is_loose
    cdef int flashes_left, setbacks_left
    cdef int* has_had_turn
    cdef double* z
    cdef double* x
    cdef double* dissolved
    cdef double* excess
    cdef double* at_first
    cdef double* start
    cdef double* direction
    cdef double* matrix
    cdef double* growth
    cdef double* scratch

    cdef void set_feed(self, double* z) noexcept nogil
    cdef bint would_freeze(self) noexcept nogil
    cdef int solve(self, double T, double P) noexcept nogil
    cdef bint settles(self) noexcept nogil
    cdef double mean_excess(self) noexcept nogil
    cdef void set_level(self, double level) noexcept nogil
    cdef int next_in_turn(self) noexcept nogil
    cdef double tolerance(self) noexcept nogil
    cdef bint can_freeze(self, int i) noexcept nogil
    cdef bint flashes(self) noexcept nogil
    cdef bint flashes_when_lean(self) noexcept nogil
    cdef void read_excesses(self) noexcept nogil
    cdef bint is_unsettled(self, int i, double tolerance) noexcept nogil
    cdef bint is_settled(self, double tolerance) noexcept nogil
    cdef bint is_all_solid(self, double tolerance) noexcept nogil
    cdef bint saturates(self, int i) noexcept nogil
    cdef bint finds_direction(self) noexcept nogil
    cdef double slope(self) noexcept nogil
    cdef bint moves_phases(self) noexcept nogil
    cdef bint finishes(self) noexcept nogil
    cdef void freeze_all(self) noexcept nogil
