"""What ``use``, ``attach`` and ``compare`` need of any object that holds property objects."""

import weakref
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from typing import Generic, NamedTuple, TypeVar, cast

from thermo.utils import MixtureProperty as ThermoMixtureProperty
from thermo.utils import TDependentProperty

from ...core.notices import quiet
from ...core.properties import ALL_PROPERTIES, PROPERTIES, REFERENCE, Phase, Property
from ..properties.attaching import attach_new, attach_object, is_mixture_object, kind_of
from ..properties.attachment import Attached, clear_cache
from ..protocols import MixtureProperty, PropertyObject, PureProperty
from ..request import Equation
from ..switch_report import Switch

Target = TypeVar("Target")


class Slot(NamedTuple):
    """A property object, and what to call it."""

    label: str
    quantity: Property
    obj: PropertyObject

    @property
    def mixes(self) -> bool:
        return is_mixture_object(self.obj)

    @property
    def CAS(self) -> str | None:
        return getattr(self.obj, "CASRN", None)


class Component(NamedTuple):
    CAS: str
    name: str
    present: bool = True


class Host(Generic[Target]):
    switches_each_component = False
    """Whether some components can be on the reference while others are not."""
    equation_gives_all = True
    """Whether the reference, once it is the equation of state, takes the place of the property objects."""
    is_new = False
    """Whether the target was built this moment. Then it has no copies, and has computed little."""
    _all_slots: list[Slot] | None = None
    flashes = False
    """Whether solvers step through its property objects, at states that need not exist."""

    def __init__(self, target: Target) -> None:
        self.target = target

    @property
    def label(self) -> str:
        names = " + ".join(component.name for component in self.components())
        return type(self.target).__name__ + f" of {names}" * bool(names)

    def components(self) -> list[Component]:
        return []

    def _slots(self, quantity: Property) -> Iterator[Slot]:
        raise NotImplementedError

    def slots(self, quantities: Collection[Property] | None = None) -> list[Slot]:
        """Without ``quantities``: the papers' seven, with a mixture's own objects for the gas alone."""
        if quantities is None:
            return [slot for slot in self.slots(PROPERTIES) if not slot.mixes or slot.quantity.phase == "gas"]
        if self._all_slots and quantities is ALL_PROPERTIES:
            return self._all_slots
        found = [slot for each in ALL_PROPERTIES if each in quantities for slot in self._slots(each)]
        if self.is_new and quantities is ALL_PROPERTIES:
            self._all_slots = found
        return found

    def holds(self, objects: Collection[PropertyObject]) -> bool:
        wanted = set(map(id, objects))
        return any(id(slot.obj) in wanted for slot in self.slots(ALL_PROPERTIES))

    def state(self) -> tuple[float, float] | None:
        """The present T and P."""
        return None

    def gas_fractions(self) -> list[float] | None:
        return None

    def fractions_in(self, phase: Phase | None) -> list[float] | None:
        """The mole fractions of a phase of the present state; None if it has no such phase."""
        return None

    def mixing_object(self, quantity: Property) -> MixtureProperty | None:
        """The object that mixes the components' values of a property."""
        return None

    def unread(self, slots: list[Slot]) -> dict[str, str]:
        """By label, why results do not depend on some of these objects."""
        return {}

    def notes(self, quantities: set[Property]) -> list[str]:
        return []

    def prepare(self, switch: Switch) -> None:
        """Called before a switch changes anything."""

    def warn_of_faults(self) -> None:
        """Of those in the object that we are handed, whatever is selected on it."""

    def left_behind(self) -> str:
        """What no property method reaches, and ``switch_equation`` would."""
        return ""

    def switch_equation(self, switch: Switch, equation: Equation) -> None:
        """Put the phase, density and caloric properties on an equation of state."""
        if equation.name != REFERENCE:
            raise equation.needs_flasher(self.target)
        switch.notes.append("This object has no equation of state, so only its methods are switched.")

    def outcomes(self, switch: Switch) -> dict[str, str]:
        """For the list that ``everywhere`` keeps: by label, why it stayed as it was, or nothing."""
        return {self.label: ""}

    def attach(self, as_printed: bool, passing: bool = False) -> None:
        """With ``passing``, the methods go again when ``everywhere`` ends."""
        for _, _, obj in self.slots(ALL_PROPERTIES):
            had_them = isinstance(obj, Attached)
            if self.is_new and not (had_them or as_printed or is_mixture_object(obj)):
                attach_new(cast(PureProperty, obj))
            else:
                attach_object(obj, {"as_printed": as_printed})
            if isinstance(obj, Attached) and not (had_them and passing):
                obj._crosscheck.passing = passing
        self.link()

    def link(self) -> None:
        """Tell the attached property objects what they need to know of their container."""
        self._own(slot.obj for slot in self.slots(ALL_PROPERTIES))

    def _own(self, objects: Iterable[object]) -> None:
        target, flashes = self.target, self.flashes
        alone: tuple[weakref.ref[object]] = (weakref.ref(target),)
        for obj in objects:
            if isinstance(obj, Attached):
                attachment = obj._crosscheck
                if attachment.owners:
                    others = [ref for ref in attachment.owners if ref() is not None and ref() is not target]
                    attachment.owners = (*others, *alone)
                else:
                    attachment.owners = alone
                if flashes:
                    attachment.stand_in = True

    def refresh(self, quantities: set[Property]) -> None:
        """Bring all that was computed from these properties up to date."""
        if not self.is_new:
            self._forget()
        with quiet():
            self._recompute(quantities)
        # Values computed in silence must not be served from a cache without their warning.
        self._forget()

    def settle(self, quantities: set[Property]) -> None:
        """The same after ``everywhere``, which must not fail for an object that the program has spoilt."""
        with suppress(ArithmeticError, AttributeError, TypeError, ValueError):
            self.refresh(quantities)

    def _recompute(self, quantities: set[Property]) -> None:
        pass

    def may_share(self) -> bool:
        """Whether other containers may have its objects. False spares the search for them."""
        return True

    def knows_its_owners(self) -> bool:
        """Whether each container that has its objects has said so."""
        return False

    def holders(self) -> Iterable[object]:
        """The objects in whose attributes the property objects are."""
        return ()

    def _forget(self) -> None:
        holders = () if self.is_new else self.holders()
        held = [value for holder in holders for value in vars(holder).values()]
        nested = [item for value in held if isinstance(value, list) for item in value]
        for obj in [*held, *nested, *(slot.obj for slot in self.slots(ALL_PROPERTIES))]:
            if isinstance(obj, TDependentProperty | ThermoMixtureProperty):
                clear_cache(obj)


class LoneObjectHost(Host[PropertyObject]):
    """A property object by itself."""

    def _slots(self, quantity: Property) -> Iterator[Slot]:
        kind = kind_of(type(self.target))
        if kind and kind.quantity is quantity:
            yield Slot(quantity.name, quantity, self.target)

    def slots(self, quantities: Collection[Property] | None = None) -> list[Slot]:
        return super().slots(ALL_PROPERTIES if quantities is None else quantities)

    def link(self) -> None:
        pass


def tell_boiling_points(obj: object, boiling_points: list[float | None]) -> None:
    if isinstance(obj, Attached):
        obj._crosscheck.boiling_points = boiling_points
