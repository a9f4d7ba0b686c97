# The C form of thresholds.py, which documents the values.
cdef extern from *:
    double TRIVIAL_SEPARATION "1e-5"
    double PACKING_JUMP "0.02"
    double DILUTE_GAS "0.39"
    double MINOR_FRACTION "1e-3"
    double TRACE_AMOUNT "1e-5"
    double COLDEST_BOILING "0.3"
