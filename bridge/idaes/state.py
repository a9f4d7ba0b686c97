"""The state block. Its variables are the component flows, the pressure and the molar enthalpy."""

import re
from collections.abc import Callable
from typing import Any

import idaes.core as idaes
from idaes.core.initialization import InitializerBase
from idaes.core.util.initialization import fix_state_vars, revert_state_vars
from pyomo.common.modeling import NOTSET
from pyomo.core.base.var import ScalarVar
from pyomo.environ import Constraint, Expression, Var, units, value

import propkg
from propkg.errors import BadInputError

from .column import improve_guess
from .exchanger import rate_while_held

PHASES = {"Vap": "vapor", "Liq": "liquid", "Sol": "solid"}
# The name in a state block of each property of the whole stream that is one call of the function.
OF_STREAM = {
    "entr_mol": "S",
    "energy_internal_mol": "U",
    "gibbs_mol": "G",
    "vol_mol": "molar_volume",
    "dens_mass": "density",
}
_UNDO = "undo"  # among the flags of a held state


def declared_properties() -> dict[str, str]:
    """propkg's key for each name in a state block that the manifests declare."""
    return {record["idaes"]: key for key, record in propkg.offered_properties().items() if "idaes" in record}


def _pyomo_unit(unit: str) -> Any:
    """From the manifests' way of writing it, such as "J/(mol K2)"."""
    product = 1
    for sign, side in zip((1, -1), unit.split("/"), strict=False):
        for symbol, power in re.findall(r"([A-Za-z]+)(\d?)", side):
            product *= getattr(units, symbol) ** (sign * int(power or 1))
    return product


class _Enthalpy(ScalarVar):
    def fix(self, value: Any = NOTSET, skip_validation: bool = False) -> None:
        """IDAES holds an inlet by fixing all of its port. Where T gives the state already, H stays free."""
        state = self.parent_block()
        others = (state.temperature, state.pressure, *state.flow_mol_comp.values())
        if value is NOTSET and all(variable.fixed for variable in others):
            state.reconcile()
        else:
            super().fix(value, skip_validation)


class StateInitializer(InitializerBase):
    """Initialises a state block by a flash, with no solver."""

    def initialization_routine(self, model: Any) -> None:
        for state in model.values():
            state.reconcile()


class _StateBlocks(idaes.StateBlock):
    default_initializer = StateInitializer

    def fix_initialization_states(self) -> None:
        fix_state_vars(self)

    def initialize(
        self,
        state_args: dict[str, Any] | None = None,
        state_vars_fixed: bool = False,
        hold_state: bool = False,
        **_: Any,
    ) -> Any:
        """It needs no solver: a flash gives the one variable that is not a state variable."""
        for state in self.values():
            state.start_from(state_args or {})
            improve_guess(state, state_args)
        if state_vars_fixed or not hold_state:
            return None
        return fix_state_vars(self) | {_UNDO: rate_while_held(self)}

    def release_state(self, flags: Any, **_: Any) -> None:
        if flags is not None:
            revert_state_vars(self, flags)
            if _UNDO in flags:
                flags[_UNDO]()


@idaes.declare_process_block_class("PropkgStateBlock", block_class=_StateBlocks)
class PropkgStateData(idaes.StateBlockData):
    def build(self) -> None:
        super().build()
        compounds, phases = self.params.component_list, self.params.phase_list
        masses = {c.name: c.molar_mass * units.kg / units.mol for c in self.params.config.package.compounds}
        position = {name: i for i, name in enumerate(compounds)}

        self.flow_mol_comp = Var(compounds, initialize=1.0, bounds=(0, None), units=units.mol / units.s)
        self.pressure = Var(initialize=101325.0, bounds=(1e-3, None), units=units.Pa)
        self.enth_mol = _Enthalpy(initialize=0.0, units=units.J / units.mol)
        self.temperature = Var(initialize=298.15, bounds=(1, None), units=units.K)
        self.temperature_equation = Constraint(expr=self.temperature == self.offered("T"))

        self.flow_mol = Expression(expr=sum(self.flow_mol_comp.values()))
        self.flow_mass = Expression(expr=sum(self.flow_mol_comp[j] * masses[j] for j in compounds))
        self.mw = Expression(expr=self.flow_mass / self.flow_mol)
        self.mole_frac_comp = Expression(compounds, rule=lambda b, j: b.flow_mol_comp[j] / b.flow_mol)
        for name, key in OF_STREAM.items():
            self.add_component(name, Expression(expr=self.offered(key)))
        self.phase_frac = Expression(phases, rule=lambda b, p: b.offered(f"{PHASES[p]}.fraction"))
        self.flow_mol_phase = Expression(phases, rule=lambda b, p: b.flow_mol * b.phase_frac[p])
        self.mole_frac_phase_comp = Expression(
            phases, compounds, rule=lambda b, p, j: b.offered(f"{PHASES[p]}.x", position[j])
        )
        self.flow_mol_phase_comp = Expression(phases, compounds, rule=PropkgStateData._phase_flow)
        for name, key in declared_properties().items():
            expressions = {phase: self.offered(f"{PHASES[phase]}.{key}") for phase in phases}
            self.add_component(name, Expression(phases, initialize=expressions))
        self.dens_mol = Expression(expr=1 / self.vol_mol)
        self.flow_vol = Expression(expr=self.flow_mol * self.vol_mol)
        self.flow_vol_phase = Expression(phases, rule=lambda b, p: b.flow_mol_phase[p] * b.vol_mol_phase[p])
        self.cp_mol = Expression(expr=sum(self.phase_frac[p] * self.cp_mol_phase[p] for p in phases))
        self.temperature_bubble = Expression([("Vap", "Liq")], initialize=self.offered("bubble.T"))
        self.temperature_dew = Expression([("Vap", "Liq")], initialize=self.offered("dew.T"))

    def offered(self, name: str, index: int = 0) -> Any:
        """An expression for any property that propkg offers, such as "surface_tension" or "liquid.Cp"."""
        record = propkg.offered_properties().get(name.rpartition(".")[2])
        if record is None:
            raise BadInputError(f"There is no property {name!r}; see propkg.offered_properties().")
        state = [self.pressure, self.enth_mol, *self.flow_mol_comp.values()]
        numbers = [variable / variable.get_units() for variable in state]
        call = self.params.function(self.params.package_file, f"{name}:{index}", *numbers)
        return call * _pyomo_unit(record["unit"])

    def flash(self, **specification: float) -> Any:
        """The equilibrium of the present flows and pressure, with one more of `Package.flash`'s arguments."""
        flows = [max(value(flow), 0.0) for flow in self.flow_mol_comp.values()]
        return self.params.config.package.flash(flows, P=value(self.pressure), **specification)

    def estimate_enthalpy(self) -> None:
        """Set the enthalpy to that of the present flows, temperature and pressure."""
        self.enth_mol.set_value(self.flash(T=value(self.temperature)).H)

    def reconcile(self) -> None:
        """Make the temperature and the enthalpy agree, by changing one that is not fixed."""
        if not self.temperature.fixed:
            self.temperature.set_value(self.flash(H=value(self.enth_mol)).T)
        elif not self.enth_mol.fixed:
            self.estimate_enthalpy()

    def start_from(self, guesses: dict[str, Any]) -> None:
        """Take IDAES's `state_args` for what is not fixed. "temperature" may stand for "enth_mol"."""
        for name, variable in (self.define_state_vars() | {"temperature": self.temperature}).items():
            for index, entry in variable.items():
                if name in guesses and not entry.fixed:
                    entry.set_value(guesses[name] if index is None else guesses[name][index])
        if "temperature" in guesses and "enth_mol" not in guesses and not self.enth_mol.fixed:
            self.estimate_enthalpy()
        self.reconcile()

    def _share(self, phase: str, whole: Any, molar: Callable[[str], Any]) -> Any:
        """A phase's part of a flow. The liquid takes the rest, so that balances close to rounding."""
        others = {p: self.flow_mol_phase[p] * molar(p) for p in self.params.phase_list if p != "Liq"}
        return whole - sum(others.values()) if phase == "Liq" else others[phase]

    def _phase_flow(self, phase: str, compound: str) -> Any:
        return self._share(
            phase, self.flow_mol_comp[compound], lambda p: self.mole_frac_phase_comp[p, compound]
        )

    def get_material_flow_terms(self, phase: str, compound: str) -> Any:
        return self.flow_mol_phase_comp[phase, compound]

    def get_enthalpy_flow_terms(self, phase: str) -> Any:
        return self._share(phase, self.flow_mol * self.enth_mol, lambda p: self.enth_mol_phase[p])

    def default_material_balance_type(self) -> Any:
        return idaes.MaterialBalanceType.componentTotal

    def default_energy_balance_type(self) -> Any:
        return idaes.EnergyBalanceType.enthalpyTotal

    def get_material_flow_basis(self) -> Any:
        return idaes.MaterialFlowBasis.molar

    def define_state_vars(self) -> dict[str, Any]:
        return {"flow_mol_comp": self.flow_mol_comp, "pressure": self.pressure, "enth_mol": self.enth_mol}

    def define_display_vars(self) -> dict[str, Any]:
        return self.define_state_vars() | {"temperature": self.temperature, "phase_frac": self.phase_frac}
