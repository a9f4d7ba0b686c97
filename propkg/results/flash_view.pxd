cdef class FlashView:
    cdef public object _engine
    cdef public list _record
    cdef public tuple _phases

    cdef tuple _all_phases(self)
    cdef object _liquid(self, int rank)
    cdef double _mean(self, str name) except? -1
