from propkg.properties.density.lubricant cimport LubricantVolume

cdef class SongMason(LubricantVolume):
    cdef double* scales
    cdef double* lambdas
    cdef double by_rho, by_b, by_lambda, by_u

    cdef double attraction(self, double rho, double b, double lambda_, double u) noexcept nogil
