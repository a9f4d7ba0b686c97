"""Where each parameter of a pair starts in its flat list. Kernels take the same values from `places.pxd`."""

# Polynomials in T, of three places each.
K = 0
ASYMMETRY = 3
TAU12 = 6
TAU21 = 9
EXCESS_VOLUME = 12
DEPARTURE = 15  # one polynomial for each power of w
# Constants.
L = 27
NONRANDOMNESS = 28

SIZE = 29
DEPARTURE_POWERS = 4
