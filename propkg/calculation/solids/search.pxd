cimport cython

from propkg.calculation.solids.gauge cimport Gauge
from propkg.equilibrium.solids.assemblage cimport Assemblage
from propkg.equilibrium.solids.precipitation cimport Precipitation
from propkg.kernels.kernel cimport Kernel
from propkg.kernels.root cimport Root

@cython.final
cdef class Search(Kernel):
    cdef Precipitation precipitation
    cdef Gauge gauge
    cdef Search inner
    cdef Assemblage state, lacking, beyond
    cdef Root root
    cdef int fixed, kind, status
    cdef bint is_fraction
    cdef double stride, latest
    cdef double value, target, sign, least, most, coldest, guess, of_fluids, lacking_excess, beyond_excess

    cdef void aim(self, int fixed, double value, int kind, double target) noexcept nogil
    cdef double probe(self, double u) noexcept nogil
    cdef bint is_met(self, double excess) noexcept nogil
    cdef int failure(self) noexcept nogil
    cdef int solve_from(self, double start) noexcept nogil
    cdef int close(self, double u, double excess, double sign) noexcept nogil
    cdef int join_ends(self) noexcept nogil
    cdef int scan(self, double u, double end, double branch, bint needs_solid) noexcept nogil
    cdef double undersaturation(self) noexcept nogil
    cdef double frozen_share(self) noexcept nogil
    cdef int kinds_of_phases(self) noexcept nogil
    cdef bint accepts(self, double first, double second, double branch, bint needs_solid) noexcept nogil
    cdef double reach_zero(self, double first, double inner, double best, double second) noexcept nogil
