from libc.math cimport INFINITY, NAN, cbrt, exp, expm1, fabs, isfinite, isnan, log, log1p, pow, sqrt, tanh

cdef extern from *:
    const double GAS_CONSTANT "8.31446261815324"
