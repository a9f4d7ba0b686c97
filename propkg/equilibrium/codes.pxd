# The C form of codes.py, which documents the values.
cdef enum:
    TEMPERATURE = 0
    PRESSURE = 1
    ENTHALPY = 2
    ENTROPY = 3
    VAPOR_MOLES = 4
    VAPOR_MASS = 5
    INTERNAL_ENERGY = 6
    VOLUME = 7
    DENSITY = 8
    UNKNOWN = 9

    MAX_LIQUIDS = 4
    SLOTS = 6

cdef extern from *:
    double MIN_T "1.0"
    double MAX_T "5000.0"
    double MIN_P "1e-30"
    double MAX_P "1e10"
    double HIGHEST_P "1e9"
    double ABSENT "1e-150"
    double SMALLEST "1e-290"
