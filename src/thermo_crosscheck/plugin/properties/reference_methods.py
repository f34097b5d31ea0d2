"""CoolProp's values, as methods of a thermo object."""

from collections.abc import Callable
from functools import cached_property

from ...core.errors import NoSuchStateError
from ...core.notices import DisputedWarning, Doubt
from ...core.properties import (
    ATMOSPHERE,
    MOLAR_HEAT_CAPACITY,
    REFERENCE_EOS,
    Property,
    State,
    pressure_band,
)
from ...core.ranges import Range
from ...reference.grades.grading import grade
from ...reference.grades.ideal_gas import confirmed_range
from ...reference.grades.revised_transport import Anchored
from ...reference.pure import Fluid
from .local_method import ANY_TEMPERATURE, Method, outside_band

REFERENCE_CORRECTED = "REFERENCE_CORRECTED"
"""Where data contradict CoolProp: the better-supported method, with CoolProp's dependence on pressure."""
_INTEGRABLE_TO = 0.98
"""Of Tc. A saturated liquid's Cp grows without bound there, and its integral is no enthalpy."""


class ReferenceMethod(Method):
    extrapolates = False

    def __init__(self, fluid: Fluid, quantity: Property, name: str = REFERENCE_EOS) -> None:
        exists, self._ideal = fluid.limits(quantity), quantity.state == "ideal gas"
        super().__init__(name, ANY_TEMPERATURE if self._ideal else exists, exists)
        self.fluid, self.quantity, self.disputable = fluid, quantity, quantity.is_transport
        self.by_temperature = "method" in quantity.selectors
        self.by_pressure = "method_P" in quantity.selectors
        self._kg_per_mol = fluid.MW / 1000 if quantity.is_density else 0.0
        self._value: Callable[[Property, float, State | float], float] = fluid.value
        self.f = fluid.ideal_heat_capacity if self._ideal else self._at_own_state
        if quantity.kind is MOLAR_HEAT_CAPACITY and not self._ideal:
            self.integrable = Range(exists.low, _INTEGRABLE_TO * exists.high)

    @cached_property
    def disputed(self) -> bool:
        graded = grade(self.fluid.CAS, self.quantity)
        return bool(graded and graded.disputed)

    def dispute(self, T: float) -> Doubt:
        graded = grade(self.fluid.CAS, self.quantity) if self.disputed else None
        if not (graded and graded.contradicted_at(T)):
            return None
        return f'{graded.sentence} use(obj, "REFERENCE") takes the better-supported method', DisputedWarning

    def temperature_doubt(self, T: float) -> Doubt:
        doubt = super().temperature_doubt(T)
        return None if doubt and self._ideal and confirmed_range(self.fluid).holds(T) else doubt

    def _at_own_state(self, T: float) -> float:
        """At saturation, or at 1 atm for a gas that is one there."""
        fluid = self.fluid
        dilute = self.quantity.phase == "gas"
        if dilute and fluid.T_triple <= T < fluid.Tc:
            dilute = fluid.vapor_pressure(T) >= ATMOSPHERE
        at: State = "1 atm" if dilute else "saturation"
        value = self._value(self.quantity, T, at)
        return self._kg_per_mol / value if self._kg_per_mol else value

    def at(self, obj: object, T: float, P: float) -> tuple[float, Doubt]:
        value = self._value(self.quantity, T, P)
        return self._kg_per_mol / value if self._kg_per_mol else value, self.dispute(
            T
        ) if self.disputed else None

    def in_a_mixture(self, T: float, P: float, doubt: Doubt) -> tuple[float, Doubt]:
        """For a component that alone would be in the other phase: its value at its own state."""
        if not (self.by_temperature and doubt):
            raise NoSuchStateError("a gas's volume has no meaning apart from its pressure")
        if self.quantity.is_transport and self.quantity.phase == "liquid" and T > self.fluid.Tc:
            # thermo's default would be its floor, 1e-4 W/(m K), which ruins the whole mixture's value.
            value = self._value(self.quantity.in_phase("gas"), T, P)
            return value, (f"{doubt[0]}, so the mixing rule gets the supercritical fluid's value", doubt[1])
        value = self.f(T)
        # Mixing rules for liquids are made for the saturated values, so that is no cause for a warning.
        if self.quantity.phase == "liquid" and P < self.fluid.vapor_pressure(T):
            return value, self.dispute(T)
        return value, (f"{doubt[0]}, so the mixing rule gets its value at a lower pressure", doubt[1])

    def pressure_doubt(self, T: float, P: float) -> Doubt:
        state = self.quantity.state
        own = self.fluid.vapor_pressure(T) if state == "saturation" and self.limits.holds(T) else P
        remedy = f". Select {self.name} as method_P too, as use() does, and it follows the pressure"
        return outside_band(P, pressure_band(self.quantity, state, own), state, remedy)

    def integral(self, T1: float, T2: float, over_T: bool) -> float:
        if self._ideal:
            return self.fluid.ideal_heat_capacity_integral(T1, T2, over_T)
        return super().integral(T1, T2, over_T)


class CorrectedMethod(ReferenceMethod):
    disputed = False

    def __init__(self, fluid: Fluid, quantity: Property, corrected: Anchored) -> None:
        super().__init__(fluid, quantity, REFERENCE_CORRECTED)
        self._value = corrected.value
