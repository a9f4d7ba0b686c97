from propkg.properties.density.joined cimport JoinedVolume
from propkg.properties.model cimport VolumeModel

cdef class LubricantVolume(VolumeModel):
    cdef JoinedVolume default
    cdef object name, mixture, records
    cdef double* limits
    cdef double* alone
    cdef double* explained
    cdef bint is_vapor
    cdef double pure_dV_dT, pure_dV_dP

    cdef double pure_volume(self, int i, double T, double P) noexcept nogil
    cdef void extend(self, int i, double T, double P, double T_edge, double P_edge) noexcept nogil
