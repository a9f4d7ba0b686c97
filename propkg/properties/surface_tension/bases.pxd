from propkg.properties.model cimport SurfaceTensionModel

cdef class PureBasedModel(SurfaceTensionModel):
    cdef readonly object mixture
    cdef double T
    cdef double* correlations
    cdef double* limits
    cdef double* own

    cdef double correlated(self, int i, double T) noexcept nogil
    cdef void set_temperature(self, double T) noexcept nogil
    cdef double pure(self, int i) noexcept nogil
    cdef int prepare(self, double T, double* x) noexcept nogil

cdef class PredictiveModel(SurfaceTensionModel):
    cdef readonly object mixture
    cdef readonly object name
    cdef double* lone_x

    cdef double predict(self, double T, double* x) noexcept nogil

cdef double butler_root(double* ln_weights, double* area_per_RT, double* pure, double* shares, int n) noexcept nogil
