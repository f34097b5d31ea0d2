"""thermo's ``Chemical``."""

from collections.abc import Iterable, Iterator
from operator import attrgetter

from ...core.properties import ALL_PROPERTIES, ENTHALPY_OF_VAPORIZATION, GAS_VISCOSITY, Phase, Property
from ..properties.attachment import is_held_elsewhere
from ..protocols import Chemical
from ..whole_state.chemical import recompute_heat_of_boiling, recompute_stock
from ..whole_state.switching import has_whole_state, refresh_state
from .base import Component, Slot, tell_boiling_points
from .stateful import StatefulHost

_property_objects = attrgetter(*(quantity.thermo_class for quantity in ALL_PROPERTIES))


class ChemicalHost(StatefulHost[Chemical]):
    def components(self) -> list[Component]:
        return [Component(self.target.CAS, self.target.name)]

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
        return is_held_elsewhere(self.target, "SurfaceTension")  # No other object of a Chemical reads it.

    def holders(self) -> Iterable[object]:
        return [self.target]

    def _recompute(self, quantities: set[Property]) -> None:
        chemical = self.target
        if not any(quantity.decides_state for quantity in quantities):
            return
        if chemical.autocalc and ENTHALPY_OF_VAPORIZATION in quantities:
            recompute_heat_of_boiling(chemical)
        if has_whole_state(chemical):
            refresh_state(chemical)
        else:
            recompute_stock(chemical)
