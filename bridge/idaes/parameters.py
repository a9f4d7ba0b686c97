"""The parameter block, which stands for one `propkg.Package` in a flowsheet."""

import os
import tempfile
from pathlib import Path
from typing import Any

import idaes.core as idaes
from pyomo.common.config import ConfigValue
from pyomo.environ import ExternalFunction, units

import propkg
from propkg.errors import BadInputError, PropkgError

from ..installation import library_path
from .state import OF_STREAM, PropkgStateBlock, declared_properties  # type: ignore[attr-defined]

_ALWAYS = (
    *("flow_mol", "flow_mol_comp", "flow_mol_phase", "flow_mol_phase_comp", "flow_mass"),
    *("mole_frac_comp", "mole_frac_phase_comp", "phase_frac", "mw"),
    *("pressure", "temperature", "temperature_bubble", "temperature_dew", "enth_mol", "cp_mol"),
    *("dens_mol", "flow_vol", "flow_vol_phase", *OF_STREAM),
)


class _SharedFolder(tempfile.TemporaryDirectory[str]):
    def __deepcopy__(self, memo: object) -> "_SharedFolder":
        """A cloned model keeps the same file alive."""
        return self


@idaes.declare_process_block_class("PropkgParameterBlock")
class PropkgParameterData(idaes.PhysicalParameterBlock):
    CONFIG = idaes.PhysicalParameterBlock.CONFIG()
    CONFIG.declare("package", ConfigValue(description="The propkg.Package with the compounds and models"))

    def build(self) -> None:
        super().build()
        package, library = self.config.package, library_path()
        if not isinstance(package, propkg.Package):
            raise BadInputError("Give PropkgParameterBlock(package=propkg.Package([...])).")
        if library is None:
            raise PropkgError(
                "The solver needs propkg's C library, which was not built. Run `propkg doctor`."
            )
        self._state_block_class = PropkgStateBlock
        self.Vap = idaes.VaporPhase()
        self.Liq = idaes.LiquidPhase()
        if package.options.solids:
            self.Sol = idaes.SolidPhase()
        for compound in package.compounds:
            self.add_component(compound.name, idaes.Component())
        # The solver is another process: it gets the package as a file, which lasts as long as this block.
        self._folder = _SharedFolder(prefix="propkg-")
        self.package_file = str(Path(self._folder.name, "package.json"))
        package.save(self.package_file)
        if " " in str(library) and os.name == "posix":  # POUNCE cannot load it from such a path
            (link := Path(self._folder.name, library.name)).symlink_to(library)
            library = link
        self.function = ExternalFunction(library=str(library), function="propkg")

    @classmethod
    def define_metadata(cls, metadata: Any) -> None:
        metadata.add_properties({name: {"method": None} for name in (*_ALWAYS, *declared_properties())})
        base = {"time": "s", "length": "m", "mass": "kg", "amount": "mol", "temperature": "K"}
        metadata.add_default_units({dimension: getattr(units, unit) for dimension, unit in base.items()})
