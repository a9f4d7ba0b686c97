from propkg.kernels.kernel cimport Kernel

cdef class SurfaceLayer(Kernel):
    cdef double* volumes
    cdef double* areas
    cdef double* ln_lambda
    cdef double* ln_area
    cdef double* drift
    cdef double* middle_T
    cdef double* affinity
    cdef double* ln_weights
    cdef double* area_per_RT
    cdef double* shares

    cdef void set_pair(self, int i, int j, double* numbers, int start) noexcept nogil
    cdef void set_temperature(self, double T) noexcept nogil
    cdef double tension(self, double T, double* x, double* pure) noexcept nogil
