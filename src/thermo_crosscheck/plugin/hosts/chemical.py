"""thermo's ``Chemical``."""

from collections.abc import Iterable, Iterator
from operator import attrgetter

from ...core.properties import ALL_PROPERTIES, ENTHALPY_OF_VAPORIZATION, GAS_VISCOSITY, Phase, Property
from ..protocols import Chemical
from ..switch_report import Switch
from ..whole_state import UNREAD, has_whole_state, refresh_state, switch_state
from .base import Host, Slot, holders_of_surface_tension, tell_boiling_points

_property_objects = attrgetter(*(quantity.thermo_class for quantity in ALL_PROPERTIES))


def unread_by_whole_state(target: object, slots: list[Slot]) -> dict[str, str]:
    reason = "the reference equation's state gives that value"
    return {slot.label: reason for slot in slots if slot.quantity in UNREAD and has_whole_state(target)}


def left_to_thermo(target: object) -> str:
    return "" if has_whole_state(target) else "the phase, Cp, JT, H and S stay with thermo's own models"


def recompute_reference_state(chemical: Chemical, quantities: set[Property]) -> None:
    """What a ``Chemical`` computes once, and starts its H and S from."""
    if ENTHALPY_OF_VAPORIZATION in quantities and chemical.Tb:
        at_boiling = chemical.EnthalpyVaporization.T_dependent_property(chemical.Tb)
        if at_boiling is not None:
            chemical.Hvap_Tbm, chemical.Hvap_Tb = at_boiling, at_boiling * 1000 / chemical.MW
    chemical.set_ref(chemical.T_ref, chemical.P_ref, chemical.phase_ref, chemical.H_ref, chemical.S_ref)


class ChemicalHost(Host[Chemical]):
    def _slots(self, quantity: Property) -> Iterator[Slot]:
        yield Slot(quantity.name, quantity, getattr(self.target, quantity.thermo_class))

    def state(self) -> tuple[float, float]:
        return self.target.T, self.target.P

    def fractions_in(self, phase: Phase | None) -> list[float] | None:
        return [1.0] if phase and phase[0] == getattr(self.target, "phase", None) else None

    def unread(self, slots: list[Slot]) -> dict[str, str]:
        return unread_by_whole_state(self.target, slots)

    def left_behind(self) -> str:
        return left_to_thermo(self.target)

    def switch_equation(self) -> Switch:
        return switch_state(self.target)

    def link(self) -> None:
        self._own(_property_objects(self.target))
        tell_boiling_points(getattr(self.target, GAS_VISCOSITY.thermo_class), [self.target.Tb])

    def may_share(self) -> bool:
        return holders_of_surface_tension(self.target) > 1

    def holders(self) -> Iterable[object]:
        return [self.target]

    def _recompute(self, quantities: set[Property]) -> None:
        chemical = self.target
        if not any(quantity.decides_state for quantity in quantities):
            return
        if chemical.autocalc:
            recompute_reference_state(chemical, quantities)
        if has_whole_state(chemical):
            refresh_state(chemical)
        elif chemical.autocalc:
            chemical.calculate()
