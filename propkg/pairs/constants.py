"""The pairs' constants that were chosen on data."""

from propkg.catalog.record import Record
from propkg.mixture import Mixture


def constants_of(mixture: Mixture, subject: str) -> Record:
    return mixture.manifests.require("pair_constants", subject)
