"""Where each parameter of a pair starts in its flat list. Kernels take the same values from `places.pxd`."""

# Polynomials in T, of three places each.
K = 0
ASYMMETRY = 3
TAU12 = 6
TAU21 = 9
# Constants.
L = 12
NONRANDOMNESS = 13

SIZE = 14
