"""The departure that gives a heavy solvent its share of dense CO2.

A cubic that follows the bubble points dissolves too much of a large molecule in the dense gas, and no
parameter of a mixing rule can tell that gas from the liquid. This term can, by their packing:

    x1 x2 amplitude 16 (w / w_L)^2 (1 - w / w_L)^2 (1 - fading t^2)

It vanishes in a thin gas and in a liquid, whose w is near w_L, and it fades toward the solvent's own Tc.
"""

from propkg.catalog.manifests import form_of
from propkg.eos.cubic.places import DEPARTURE, SIZE, L
from propkg.eos.equations import covolumes_of
from propkg.mixture import Mixture

PLACE = DEPARTURE + 3
"""That of its first term."""


def unit_of(mixture: Mixture) -> list[float]:
    """The parameters at the amplitude that is usual for a solvent of this size; zeros for a small one."""
    form, (of_co2, of_solvent) = form_of("solvation"), covolumes_of(mixture)
    size, w, values = of_solvent / of_co2, form.number("liquid_w"), [0.0] * SIZE
    if size > form.number("smallest_size"):
        amplitude = size * min(size, form.number("large_size")) / form.number("usual_size") ** 2
        in_w, in_t = (0.0, 16 / w**2, -32 / w**3, 16 / w**4), (1.0, 0.0, -form.number("fading_in_t"))
        values[DEPARTURE:L] = [amplitude * of_w * of_t for of_w in in_w for of_t in in_t]
    return values
