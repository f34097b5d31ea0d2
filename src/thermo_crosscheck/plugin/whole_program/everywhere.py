"""``everywhere``: switch the objects that exist, and each that is built while the switch holds."""

import gc
import threading
import weakref
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import thermo

from ...core import notices
from ...core.errors import unknown
from ...core.properties import ALL_PROPERTIES, REFERENCE
from ...reference.pure import find_fluid
from ..biosteam.packages import follow_packages, without_utilities
from ..changes import EQUATION_OF_STATE, Changes, Undo
from ..compatibility import check_thermo
from ..hosts.choice import AnyHost, living_hosts
from ..hosts.flasher import THERMOS_PACKAGES, FlasherHost
from ..hosts.heap import has_frozen_objects, live_instances
from ..hosts.package import PackageHost
from ..hosts.stateful import StatefulHost
from ..hosts.thermosteam import ThermosteamHost
from ..phases.flasher_layers import OWN_PHASES
from ..phases.swap import back_to_own_phases
from ..properties.attachment import Selection
from ..properties.outer_layer import Listing, disown
from ..protocols import PropertyObject
from ..registration import known_methods
from ..request import IDEAL, MethodChoice, Request, read_request
from ..selection import SELECTION, available, put
from ..switch import apply
from ..switch_report import Switch
from ..whole_state.switching import cover_classes, end_passing_state
from .exclusions import Exclusions
from .hooks import watch_thermo, why_unreached
from .reach import Reach

_lock = threading.RLock()


class _Switcher:
    """One call of ``everywhere``."""

    def __init__(self, request: Request, exclusions: Exclusions) -> None:
        self.request, self.exclusions, self.reach = request, exclusions, Reach(request.name)
        self._taken: weakref.WeakValueDictionary[int, Any] = weakref.WeakValueDictionary()
        self._chemicals: dict[int, object] = {}
        """thermosteam's, which take no weak reference."""
        self._states: defaultdict[str, set[bool]] = defaultdict(set)
        """By fluid, whether objects that hold a state of it were switched, left, or both."""
        self._placed: set[type] = set()
        """The classes of the bare objects that have been found in a container."""
        self._used: set[str] = set()

    def take(self, host: AnyHost) -> None:
        """Nothing that goes wrong here may stop the program."""
        self._place_parts(host)
        request = self.request.for_host(isinstance(host, FlasherHost))
        if not host.slots(ALL_PROPERTIES) and not isinstance(host, FlasherHost):
            return
        # A package has no equation of state, and its flashers speak for it.
        if type(host) is PackageHost and request.quantities == ():
            return
        switch = Switch(request.name, gaps="passing", unreached=self.reach.unreached)
        try:
            with notices.quiet():
                reason = self._why_left(host, request, switch) or self._switch(host, request, switch)
        except Exception as error:
            switch.restore()
            reason = str(error) or type(error).__name__
        self._record(host, switch, reason)

    def take_chemicals(self, chemicals: list[Any]) -> None:
        """thermosteam's are switched together, since each switch must look for their streams."""
        wanted = []
        for chemical in [each for each in chemicals if id(each) not in self._chemicals]:
            self._chemicals[id(chemical)] = chemical
            if reason := self.exclusions.why(host := ThermosteamHost(chemical)):
                self._record(host, Switch(""), reason)
            else:
                wanted.append(chemical)
        if wanted:
            host = ThermosteamHost(wanted)
            self.reach.changes.claim(_inherited_methods(slot.obj for slot in host.slots(ALL_PROPERTIES)))
            self.take(host)

    def _why_left(self, host: AnyHost, request: Request, switch: Switch) -> str:
        if reason := self.exclusions.why(host):
            return reason
        if self.exclusions.shares_objects(host):
            if not isinstance(host, FlasherHost):
                return "it shares its property objects with an excluded object"
            host.take_own_package(switch)
        lacking = [each.name for each in host.components() if each.present and not find_fluid(each.CAS)]
        whole = request.name.upper() == REFERENCE and not host.switches_each_component
        return f"CoolProp lacks {', '.join(lacking)}" if whole and lacking else ""

    def _switch(self, host: AnyHost, request: Request, switch: Switch) -> str:
        host.prepare(switch)
        host.attach(False, passing=True)
        apply(switch, [host], request, lenient=True)
        return "" if switch.switched or host.switches_each_component else f"it has no method {request.name}"

    def _record(self, host: AnyHost, switch: Switch, reason: str) -> None:
        reach = self.reach
        for label, why in ({host.label: reason} if reason else host.outcomes(switch)).items():
            if why:
                reach.left.setdefault(label, why)
            else:
                reach.switched[label] = reach.switched.get(label, 0) + 1
        if reason:
            switch.restore()
        else:
            reach.notes += [note for note in switch.lasting_notes if note not in reach.notes]
            reach.changes.take_over(switch.changes)
            if not isinstance(host, ThermosteamHost):
                self._taken[id(host.target)] = host.target
        if isinstance(host, StatefulHost | FlasherHost) and self.request.equation:
            for component in host.components():
                self._note_state(component.name, not reason)

    def _note_state(self, fluid: str, switched: bool) -> None:
        if switched not in self._states[fluid]:
            self._states[fluid].add(switched)
            if len(self._states[fluid]) == 2:
                self.reach.notes.append(
                    f"Of the objects that hold {fluid}, some were switched and some were not. "
                    "Their enthalpies will not balance."
                )

    def exclude(self, target: object) -> None:
        with _lock:
            host = self.exclusions.add(target)
            self.reach.changes.undo_on([host.target, *(slot.obj for slot in host.slots(ALL_PROPERTIES))])
            label = host.label
            if self._taken.pop(id(host.target), None) is not None:
                host.refresh(set(ALL_PROPERTIES))
                if (count := self.reach.switched.pop(label) - 1) > 0:
                    self.reach.switched[label] = count
            self._record(host, Switch(""), self.exclusions.why(host))

    def _place_parts(self, host: AnyHost) -> None:
        if self.reach.unreached and isinstance(host, PackageHost):
            for kind in {base for part in host.parts() for base in type(part).__mro__}:
                self._placed.add(kind)
                if kind.__name__ not in self._used:
                    self.reach.unreached.pop(kind.__name__, None)

    def note_bare(self, obj: object, used: bool) -> None:
        """A phase that is only built may yet go into a flasher, which then takes it off the list."""
        if (reason := why_unreached(obj)) and (used or type(obj) not in self._placed):
            self.reach.unreached.setdefault(type(obj).__name__, reason)
            self._used.update([type(obj).__name__] * used)

    def refresh(self, hosts: Iterable[AnyHost]) -> None:
        quantities = set(ALL_PROPERTIES if self.request.quantities is None else self.request.quantities)
        for host in hosts:
            if id(host.target) in self._taken:
                host.settle(quantities)
        if self._chemicals:
            ThermosteamHost(list(self._chemicals.values())).settle(quantities)


class _Observer:
    """The hooks in thermo's classes are there once, for as long as any ``everywhere`` holds."""

    def __init__(self) -> None:
        self.switchers: list[_Switcher] = []
        self.hooks = Changes()

    def _take(self, obj: object, is_new: bool) -> None:
        with _lock:
            for host in living_hosts([obj]):
                # A package or a flasher may be built on objects that are old, and that others hold.
                host.is_new = is_new and isinstance(host, StatefulHost)
                for switcher in self.switchers:
                    switcher.take(host)

    def built(self, obj: object) -> None:
        if not (isinstance(obj, thermo.Mixture) and "status" in vars(obj)):
            self._take(obj, True)

    def loaded(self, obj: object) -> None:
        # A mixture's components are loaded before it, and are switched with it.
        if getattr(obj, "autocalc", True):
            with _lock:
                for switcher, host in zip(self.switchers, living_hosts([obj]), strict=False):
                    objects = [slot.obj for slot in host.slots(ALL_PROPERTIES)]
                    switcher.reach.changes.claim([*_inherited_state(obj), *_inherited_methods(objects)])
                self._take(obj, False)

    def packaged(self, chemicals: list[Any]) -> None:
        with _lock:
            for switcher in self.switchers:
                switcher.take_chemicals(chemicals)

    def built_bare(self, obj: object) -> None:
        for switcher in self.switchers:
            switcher.note_bare(obj, False)

    def used_bare(self, obj: object) -> None:
        for switcher in self.switchers:
            switcher.note_bare(obj, True)

    def add(self, switcher: _Switcher) -> None:
        if not self.switchers:
            watch_thermo(self.hooks, self)
            cover_classes(self.hooks)
            follow_packages(self.hooks, self.packaged)
        self.switchers.append(switcher)
        notices.listeners.append(switcher.reach)
        ending = Changes()
        switcher.reach.changes.before_undoing.append(partial(self._stop, switcher, ending))
        switcher.reach.changes.after_undoing.append(ending.undo)

    def _stop(self, switcher: _Switcher, ending: Changes) -> None:
        """Called before the switch is undone. What must follow that goes into ``ending``."""
        with _lock:
            self.switchers.remove(switcher)
            notices.listeners[:] = [each for each in notices.listeners if each is not switcher.reach]
            switcher.reach._excluder = None
            hosts = living_hosts()
            if not self.switchers:
                objects: list[Any] = live_instances((Listing,))
                switcher.reach.changes.claim(_inherited_methods(objects))
                ending.after_undoing += [self.hooks.undo, partial(_disown_all, objects)]
            ending.after_undoing.append(partial(switcher.refresh, hosts))


_observer = _Observer()


def _inherited_methods(objects: Iterable[object]) -> Iterator[tuple[object, str, Undo]]:
    """The undoing of what a pickle has taken over from switched objects."""
    for obj in objects:
        if isinstance(obj, Listing) and (filler := obj._crosscheck.gap_filler) and filler.passing:
            yield obj, SELECTION, partial(_unselect, filler.selection)


def _unselect(selection: Selection, obj: Listing) -> None:
    put(selection, None, False, obj)
    obj._crosscheck.passing |= obj._crosscheck.built_under is None


def _inherited_state(container: object) -> Iterator[tuple[object, str, Undo]]:
    if OWN_PHASES in vars(container):
        yield container, EQUATION_OF_STATE, back_to_own_phases
    elif vars(container).get("_gaps") == "passing":
        yield container, EQUATION_OF_STATE, end_passing_state


def _disown_all(objects: list[PropertyObject]) -> None:
    for obj in objects:
        if isinstance(obj, Listing) and obj._crosscheck.passing:
            disown(obj)


def _outermost(hosts: list[AnyHost]) -> list[AnyHost]:
    """Without the components of mixtures and thermo's global packages. Flashers come first."""
    parts = {id(part) for host in hosts for part in getattr(host.target, "Chemicals", ())}
    parts.update(map(id, THERMOS_PACKAGES))
    own = [host for host in hosts if id(host.target) not in parts]
    return sorted(own, key=lambda host: not isinstance(host, FlasherHost))


def _check_name(request: Request, hosts: list[AnyHost]) -> None:
    if request.correlation or request.equation or request.name.upper() in (REFERENCE, IDEAL):
        return
    names = {name for host in hosts for slot in host.slots(ALL_PROPERTIES) for name in available(slot.obj)}
    if {request.name, request.name.upper()}.isdisjoint(names := names | known_methods()):
        raise unknown("method", request.name, {REFERENCE, "PR", "SRK", *names})


def everywhere(
    method: MethodChoice = REFERENCE, *, properties: str | Iterable[str] | None = None, exclude: object = ()
) -> Reach:
    """Switch every ``Chemical``, ``Mixture``, ``Stream``, package and flasher, also those built later.

    Use it in a ``with`` statement, or call ``restore()`` on its result. That result lists what was switched,
    what was left and why, and what cannot be reached. ``method`` and ``properties`` are as for ``use``.
    ``exclude`` takes objects that are to stay thermo's, and names of fluids whose objects all are to.

    A program that ran before still runs: where the method has no value, thermo's own is given and recorded.
    The switch holds for every thread of this process, and for the workers that are forked from it.
    """
    check_thermo()
    request = read_request(method, properties)
    switcher = _Switcher(request, Exclusions(exclude))
    gc.collect()  # Dead objects that wait in a cycle would be switched and listed.
    with _lock:
        hosts = _outermost(living_hosts())
        _check_name(request, hosts)
        reach = switcher.reach
        reach._excluder = switcher.exclude
        try:
            _observer.add(switcher)
            for host in hosts:
                if not isinstance(host, ThermosteamHost):
                    switcher.take(host)
            switcher.take_chemicals(
                without_utilities([h.target for h in hosts if isinstance(h, ThermosteamHost)])
            )
        except BaseException:
            reach.restore()
            raise
    if has_frozen_objects():
        reach.notes.append(
            "Objects from before the call of gc.freeze() cannot be found, and were not switched."
        )
    return reach
