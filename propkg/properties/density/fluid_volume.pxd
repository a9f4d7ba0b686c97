from propkg.eos.fluid cimport Fluid
from propkg.eos.tait.tait cimport TaitLiquid
from propkg.kernels.kernel cimport Kernel

cdef class FluidVolume(Kernel):
    cdef Fluid fluid
    cdef double by_T, by_P
    cdef double* by_amounts

    cdef double ln_volume(self, double* x, TaitLiquid liquid) noexcept nogil
    cdef void differentiate(self, TaitLiquid liquid) noexcept nogil
