from propkg.kernels.kernel cimport Kernel

cdef class PairMatrix(Kernel):
    cdef int count
    cdef int* places
    cdef double* coefficients
    cdef double* value
    cdef double* value_T
    cdef double* value_TT

    cdef void set_entry(self, int i, int j, double c0, double c1, double c2) noexcept nogil
    cdef void set_symmetric(self, double T) noexcept nogil
    cdef void set_scaled(self, double T, double* s, double* s_T, double* s_TT, double mirror) noexcept nogil
    cdef void set_faded(self, double T) noexcept nogil

cdef void evaluate_polynomials(
    double* coefficients, int count, double T, double* value, double* value_T, double* value_TT
) noexcept nogil
