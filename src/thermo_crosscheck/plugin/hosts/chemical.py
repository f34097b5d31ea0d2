"""thermo's ``Chemical``."""

from collections.abc import Iterable, Iterator
from operator import attrgetter

from ...core.properties import ALL_PROPERTIES, ENTHALPY_OF_VAPORIZATION, GAS_VISCOSITY, Phase, Property
from ..protocols import Chemical
from ..whole_state import has_whole_state, refresh_state
from .base import Slot, holders_of_surface_tension, tell_boiling_points
from .stateful import StatefulHost

_property_objects = attrgetter(*(quantity.thermo_class for quantity in ALL_PROPERTIES))


def recompute_reference_state(chemical: Chemical, quantities: set[Property]) -> None:
    """What a ``Chemical`` computes once, and starts its H and S from."""
    if ENTHALPY_OF_VAPORIZATION in quantities and chemical.Tb:
        at_boiling = chemical.EnthalpyVaporization.T_dependent_property(chemical.Tb)
        if at_boiling is not None:
            chemical.Hvap_Tbm, chemical.Hvap_Tb = at_boiling, at_boiling * 1000 / chemical.MW
    chemical.set_ref(chemical.T_ref, chemical.P_ref, chemical.phase_ref, chemical.H_ref, chemical.S_ref)


class ChemicalHost(StatefulHost[Chemical]):
    def _slots(self, quantity: Property) -> Iterator[Slot]:
        yield Slot(quantity.name, quantity, getattr(self.target, quantity.thermo_class))

    def state(self) -> tuple[float, float]:
        return self.target.T, self.target.P

    def fractions_in(self, phase: Phase | None) -> list[float] | None:
        return [1.0] if phase and phase[0] == getattr(self.target, "phase", None) else None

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
