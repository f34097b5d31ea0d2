"""What one component brings to a mixture's viscosity or conductivity: its dilute gas, and its excess."""

import math
from collections.abc import Callable
from functools import cached_property, lru_cache

from ..core.errors import NoSuchStateError
from ..core.gases import NITROGEN
from ..core.properties import GAS_VISCOSITY, HEAT_CAPACITY, VISCOSITY, Property
from ..reference.pure import ZERO_DENSITY, Fluid, find_fluid
from ..reference.transport import TransportEquation
from .blend import name_of
from .components import Component

OfTemperature = Callable[[float], float | None]


def scale(quantity: Property, MW: float, Tc: float, Vc: float) -> float:
    """The unit of viscosity or conductivity that a fluid's own mass, energy and size make."""
    return math.sqrt(Tc * MW if quantity.kind is VISCOSITY else Tc / MW) / math.cbrt(Vc * Vc)


@lru_cache(maxsize=512)
def _from_thermo(component: Component, quantity: Property) -> OfTemperature:
    """thermo's default method at low pressure."""
    import thermo

    c = component
    constants: dict[str, object] = {"CASRN": c.CAS, "MW": c.MW}
    if quantity is not HEAT_CAPACITY:
        constants |= {"Tc": c.Tc, "Pc": c.Pc}
    if quantity.is_transport and quantity.kind is not VISCOSITY:
        constants |= {"Tb": c.Tb, "Vc": c.Vc, "omega": c.omega}
        constants |= {"Cpgm": _from_thermo(c, HEAT_CAPACITY), "mug": _from_thermo(c, GAS_VISCOSITY)}
    method: OfTemperature = getattr(thermo, quantity.thermo_class)(**constants).T_dependent_property
    return method


class Contribution:
    def __init__(self, component: Component, quantity: Property) -> None:
        self._component, self._quantity = component, quantity
        self._any_fluid = fluid = find_fluid(component.CAS)
        self.fluid = fluid if fluid and fluid.has(quantity) else None
        # A reference equation is scaled by its own critical point, which makes the pure gas exact.
        self.constants = fluid or component
        if self.fluid:
            self._equation = TransportEquation(self.fluid, quantity)
            self._scale = scale(quantity, self.fluid.MW, self.fluid.Tc, self.fluid.Vc)

    def _known(self, value: float | None, what: str, T: float) -> float:
        if value is None or not 0 < value < math.inf:
            raise NoSuchStateError(f"the {what} of {name_of(self._component)} is unknown at {T:g} K")
        return value

    def dilute(self, T: float, stand_in: OfTemperature | None = None) -> float:
        if fluid := self.fluid:
            # A trace of a heavy component may lie below its triple point, where its equation does not hold.
            held = max(T, fluid.T_triple)
            value: float | None = self._equation(held, ZERO_DENSITY) * T / held
        else:
            value = (stand_in or _from_thermo(self._component, self._quantity))(T)
        return self._known(value, self._quantity.kind.name, T)

    def heat_capacity(self, T: float) -> float:
        if self._any_fluid:
            return self._any_fluid.ideal_heat_capacity(T)
        return self._known(_from_thermo(self._component, HEAT_CAPACITY)(T), "heat capacity", T)

    def own_excess(self, Tr: float, reduced_density: float) -> float:
        fluid = self.fluid
        if not fluid:
            return math.nan
        # The excess hardly depends on T, but some equations run wild beyond their range.
        T = min(max(Tr * fluid.Tc, fluid.T_triple), fluid.T_max)
        return (self._equation(T, reduced_density / fluid.Vc) - self._equation(T, ZERO_DENSITY)) / self._scale

    @cached_property
    def _donor(self) -> "Contribution":
        nitrogen: Fluid | None = find_fluid(NITROGEN.CAS)
        assert nitrogen
        return contribution(Component(nitrogen.CAS, 28.0, 126.0, 34e5, 9e-5, 0.04, None), self._quantity)

    def excess(self, Tr: float, reduced_density: float, alone: bool) -> float:
        own = self.own_excess(Tr, reduced_density)
        if math.isfinite(own) and (Tr >= 1 or alone):
            return own
        # Below Tc the mapped state may lie inside the component's dome, where some equations run wild.
        typical = self._donor.own_excess(Tr, reduced_density)
        return own if abs(own - typical) < 2 * abs(typical) + 1e-10 else typical


@lru_cache(maxsize=1024)
def contribution(component: Component, quantity: Property) -> Contribution:
    return Contribution(component, quantity)
