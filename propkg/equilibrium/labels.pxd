from propkg.equilibrium.feed cimport Feed
from propkg.equilibrium.phase_set cimport PhaseSet

cdef bint is_second_liquid(Feed feed, double T, double* x, bint dense, bint subcritical) noexcept nogil
cdef bint is_liquid_among(PhaseSet phases, int k) noexcept nogil
cdef double warmth(PhaseSet phases) noexcept nogil
cdef void label(PhaseSet phases) noexcept nogil
