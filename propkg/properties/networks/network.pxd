from propkg.kernels.kernel cimport Kernel

cdef class Network(Kernel):
    cdef readonly object layout
    cdef double* inputs
    cdef double* outputs
    cdef double* gradient

    cdef int depth
    cdef bint logistic
    cdef int* sizes
    cdef double* weights
    cdef double* input_offset
    cdef double* input_scale
    cdef double* output_offset
    cdef double* output_scale
    cdef double* input_low
    cdef double* input_high
    cdef double* neurons
    cdef double* slopes

    cdef double run(self) noexcept nogil
    cdef double differentiate(self) noexcept nogil
    cdef bint outside(self) noexcept nogil
