"""One line of the validation report."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    table: str
    """The name of the table that it belongs to, by which a docs page includes it."""
    model: str
    case: str
    basis: str
    """Such as "fit", "unseen points", "unseen systems" or "prediction"."""
    rows: int
    percent: float
    """The mean absolute relative deviation, unless `case` names another measure."""
    printed: float | None = None
    """What the model's paper reports, in percent."""
    peer: float | None = None
    """thermo's error on the same rows, in percent."""
    target: float | None = None
    """The largest error aimed for, in percent."""
