from propkg.properties.density.pseudo_liquid cimport PseudoLiquid
from propkg.eos.tait.tait cimport TaitLiquid
from propkg.eos.fluid cimport Fluid
from propkg.properties.density.fluid_volume cimport FluidVolume
from propkg.properties.model cimport VolumeModel
from propkg.properties.valid_range cimport ValidRange

cdef class JoinedVolume(VolumeModel):
    cdef double delay
    cdef bint is_all_reference
    cdef readonly double packing, weight
    cdef readonly FluidVolume fluid_volume
    cdef readonly TaitLiquid liquid

    cdef object mixture
    cdef Fluid fluid
    cdef double* needs_tait
    cdef double* needs
    cdef double* limits
    cdef ValidRange valid_range
    cdef PseudoLiquid pseudo_liquid

    cdef double volume(self, double T, double P, double* x, int root, bint with_derivatives) noexcept nogil
    cdef double continued(self, double T, double P, double* x) noexcept nogil
    cdef double joined(self, double T, double P, double* x, int root, bint with_derivatives) noexcept nogil
    cdef double share_needing_tait(self) noexcept nogil
    cdef bint outside(self, double T, double P, double* x) noexcept nogil
