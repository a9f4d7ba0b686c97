from propkg.kernels.kernel cimport Kernel

cdef class TaitLiquid(Kernel):
    cdef double Tc, size, cohesion, expansivity, compressibility
    cdef double* fractions
    cdef double* composition_slopes
    cdef double* Tc_slopes

    cdef double* sizes
    cdef double* cohesions
    cdef double* pure
    cdef double* mixed
    cdef double* slopes
    cdef double* cooling
    cdef double* swelling
    cdef double* pair_cooling
    cdef double* pair_swelling
    cdef double total_cooling, total_swelling

    cdef double mix(self, double* x) noexcept nogil
    cdef double ln_volume(self, double T, double P, bint with_slopes) noexcept nogil
    cdef void differentiate_composition(self) noexcept nogil
