"""The states that a user's function visits, and what it asks of the target's property objects.

They are seen through this thread's profile hook, so no class and no object is changed. A visit is the state
at which a call from the user's code into thermo ends. What lies within such a call is a solver's business.
"""

import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from numbers import Real
from types import FrameType
from typing import NamedTuple, TypeVar

import thermo
from thermo.flash import Flash

from ...core.properties import ALL_PROPERTIES, Property
from ..hosts.choice import AnyHost
from ..hosts.flasher import FlasherHost
from ..properties.attaching import kind_of
from ..protocols import PropertyObject

_LIBRARIES = frozenset({"thermo", "thermosteam", "biosteam", "thermo_crosscheck"})
_RUNS_PROGRAMS = ("thermo_crosscheck.analysis.programs", "thermo_crosscheck.analysis.impact")
"""The user's script runs inside calls to these, so they are no calls of the user's."""
_CONTAINERS = (thermo.Chemical, thermo.Mixture, Flash)
_BY_TEMPERATURE = frozenset(
    {
        "T_dependent_property",
        "T_dependent_property_derivative",
        "T_dependent_property_integral",
        "T_dependent_property_integral_over_T",
    }
)
_MOVES = ("calculate", "flash", "simulate", "__init__", "building")
"""How the names begin of the calls that bring an object to a state."""
_WATCHED = _BY_TEMPERATURE | {"__call__", "TP_dependent_property", "mixture_property", "flash"}


class Point(NamedTuple):
    T: float
    P: float | None


class Question(NamedTuple):
    """What a property object was asked for."""

    T: float
    P: float | None
    by_temperature: bool
    """Whether ``method`` answers, and not ``method_P``."""
    start: float | None
    """The other end of an integral."""
    in_passing: bool
    """Whether it was asked on the way to a state, and not for a value that the user reads."""


class Alike(NamedTuple):
    """What the property objects share that give the same answers."""

    quantity: Property
    fluid: str | int
    """The CAS number, or the object's ``id`` if it has none."""
    method: str | None
    method_P: str | None


def _number(value: object) -> float | None:
    return float(value) if isinstance(value, Real) and 0 < float(value) < float("inf") else None


def _points(T: object, P: object) -> list[Point]:
    temperature = _number(T)
    return [Point(temperature, _number(P))] if temperature else []


def _states_of(obj: object) -> list[Point]:
    """Of a state, or of the streams of BioSTEAM's system or unit."""
    if (streams := getattr(obj, "streams", None)) is None and hasattr(obj, "ins") and hasattr(obj, "outs"):
        streams = [*obj.ins, *obj.outs]
    if isinstance(streams, Iterable):
        return [point for stream in streams if stream and stream.F_mol for point in _states_of(stream)]
    obj = getattr(obj, "_thermal_condition", obj)
    # NumPy's numbers have a T too: their transpose.
    return _points(getattr(obj, "T", None), obj.P) if hasattr(obj, "P") else []


def first_state(host: AnyHost) -> list[Point]:
    return _points(*(host.state() or (None, None)))


class Visits:
    """What one run of a function did with the targets."""

    def __init__(self, hosts: Sequence[AnyHost], holders: Sequence[AnyHost]) -> None:
        self.points: set[Point] = set()
        self.questions: defaultdict[int, set[Question]] = defaultdict(set)
        """By the ``id`` of the property object."""
        self.strangers: set[str] = set()
        """The classes of the objects that the function used, and that are no target."""
        self.holders: set[str] = set()
        """The same for those that hold a target."""
        self.stale = False
        """Whether it read a state that had been flashed before it began."""
        self.watched = False
        self.used = False
        self._objects = {id(slot.obj) for host in hosts for slot in host.slots(ALL_PROPERTIES)}
        self._starts = {id(host.target): first_state(host) for host in hosts}
        phases = [phase for host in hosts if isinstance(host, FlasherHost) for phase in host.phases]
        self._own = {*self._objects, *self._starts, *map(id, phases)}
        self._holders = {id(host.target) for host in holders} - self._own
        self._made: set[int] = set()
        self._entry: FrameType | None = None
        self._flash: FrameType | None = None
        self._asked = self._flashed = False

    def _key(self, obj: object) -> int | None:
        """Where the questions to a property object go. None for any other object."""
        return id(obj) if id(obj) in self._objects else None

    def _is_own(self, obj: object) -> bool:
        return id(obj) in self._own

    def _hook(self, frame: FrameType, event: str, result: object) -> None:
        if event == "call":
            if self._entry is None:
                module = str(frame.f_globals.get("__name__"))
                if module.partition(".")[0] not in _LIBRARIES or module.startswith(_RUNS_PROGRAMS):
                    return
                self._entry, self._asked, self._flashed = frame, False, False
            if frame.f_code.co_name in _WATCHED:
                self._enter(frame)
        elif event == "return":
            if frame is self._flash:
                self._flash, self._flashed = None, True
                self._made.add(id(result))
                self.points.update(_states_of(result))
            if frame is self._entry:
                self._entry = None
                self._leave(frame.f_code.co_name, frame.f_locals, result)

    def _enter(self, frame: FrameType) -> None:
        name, given = frame.f_code.co_name, frame.f_locals
        obj = given.get("self")
        if (key := self._key(obj)) is not None:
            self._asked = self.used = True
            passing = self._is_moving()
            for T, P in _points(given.get("T2", given.get("T")), given.get("P")):
                question = Question(T, P, name in _BY_TEMPERATURE, _number(given.get("T1")), passing)
                self.questions[key].add(question)
        elif name == "flash" and self._flash is None and isinstance(obj, Flash):
            if self._is_own(obj):
                self._flash, self.used = frame, True
            elif id(obj) in self._holders:
                self._flash = frame
                self.holders.add(type(obj).__name__)

    def _is_moving(self) -> bool:
        return bool(self._flash or (self._entry and self._entry.f_code.co_name.startswith(_MOVES)))

    def _leave(self, name: str, given: Mapping[str, object], result: object) -> None:
        # Under everywhere, the call first comes to a wrapper of ours, which has the object as "obj".
        obj = given.get("obj", given.get("self"))
        if isinstance(obj, thermo.EquilibriumState):
            if name == "__init__":
                self._made.add(id(obj))
            self.stale |= id(obj) not in self._made and self._is_own(getattr(obj, "flasher", None))
        if id(obj) in self._holders and isinstance(obj, _CONTAINERS):
            self.holders.add(type(obj).__name__)
        if isinstance(obj, _CONTAINERS) and not (self._is_own(obj) or id(obj) in self._holders):
            self.strangers.add(type(obj).__name__)
        if self._flashed or not (self._asked or self._is_own(obj)):
            return
        self.used = True
        # H and the like are plain attributes, so a reading of the first state cannot be seen.
        self.points.update(self._starts.get(id(obj), ()))
        if self._key(obj) is not None:
            T = result if name == "solve_property" else given.get("T2", given.get("T"))
            self.points.update(_points(T, given.get("P")), _points(given.get("T1"), None))
        elif isinstance(result, tuple | float) and "T" in given and not hasattr(obj, "T"):
            self.points.update(_points(given["T"], given.get("P")))
        else:
            self.points.update(_states_of(result) or _states_of(obj))


class AllVisits(Visits):
    """What one run did with any object.

    A loop may build thousands, so of the property objects that have one fluid and method, one stands for all.
    """

    def __init__(self) -> None:
        super().__init__([], [])
        self.pool: dict[Alike, PropertyObject] = {}

    def _key(self, obj: object) -> int | None:
        if not (isinstance(obj, thermo.utils.TDependentProperty) and (kind := kind_of(type(obj)))):
            return None
        alike = Alike(kind.quantity, obj.CASRN or id(obj), obj._method, getattr(obj, "_method_P", None))
        return id(self.pool.setdefault(alike, obj))

    def _is_own(self, obj: object) -> bool:
        return isinstance(obj, _CONTAINERS)


Watcher = TypeVar("Watcher", bound=Visits)


@contextmanager
def watching(visits: Watcher) -> Iterator[Watcher]:
    """A thread has one hook, so under a profiler nothing is seen, and ``watched`` stays false."""
    if sys.getprofile() is not None:
        yield visits
        return
    hook = visits._hook
    try:
        sys.setprofile(hook)
        yield visits
    finally:
        if sys.getprofile() is hook:
            sys.setprofile(None)
            visits.watched = True
