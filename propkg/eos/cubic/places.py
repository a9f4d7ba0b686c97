"""Where each parameter of a pair starts in its flat list. Kernels take the same values from `places.pxd`."""

# Polynomials in T, of three places each.
K = 0
ASYMMETRY = 3
TAU12 = 6
TAU21 = 9
HYDRATION = 12
EXCESS_VOLUME = 15
DEPARTURE = 18  # one polynomial for each power of w
# Constants.
L = 30
NONRANDOMNESS = 31

SIZE = 32
DEPARTURE_POWERS = 4
