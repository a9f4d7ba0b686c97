from propkg.calculation.calculator cimport Calculator
from propkg.calculation.solids.alarm cimport Alarm
from propkg.equilibrium.caloric cimport CaloricFlash
from propkg.equilibrium.feed cimport Feed
from propkg.equilibrium.isothermal cimport IsothermalFlash
from propkg.equilibrium.liquids_only cimport LiquidsOnlyFlash
from propkg.equilibrium.nested cimport NestedFlash
from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.equilibrium.vapor_fraction cimport VaporFractionFlash
from propkg.properties.valid_range cimport ValidRange

cdef class Flash(Calculator):
    cdef Feed feed
    cdef PhaseSet phases
    cdef IsothermalFlash isothermal
    cdef CaloricFlash caloric
    cdef VaporFractionFlash boiling
    cdef NestedFlash nested
    cdef LiquidsOnlyFlash liquids_only
    cdef Alarm alarm
    cdef ValidRange valid_range
    cdef int limit_count
    cdef int* limit_members  # three for each limit of T; a pair names its second twice
    cdef double* limit_lows
    cdef double* limit_highs
    cdef double safe_low, safe_high

    cdef int solve(self, double a, double b) noexcept nogil
    cdef int solve_fluids(self, double a, double b) noexcept nogil
    cdef bint would_form_more(self) noexcept nogil
    cdef void write_phases(self) noexcept nogil
    cdef void write_fluids(self) noexcept nogil
    cdef void take_out(self, int k) noexcept nogil
    cdef bint is_in_range(self, double T, double P) noexcept nogil
