cimport cython

from propkg.calculation.modes cimport FlashMode
from propkg.kernels.kernel cimport Kernel

cdef class Calculator(Kernel):
    cdef readonly int width, size
    cdef int used
    cdef FlashMode mode
    cdef double* x
    cdef double* out

    cdef int calculate(self, double a, double b, int root) noexcept nogil
    cdef void run(self, double a, double b, int root) noexcept nogil
    cdef void put(self, double value) noexcept nogil
    cdef void put_all(self, double* values, int count) noexcept nogil
    cdef bint is_finite(self) noexcept nogil
    cdef bint normalise(self, double* x) noexcept nogil
    cdef object one(self, object a, object b, object x, object mode)

cdef class PropertyCalculator(Calculator):
    cdef readonly dict layout

    cdef int write(self, double T, double P, int root) noexcept nogil

@cython.final
cdef class Pool:
    cdef object build
    cdef list idle
    cdef Calculator spare

    cpdef Calculator take(self)
    cpdef object give_back(self, Calculator calculator)
    cpdef object one(self, object a, object b, object x, object mode)

cdef class Dispatcher:
    cdef dict known

    cdef object answer(self, object job, object a, object b, object x, object mode, object extra)

cdef bint is_state(double T, double P) noexcept nogil
cdef bint is_pressure(double P) noexcept nogil
cdef bint is_temperature(double T) noexcept nogil
