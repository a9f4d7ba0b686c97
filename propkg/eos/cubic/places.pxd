# The C form of places.py, which documents the values.
cdef enum:
    K = 0
    ASYMMETRY = 3
    TAU12 = 6
    TAU21 = 9
    EXCESS_VOLUME = 12
    DEPARTURE = 15
    L = 27
    NONRANDOMNESS = 28
    SIZE = 29
    DEPARTURE_POWERS = 4
