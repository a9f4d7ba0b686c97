from propkg.properties.model cimport PropertyModel, VolumeModel

cdef class FromDensity(PropertyModel):
    cdef VolumeModel density
    cdef double V
