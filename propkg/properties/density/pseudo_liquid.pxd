from propkg.eos.fluid cimport Fluid

cdef class PseudoLiquid:
    cdef Fluid fluid
    cdef double edge, depth, share

    cdef bint locate(self, double T, double P) noexcept nogil
    cdef double expansion(self, double compressibility) noexcept nogil
