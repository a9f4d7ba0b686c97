"""CO2 with an organic liquid, from what the measured solvents teach."""

from propkg.catalog.record import Record
from propkg.compounds.compound import Compound
from propkg.eos.pair import Pair
from propkg.mixture import Mixture
from propkg.pairs.carbon_dioxide import KEY, polyglycols, process
from propkg.pairs.carbon_dioxide.coordinates import values_at, without_nrtl
from propkg.pairs.carbon_dioxide.features import FEATURES
from propkg.pairs.constants import constants_of
from propkg.pairs.predictions.kinds import GAS_TC, count, is_fluorocarbon, is_water, prediction

_BASIC_GROUPS = ("primary_amine", "secondary_amine", "tertiary_amine")


def covers(solvent: Compound) -> bool:
    is_organic = count(solvent, "C") or not (solvent.descriptors or is_water(solvent))
    return bool(solvent.Tc > GAS_TC and is_organic and not is_fluorocarbon(solvent))


def coordinates(binary: Mixture) -> tuple[list[float], float, Record]:
    """The predicted coordinates of CO2 and a solvent, their uncertainty in pressure, and the model."""
    basis = "structure" if count(binary.compounds[1], "vdw_volume") > 0 else "constants"
    model = binary.manifests.require(process.TABLE, process.key_of(basis, binary.options.equation))
    predicted, distance = process.predicted(model, FEATURES[basis](binary))
    return predicted, process.uncertainty(model, distance), model


def predict(binary: Mixture) -> Pair | None:
    co2, solvent = binary.compounds
    if co2.key != KEY or not covers(solvent):
        return None
    predicted, uncertainty, model = coordinates(binary)
    is_light = solvent.molar_mass < constants_of(binary, "co2").number("nrtl_from_kg_mol")
    if is_light and not count(solvent, "donors"):
        predicted = without_nrtl(predicted)
    notes = []
    if count(solvent, *_BASIC_GROUPS):
        notes.append(
            f"CO2 may react with {solvent.name}, an amine; only the physical solubility is predicted."
        )
    values = values_at(binary, predicted)
    if polyglycols.is_polyglycol(solvent):
        values = polyglycols.with_gap(binary, values)
        notes.append(polyglycols.NOTE)
    return prediction(binary, values, model.text("source"), uncertainty, *notes)
