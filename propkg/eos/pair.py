"""The parameters of one pair of compounds in a mixing rule."""

from dataclasses import dataclass

Polynomial = tuple[float, float, float]
"""c0 + c1 t + c2 t^2, in t = 2 (T - 323.15 K) / (T + 323.15 K): near ln(T / 323.15 K), but bounded."""

REFERENCE_T = 323.15
ZERO: Polynomial = (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Interaction:
    """Compound 1 is the pair's first. A mixing rule reads only the parameters that it has."""

    k: Polynomial = ZERO
    """a_12 = sqrt(a_1 a_2) (1 - k). For Panagiotopoulos-Reid, the mean of k_12 and k_21."""
    l: float = 0.0  # noqa: E741
    """b_12 = (b_1 + b_2) (1 - l) / 2."""
    asymmetry: Polynomial = ZERO
    """Panagiotopoulos-Reid's k_12 - k_21."""
    tau12: Polynomial = ZERO
    """Times 2 / (1 + (T / 323.15 K)^2), it is NRTL's tau_12; for UNIQUAC, -ln tau_12."""
    tau21: Polynomial = ZERO
    nonrandomness: float = 0.3
    """NRTL's alpha."""
    excess_volume: Polynomial = ZERO
    """For the reference cubic: nu of the volume b phi_1 phi_2 nu, where phi is a share of the covolume b."""
    departure: tuple[Polynomial, ...] = ()
    """For the reference cubic: e_m of x_1 x_2 sum e_m w^m in the Helmholtz energy, from m = 1."""
    hydration: Polynomial = ZERO
    """For `vdw-nrtl` and a pair with water: h of h x_solute x_water^8 in gE / RT; it fades as a tau."""

    @property
    def has_mixture_model(self) -> bool:
        """Whether the departure follows one. Only such a model gives it a second virial coefficient."""
        return bool(self.departure) and any(self.departure[0])

    @property
    def has_tau(self) -> bool:
        return any(self.tau12) or any(self.tau21) or any(self.hydration)


@dataclass(frozen=True)
class Pair:
    """An interaction, and where it comes from."""

    names: tuple[str, str]
    interaction: Interaction
    origin: str
    """One of fitted, predicted and given."""
    source: str
    uncertainty: float
    """Of the bubble pressure: relative, at 95 % confidence."""
    T_range: tuple[float, float] | None = None
    """K. A flash outside it is an extrapolation."""
    notes: tuple[str, ...] = ()
    heat_uncertainty: float | None = None
    """Of the equimolar liquid's heat of mixing in J/mol, at 95 % confidence, if such heats were fitted."""
