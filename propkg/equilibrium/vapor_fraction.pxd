cimport cython

from propkg.equilibrium.vapor_spec cimport VaporSpec
from propkg.equilibrium.near_critical cimport NearCritical
from propkg.equilibrium.newton cimport Newton
from propkg.equilibrium.phase_set cimport PhaseSet
from propkg.equilibrium.saturation cimport Saturation
from propkg.equilibrium.scan cimport Scan
from propkg.equilibrium.tracer cimport Tracer
from propkg.kernels.kernel cimport Kernel

@cython.final
cdef class VaporFractionFlash(Kernel):
    cdef VaporSpec spec
    cdef Newton newton
    cdef Saturation saturation
    cdef Tracer tracer
    cdef NearCritical near_critical
    cdef Scan scan
    cdef PhaseSet phases, proposed

    cdef int solve(self, int fixed, double value, int basis, double fraction, bint retrograde) noexcept nogil
    cdef bint trace(self) noexcept nogil
    cdef void look_beyond_trace(self) noexcept nogil
