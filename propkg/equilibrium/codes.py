"""Codes and limits of the flash. Compiled kernels take the same values from `codes.pxd`."""

# What a specification fixes. UNKNOWN + j fixes the j-th unknown of the Newton system.
TEMPERATURE = 0
PRESSURE = 1
ENTHALPY = 2
ENTROPY = 3
VAPOR_MOLES = 4
VAPOR_MASS = 5
# These three take a density model, so their flashes are in `calculation`.
INTERNAL_ENERGY = 6
VOLUME = 7
DENSITY = 8
UNKNOWN = 9

MAX_LIQUIDS = 4
SLOTS = 6  # for those, a vapour, and a new phase that comes in before an old one leaves

MIN_T = 1.0  # K
MAX_T = 5000.0
MIN_P = 1e-30  # Pa
MAX_P = 1e10
HIGHEST_P = 1e9  # no vapour is looked for above it

# The solvers carry an absent compound as a trace too small to change any digit, and so need no special case.
ABSENT = 1e-150
SMALLEST = 1e-290  # the floor of any amount, clear of underflow
