"""Where CoolProp's viscosity or conductivity is contradicted: the better method, with CoolProp's pressure.

To the better method's value, for the gas at low pressure or the saturated liquid, is added the change that
CoolProp gives from there. Between 0.5 and 1.5 times the critical density the gas's correction passes smoothly
into the liquid's, so the value is continuous all round the critical point. Beyond the better method's
temperatures, the liquid's correction is held at its last value, and the gas's goes on in proportion to T.
"""

from functools import cache, lru_cache

from ...core.errors import NoSuchStateError
from ...core.properties import ALL_PROPERTIES, Kind, Phase, Property, State
from ...core.ranges import ramp
from ..pure import Fluid, find_fluid
from .grading import Grade, grade, witnessed_value, witnesses

_GAS_LIKE, _LIQUID_LIKE = 0.5, 1.5
"""Reduced densities. The saturated phases reach them at about 0.98 Tc."""
_REMEMBERED_TEMPERATURES = 256


class _Correction:
    """For one phase."""

    def __init__(self, fluid: Fluid, graded: Grade) -> None:
        self._fluid, self._grade = fluid, graded
        self._better = witnesses(fluid, graded.quantity)[0].value
        self._coldest, self._hottest = graded.deviations[0][0], graded.deviations[-1][0]
        self._anchor = lru_cache(_REMEMBERED_TEMPERATURES)(self._both_values)

    def _both_values(self, T: float) -> tuple[float, float]:
        better = self._better(T)
        try:
            return better, witnessed_value(self._fluid, self._grade.quantity, T)
        except NoSuchStateError:  # CoolProp's corresponding-states solver fails at scattered states.
            return better, better * (1 + self._grade.deviation_at(T) / 100)

    def change(self, value: float, T: float) -> float:
        """What to add to CoolProp's ``value``."""
        held = min(max(T, self._coldest), self._hottest)
        better, coolprops = self._anchor(held)
        if self._grade.quantity.phase == "gas":
            return (better - coolprops) * T / held
        # A mixture's component may be less dense than its saturated liquid, and far less viscous.
        return (better - coolprops) * min(value / coolprops, 1.0)


class Anchored:
    """One fluid's viscosity or conductivity in both phases. SI; it raises ``NoSuchStateError``."""

    def __init__(self, fluid: Fluid, grades: dict[Phase | None, Grade]) -> None:
        self._fluid = fluid
        self.grades = grades
        """Of the phases in which CoolProp is contradicted."""
        corrections = {phase: _Correction(fluid, graded) for phase, graded in grades.items()}
        self._gas, self._liquid = corrections.get("gas"), corrections.get("liquid")

    def _liquid_share(self, molar_density: float) -> float:
        return ramp(molar_density * self._fluid.Vc, _GAS_LIKE, _LIQUID_LIKE)

    def grades_at(self, molar_density: float) -> list[Grade]:
        """The grades behind the corrections that act at this density; none if CoolProp's value stands."""
        share = self._liquid_share(molar_density)
        return [
            graded for phase, graded in self.grades.items() if (share < 1 if phase == "gas" else share > 0)
        ]

    def correct(self, value: float, T: float, molar_density: float) -> float:
        """CoolProp's ``value`` at this state, corrected."""
        share = self._liquid_share(molar_density)
        gas = self._gas.change(value, T) if self._gas and share < 1 else 0.0
        liquid = self._liquid.change(value, T) if self._liquid and share > 0 else 0.0
        return value + (1 - share) * gas + share * liquid

    def value(self, quantity: Property, T: float, at: State | float) -> float:
        """As ``Fluid.value``: in a state or at a pressure [Pa], and only where that phase exists."""
        density = self._fluid.value(_DENSITIES[quantity.phase], T, at) * 1000 / self._fluid.MW
        return self.correct(self._fluid.value(quantity, T, at), T, density)


_DENSITIES = {quantity.phase: quantity for quantity in ALL_PROPERTIES if quantity.is_density}


@cache
def anchored_kind(CAS: str, kind: Kind) -> Anchored | None:
    """The corrected viscosity or conductivity, or None if CoolProp's stands in both phases."""
    fluid = find_fluid(CAS)
    grades = [grade(CAS, quantity) for quantity in ALL_PROPERTIES if quantity.kind is kind]
    contradicted = {graded.quantity.phase: graded for graded in grades if graded and graded.contradicted}
    return Anchored(fluid, contradicted) if fluid and contradicted else None


def anchored(CAS: str, quantity: Property) -> Anchored | None:
    """The same for one property, or None if CoolProp's value of that property stands."""
    graded = grade(CAS, quantity)
    return anchored_kind(CAS, quantity.kind) if graded and graded.contradicted else None


def replacement_note(graded: Grade) -> str:
    """What to tell a user who is given the corrected value."""
    return f"{graded.sentence} {graded.better_method} stands in, with CoolProp's dependence on pressure."
