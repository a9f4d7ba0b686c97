"""Fit a pair of the equation of state to the solubilities of a solid."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from propkg.arrays import Array
from propkg.eos.cubic.parameters import flattened, interaction_of
from propkg.eos.cubic.places import SIZE
from propkg.eos.mixing_rules import rule_of
from propkg.eos.pair import Pair
from propkg.eos.solid.melting import melting_of
from propkg.errors import BadInputError
from propkg.fitting.pairs.parameters import NAME_OF_PLACE
from propkg.fitting.problem import Parameter, Problem, Records
from propkg.kernels.codes import LIQUID, STABLE
from propkg.mixture import Mixture
from propkg.pairs import solutes
from propkg.pairs.binary import Binary
from propkg.pairs.records import TABLE, is_native, record_of
from propkg.pairs.selection import pairs_of, volatile_first
from propkg.sheets.measurements import Measurements, solute_of

if TYPE_CHECKING:
    from propkg.package import Package

# One for each of `solutes.terms`.
_COORDINATES = (
    Parameter("rise of ln y at 320 K and 800 kg/m3", 0.0, 2.0),
    Parameter("rise of its slope in 3200 K / T", 0.0, 0.8),
    Parameter("rise of its slope in 3 ln density", 0.0, 0.8),
)
_STEP = 0.5  # in each coordinate, to find its direction among the pair's parameters
_WIDER = 2.0  # a prior for a solubility over that for a bubble pressure
_SURPLUS = 0.3  # the solute's least share of a feed that is to saturate


def solubility(package: "Package", T: Array, P: Array, richest: float = 0.0) -> Array:
    """The mole fraction of a binary's solute in its solvent; beside its melt, if that forms instead."""
    solute, share = solute_of(package.compounds), max(_SURPLUS, 0.5 * (1 + richest) * (richest > 0.1))
    found = package.flash([share if i == solute else 1 - share for i in range(2)], T=T, P=P)
    return np.fmin.reduce([phase.x[:, solute] for phase in (found.vapor, found.liquid, found.liquid2)])


class SolubilityProblem(Problem):
    """In CO2 only the dilute end moves, and the melt stays. In another solvent, the rule's own parameters."""

    quantity = "y"
    needs = ("T", "P")
    scatter = 0.06
    options: ClassVar[Mapping[str, Any]] = {"solids": True}

    def __init__(self, package: "Package", data: Measurements) -> None:
        super().__init__(package, data)
        if len(package.compounds) != 2:
            raise BadInputError(
                f"A solubility fit is of one solid in one solvent, not of {len(package.compounds)} compounds."
            )
        self.binary = Mixture(volatile_first(*package.compounds), package.mixture.manifests, package.options)
        solute, place = self.binary.compounds[1], solute_of(package.compounds)
        melting, name = melting_of(solute), package.names[place]
        if not (melting and melting.is_known):
            raise BadInputError(
                f"{name} has no measured melting point; give its Tm, and any fusion_enthalpy."
            )
        if (melted := data.T >= solute.require("Tm")).any():
            raise BadInputError(
                f"{name} melts at {solute.Tm:g} K, and row {data.lines[melted][0]} is not below that; "
                "leave out the rows of its liquid."
            )
        self.solid = solute.key
        self.before: Pair = pairs_of(self.binary)[0, 1]
        self.centre = np.array(flattened(self.before.interaction))
        self.model = Binary(self.binary, self.centre.tolist())
        self.states = list(zip(data.T.tolist(), data.P.tolist(), (1 - data.measured).tolist(), strict=True))
        solid, melt = (
            package.ln_fugacity_coefficients(data.T, data.P, np.eye(2)[place], phase)[:, place]
            for phase in ("solid", "liquid")
        )
        own_melt = [self.model.ln_phi(T, P, 0.0, LIQUID)[1] for T, P, _ in self.states]
        self.ln_solid = np.asarray(solid - melt) + own_melt  # without the translation, as the model is
        self.free, self.directions = self._choose_parameters()

    def _choose_parameters(self) -> tuple[Sequence[Parameter], Array]:
        if not (solutes.is_solute(self.binary) and is_native(self.binary.options)):
            free = rule_of(self.binary).fitted
            named = [Parameter(NAME_OF_PLACE[at], self.centre[at], _WIDER * free[at]) for at in free]
            return named, np.eye(SIZE)[list(free)]
        T, _, density = np.transpose(solutes.STATES)
        directions = []
        for term in solutes.terms(T, density).T:
            targets = [
                (T, P, 1.0, 0.0, self.model.ln_phi(T, P, 1.0, LIQUID)[1] - _STEP * rise, 0.0, 1 / 0.02)
                for (T, P, _), rise in zip(solutes.STATES, term.tolist(), strict=True)
            ]
            directions.append(
                (solutes.with_dilute_end(self.binary, self.before, targets) - self.centre) / _STEP
            )
        return _COORDINATES, np.array(directions)

    @staticmethod
    def predict(package: "Package", data: Measurements) -> Array:
        return solubility(package, data.T, data.P, float(data.measured.max()))

    def parameters(self) -> Sequence[Parameter]:
        return self.free

    def _values(self, values: Array) -> list[float]:
        return (self.centre + (values - [p.start for p in self.free]) @ self.directions).tolist()

    def calculate(self, values: Array) -> Array:
        """With the fugacity coefficient at the measured composition, which is smooth where a melt forms."""
        self.model.tune(self._values(values))
        return np.exp(self.ln_solid - [self.model.ln_phi(*state, STABLE)[1] for state in self.states])

    def records(self, values: Array, uncertainty: float) -> Records:
        T, P = self.data.T, self.data.P / 1e6
        span = f"{T.min():.0f}-{T.max():.0f} K and {P.min():.3g}-{P.max():.3g} MPa"
        pair = replace(
            self.before,
            interaction=interaction_of(self._values(values)),
            origin="fitted",
            source=f"fitted to solubilities in {self.data.source or 'a table of the user'}",
            uncertainty=max(self.before.uncertainty, solutes.MELT_UNCERTAINTY),
            notes=(
                solutes.MELT_NOTE,
                f"The solubility is fitted at {span}, within {100 * uncertainty:.0f} % (95 %).",
            ),
        )
        return {TABLE: record_of(self.binary, pair)}

    def warnings(self) -> Sequence[str]:
        if self.before.origin == "fitted":
            return [f"This fit takes the place of one that was {self.before.source:.200}."]
        return ()
