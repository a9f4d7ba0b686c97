cdef class Kernel:
    cdef readonly int n
    cdef list blocks

    cdef double* zeros(self, Py_ssize_t size) except *
    cdef double* copy_of(self, object values) except *
    cdef double* shared(self, object table) except *
    cdef double** zero_rows(self, int count, Py_ssize_t size) except *
    cdef int* integers(self, object values) except *

cdef list listed(double* values, int size)
cdef void copy(double* source, double* target, int size) noexcept nogil
cdef double dot(double* left, double* right, int size) noexcept nogil
