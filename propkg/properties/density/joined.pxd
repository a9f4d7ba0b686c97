from propkg.properties.density.pseudo_liquid cimport PseudoLiquid
from propkg.properties.density.tait cimport TaitLiquid
from propkg.eos.fluid cimport Fluid
from propkg.properties.model cimport VolumeModel

cdef class JoinedVolume(VolumeModel):
    cdef readonly double packing, weight
    cdef readonly list mismatches

    cdef object mixture
    cdef Fluid fluid
    cdef TaitLiquid liquid
    cdef double* covolumes
    cdef double* corrections
    cdef double* mixture_terms
    cdef double* ln_Tc
    cdef double* limits
    cdef double* mixed
    cdef double* terms
    cdef double fluid_T_max, fluid_P_max
    cdef double covolume, correction_by_packing, correction_by_t
    cdef double mean_ln_Tc, spread, contrast
    cdef PseudoLiquid pseudo_liquid

    cdef double volume(self, double T, double P, double* x, int root, bint with_derivatives) noexcept nogil
    cdef double continued(self, double T, double P, double* x) noexcept nogil
    cdef double joined(self, double T, double P, double* x, int root, bint with_derivatives) noexcept nogil
    cdef double correction(self, double* x, double t) noexcept nogil
    cdef bint outside(self, double T, double P) noexcept nogil
