cimport cython

from propkg.equilibrium.active_set cimport ActiveSet
from propkg.equilibrium.bracket cimport Bracket
from propkg.equilibrium.isothermal cimport IsothermalFlash
from propkg.equilibrium.newton cimport Newton
from propkg.equilibrium.pure cimport PureIsobar

@cython.final
cdef class CaloricFlash(Bracket):
    cdef IsothermalFlash flash
    cdef Newton newton
    cdef ActiveSet active_set
    cdef PureIsobar pure
    cdef int fixed, kind
    cdef double value, coldest, target, sign

    cdef int solve(self, int fixed, double value, int kind, double target) noexcept nogil
    cdef int search(self, int fixed, double value, int kind, double target) noexcept nogil
    cdef int bracket_from(self, double u, double least, double most) noexcept nogil
    cdef int bridge_jump(self) noexcept nogil
    cdef double residual(self) noexcept nogil
    cdef double position(self) noexcept nogil
    cdef double ceiling(self) noexcept nogil
    cdef bint newton_finishes(self) noexcept nogil
    cdef int solve_isenthalp(self) noexcept nogil
    cdef int close_isenthalp(self, double start, double found) noexcept nogil
    cdef double peak_at_bubble_point(self, double low, double high) noexcept nogil
