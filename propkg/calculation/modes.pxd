cimport cython

@cython.final
cdef class FlashMode:
    cdef readonly int first, second, max_liquids
    cdef readonly bint retrograde, liquids_only, fluids_only
