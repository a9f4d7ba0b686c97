# The C form of places.py, which documents the values.
cdef enum:
    K = 0
    ASYMMETRY = 3
    TAU12 = 6
    TAU21 = 9
    L = 12
    NONRANDOMNESS = 13
    SIZE = 14
