# The C form of places.py, which documents the values.
cdef enum:
    K = 0
    ASYMMETRY = 3
    TAU12 = 6
    TAU21 = 9
    HYDRATION = 12
    EXCESS_VOLUME = 15
    DEPARTURE = 18
    L = 30
    NONRANDOMNESS = 31
    SIZE = 32
    DEPARTURE_POWERS = 4
