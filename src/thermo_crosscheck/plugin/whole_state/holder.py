"""How a switched ``Chemical`` or ``Mixture`` holds its state, and what it gives where that has no value."""

from collections.abc import Sequence
from typing import Any, ClassVar

from ...core.errors import NoSuchStateError
from ...core.notices import FallbackWarning, Once, PhaseWarning, quiet, report_gap
from ...core.properties import ATMOSPHERE, REFERENCE, Property
from ...reference.ideal_part import HeatCapacity
from ...reference.system import Share, State
from ..layering import Layered
from ..properties.copies import PRIVATE, Twins, bare_copy
from ..properties.outer_layer import Listing
from ..properties.stand_in import before_the_switch
from ..protocols import Gaps
from .fluid_state import FluidState, Specification, Substance, without_phases

GAS, LIQUID = False, True
MARK = "_held_state"
OUR_ATTRIBUTES = (MARK, "_warned", "_gaps", "_stock_twin", "_known_zeros")
_SOLID = ". Its properties are None; rhos, Cps and the like give thermo's estimates"


class NoValue(Exception):
    """The state lacks what was asked for. It warns once for each ``topic``, and not without one."""

    def __init__(self, topic: str, reason: str) -> None:
        self.topic, self.reason = topic, reason


def _as_it_was(obj: object) -> object:
    return before_the_switch(obj) if isinstance(obj, Listing) else bare_copy(obj)


class Saving(Layered):
    """The outer layer."""

    @classmethod
    def _class_attributes(cls, stock: type) -> dict[str, object]:
        return {"__module__": stock.__module__}

    def _pickled_state(self) -> object:
        state = self.__getstate__()
        # A copy gives its own warnings, and has its own twin.
        return {**state, "_warned": Once(), "_stock_twin": None} if isinstance(state, dict) else state


class StateHolder:
    T: float
    P: float
    MW: float
    _held_state: FluidState
    _warned: Once
    _gaps: Gaps = None
    _stock_twin: tuple[Any, FluidState | None] | None = None
    """A copy on thermo's own models, and the state to which it was last moved."""
    _STOCK: ClassVar[type]
    _TWO_PHASES: ClassVar[str]
    """The word for that in thermo's class."""

    @classmethod
    def _stored_names(cls) -> set[str]:
        raise NotImplementedError

    def _substance(self) -> Substance:
        raise NotImplementedError

    def _heat_capacities(self) -> Sequence[HeatCapacity]:
        raise NotImplementedError

    def _fractions(self) -> Sequence[float]:
        raise NotImplementedError

    def _kg_per_mol(self, zs: Sequence[float]) -> float:
        raise NotImplementedError

    def _read_transport(self, quantity: Property, state: State) -> float | None:
        raise NotImplementedError

    def _is_overruled(self, quantity: Property) -> bool:
        """Whether the user has chosen a method for a property that the state would give."""
        raise NotImplementedError

    def _subject(self) -> str:
        raise NotImplementedError

    def _store_state(self) -> None:
        """Write the attributes that thermo keeps of a state."""
        raise NotImplementedError

    def _store_the_rest(self) -> None:
        """Write those that were left until they are read."""

    def _move_stock(self, twin: Any, specification: Specification) -> None:
        raise NotImplementedError

    def _find_state(self, specification: Specification) -> FluidState:
        return self._substance().solve(specification, vars(self).get("P") or ATMOSPHERE)

    def _find_or_stand_in(self, specification: Specification) -> FluidState:
        try:
            return self._find_state(specification)
        except ValueError as error:
            if not self._gaps or (self._gaps == "lasting" and not isinstance(error, NoSuchStateError)):
                raise
            return self._stand_in(specification, error)

    def _stand_in(self, specification: Specification, error: Exception) -> FluidState:
        """thermo's own state, where the reference has found none."""
        twin = self._twin()
        with quiet():
            self._move_stock(twin, specification)
        doubt = str(error).rstrip("."), FallbackWarning
        held = without_phases(
            self._held_state.system, specification, twin.T, twin.P, self._fractions(), doubt
        )
        self._stock_twin = twin, held
        return held

    def _twin(self) -> Any:
        if self._stock_twin is None:
            twin: Any = object.__new__(self._STOCK)
            vars(twin).update({key: value for key, value in vars(self).items() if key not in OUR_ATTRIBUTES})
            vars(twin)[PRIVATE] = True
            Twins(_as_it_was).put_into(twin)
            self._stock_twin = twin, None
        return self._stock_twin[0]

    def _thermos_own(self) -> Any:
        """The object as it would be in the present state, had it never been switched."""
        twin, held = self._twin(), self._held_state
        if self._stock_twin and self._stock_twin[1] is not held:
            with quiet():
                self._move_stock(twin, held.specification if held.solid else held.coordinates())
            self._stock_twin = twin, held
        return twin

    def _without_value(self, name: str, gap: NoValue) -> Any:
        value = None
        if self._gaps:
            try:
                value = getattr(self._thermos_own(), name, None)
            except (ArithmeticError, TypeError, ValueError):  # thermo has none either.
                value = None
        if value is not None:
            if not self._held_state.solid:  # That was recorded once for the whole state.
                report_gap(f"{name} of {self._subject()}", gap.reason)
        elif gap.topic:
            self._no_value(gap.topic, gap.reason)
        return value

    def _take_state(self, held: FluidState) -> None:
        # The warning comes first: if it is an error, the object stays as it was.
        self._warn_of(held)
        self._held_state, self.T, self.P = held, held.equilibrium.T, held.equilibrium.P
        if not (held.solid and self._gaps):
            self._store_state()
        elif held.doubt:  # Without one, it is still being built.
            thermos = vars(self._thermos_own())
            vars(self).update({name: thermos.get(name) for name in self._stored_names()})

    def _move_state(self, specification: Specification) -> None:
        """At its own T and P, a boiling fluid keeps its vapor fraction."""
        stays = self._held_state.is_at(specification.T, specification.P, self._fractions())
        self._take_state(self._held_state.fixed() if stays else self._find_or_stand_in(specification))

    def _current_state(self) -> FluidState:
        held = self._held_state
        if not held.is_at(self.T, self.P, self._fractions()):
            self._take_state(held := self._find_or_stand_in(Specification(self.T, self.P)))
        if held.doubt:
            self._warn_of(held)
        return held

    def _warn_of(self, held: FluidState, volumetric: bool = False) -> None:
        if not (held.doubt and (volumetric or not held.doubt_spares_energies)):
            return
        text, category = held.doubt
        if held.solid and self._gaps:
            report_gap(f"the state of {self._subject()}", text)
            if category is not FallbackWarning:
                return  # The values of a solid have always been thermo's.
            text += ", so thermo's own state stands in"
        elif held.solid and not text.endswith(_SOLID):
            text += _SOLID
        topic = "solid" if held.solid else "doubt"
        self._warned.warn(topic, f"{REFERENCE} on {self._subject()}: {text}.", category)

    def _no_value(self, topic: str, reason: str) -> None:
        if not (self._held_state.solid and self._gaps):
            text = f"{REFERENCE} on {self._subject()} gives None at {self.T:g} K and {self.P:g} Pa: {reason}."
            self._warned.warn(topic, text, PhaseWarning)

    def _phase_name(self) -> str:
        kinds = {share.liquid for share in self._held_state.present}
        return self._TWO_PHASES if len(kinds) > 1 else "s" if not kinds else "l" if LIQUID in kinds else "g"

    def _shares(self, liquid: bool) -> list[Share]:
        if shares := self._current_state().phases(liquid):
            return shares
        missing = "liquid" if liquid else "gas"
        raise NoValue(missing, f"there is no {missing}, the phase being {self._phase_name()!r}")

    def _single(self, liquid: bool) -> State:
        shares = self._shares(liquid)
        if len(shares) > 1:
            raise NoValue("liquids", "there are two liquids, and this object has room for only one")
        return shares[0].state
