"""How each property is read from a CoolProp state that has been brought to the property's own state."""

from collections.abc import Callable
from typing import Literal, NamedTuple, Protocol

from ..core import properties
from ..core.properties import Property
from .library import coolprop


class PureState(Protocol):
    """What is read from CoolProp's ``AbstractState`` of one fluid."""

    def T(self) -> float: ...
    def p(self) -> float: ...
    def rhomass(self) -> float: ...
    def rhomolar(self) -> float: ...
    def viscosity(self) -> float: ...
    def conductivity(self) -> float: ...
    def surface_tension(self) -> float: ...
    def cpmolar(self) -> float: ...
    def cp0molar(self) -> float: ...
    def Bvirial(self) -> float: ...
    def fugacity(self, component: int, /) -> float: ...
    def saturated_liquid_keyed_output(self, key: int, /) -> float: ...
    def saturated_vapor_keyed_output(self, key: int, /) -> float: ...
    def first_saturation_deriv(self, of: int, by: int, /) -> float: ...
    def first_partial_deriv(self, of: int, by: int, at: int, /) -> float: ...
    def tau(self) -> float: ...
    def alpha0(self) -> float: ...
    def dalpha0_dTau(self) -> float: ...
    def gas_constant(self) -> float: ...


class Reading(NamedTuple):
    read: Callable[[PureState], float]
    model: Literal["EOS", "VISCOSITY", "CONDUCTIVITY", "SURFACE_TENSION"] = "EOS"
    """The part of CoolProp's description of a fluid that the value comes from."""
    signed: bool = False
    """Whether a value may be zero or negative."""


def _enthalpy_of_vaporization(saturated: PureState) -> float:
    enthalpy = coolprop().iHmolar
    return saturated.saturated_vapor_keyed_output(enthalpy) - saturated.saturated_liquid_keyed_output(
        enthalpy
    )


_VISCOSITY = Reading(lambda state: state.viscosity(), "VISCOSITY")
_DENSITY = Reading(lambda state: state.rhomass())
_CONDUCTIVITY = Reading(lambda state: state.conductivity(), "CONDUCTIVITY")

READINGS: dict[Property, Reading] = {
    properties.GAS_VISCOSITY: _VISCOSITY,
    properties.LIQUID_VISCOSITY: _VISCOSITY,
    properties.GAS_DENSITY: _DENSITY,
    properties.LIQUID_DENSITY: _DENSITY,
    properties.VAPOR_PRESSURE: Reading(lambda state: state.p()),
    properties.HEAT_CAPACITY: Reading(lambda state: state.cp0molar()),
    properties.SURFACE_TENSION: Reading(lambda state: state.surface_tension(), "SURFACE_TENSION"),
    properties.GAS_CONDUCTIVITY: _CONDUCTIVITY,
    properties.LIQUID_CONDUCTIVITY: _CONDUCTIVITY,
    properties.LIQUID_HEAT_CAPACITY: Reading(lambda state: state.cpmolar()),
    properties.ENTHALPY_OF_VAPORIZATION: Reading(_enthalpy_of_vaporization),
    properties.SECOND_VIRIAL: Reading(lambda state: state.Bvirial(), signed=True),
    properties.FUGACITY: Reading(lambda state: state.fugacity(0)),
}
