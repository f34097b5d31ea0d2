"""Running the user's function once, under one switch, from the state in which the targets came."""

import traceback
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import dataclass, field
from typing import NamedTuple

from ...core.equation import Correlation
from ...core.errors import BeyondReferenceError
from ...core.notices import Notice, RangeWarning, collected, quiet
from ...core.properties import ALL_PROPERTIES, REFERENCE, REFERENCE_EOS
from ...plugin.hosts.choice import AnyHost, host_of
from ...plugin.hosts.owners import other_owners
from ...plugin.phases.flasher_layers import OnReference
from ...plugin.properties.attachment import Attached
from ...plugin.selection import available
from ...plugin.switch import use, use_part
from ...plugin.switch_report import EQUATION_OF_STATE, Switch
from ...plugin.watching.ranges import Excursion, at_first_state, excursions
from ...plugin.watching.snapshot import Snapshot
from ...plugin.watching.visits import Point, Visits, first_state, watching
from ...plugin.whole_state.switching import has_whole_state
from .outputs import Outputs


class Plan(NamedTuple):
    """What a method does to the targets."""

    label: str
    method: str | Correlation
    parts: dict[AnyHost, list[str]]
    """For each target that has the method: the properties that it switches, and the equation of state."""
    lacking: dict[str, ValueError]
    """By the name of each other target, the error that says why."""

    @property
    def is_reference(self) -> bool:
        return isinstance(self.method, str) and self.method.upper() == REFERENCE

    @property
    def single_switches(self) -> list[str]:
        names = (EQUATION_OF_STATE, *(quantity.name for quantity in ALL_PROPERTIES))
        return [name for name in names if any(name in parts for parts in self.parts.values())]


class Seen(NamedTuple):
    """What watching a run has shown."""

    visits: Visits
    out_of_range: list[Excursion]
    remarks: list[str]


@dataclass
class Run:
    values: dict[Hashable, float] = field(default_factory=dict)
    failure: str = ""
    traceback: str = ""
    switches: list[Switch] = field(default_factory=list)
    seen: Seen | None = None

    def fail(self, error: BaseException) -> None:
        self.failure = f"{type(error).__name__}: {error}".removesuffix(": ")
        self.traceback = "".join(traceback.format_exception(error))


def _parts(host: AnyHost, switch: Switch) -> list[str]:
    names = {slot.label: slot.quantity.name for slot in host.slots(ALL_PROPERTIES)}
    return [names.get(label, label) for label in switch.switched]


def _first_of_each(*found: Excursion) -> list[Excursion]:
    first: dict[object, Excursion] = {}
    for each in found:
        first.setdefault((each.property, each.method) if each.property else each, each)
    return list(first.values())


def _shortfalls(host: AnyHost, switch: Switch, visits: Visits) -> Iterator[str]:
    """Where a column holds less of its method than its name promises."""
    slots = host.slots(ALL_PROPERTIES)
    for reason in dict.fromkeys(switch.unread.values()):
        names = dict.fromkeys(s.quantity.name for s in slots if switch.unread.get(s.label) == reason)
        yield f"switching {', '.join(names)} has no effect: {reason}."
    if switch.method.upper() == REFERENCE:
        read = {EQUATION_OF_STATE, *(slot.label for slot in slots if id(slot.obj) in visits.questions)}
        yield from (
            f"{label} is not switched: {why}." for label, why in switch.skipped.items() if label in read
        )


class Bench:
    def __init__(
        self, calculate: Callable[[], object], targets: Sequence[object], properties: list[str] | None
    ) -> None:
        self.hosts = list({id(host.target): host for host in map(host_of, targets)}.values())
        self.outputs = Outputs()
        self._calculate, self._properties = calculate, properties
        self._reached = [*self.hosts, *(other for host in self.hosts for other in other_owners(host))]
        self._start = Snapshot(self._reached)

    def first_states(self) -> list[Point]:
        return [point for host in self.hosts for point in first_state(host)]

    def selected(self) -> list[str]:
        """Our methods that the targets have selected."""
        if any(has_whole_state(host.target) or isinstance(host.target, OnReference) for host in self.hosts):
            return [REFERENCE]
        objects = [slot.obj for host in self.hosts for slot in host.slots(ALL_PROPERTIES)]
        return [name for obj in objects if isinstance(obj, Attached) for name in obj._selected()]

    def _name(self, host: AnyHost) -> str:
        return f"target {self.hosts.index(host) + 1} ({type(host.target).__name__})"

    @contextmanager
    def _undone(self) -> Iterator[ExitStack]:
        with ExitStack() as stack:
            # Last in, first out. The refresh clears what no snapshot holds, such as a phase's last values.
            stack.callback(self._start.restore)
            stack.callback(self._forget)
            stack.callback(self._start.restore)
            yield stack

    def _forget(self) -> None:
        for host in self.hosts:
            host.refresh(set())

    def _offers(self, host: AnyHost, method: str | Correlation) -> bool:
        slots = host.slots(None if self._properties is None else ALL_PROPERTIES)
        if isinstance(method, Correlation):
            return any(slot.CAS == method.CAS for slot in host.slots(ALL_PROPERTIES))
        names = {REFERENCE_EOS} if method.upper() == REFERENCE else {method, method.upper()}
        return any(not names.isdisjoint(available(slot.obj)) for slot in slots)

    def plan(self, label: str, method: str | Correlation) -> Plan:
        """Try the switch on each target, which is quick, to learn what it consists of."""
        plan = Plan(label, method, {}, {})
        for host in self.hosts:
            with self._undone() as stack, quiet():
                try:
                    switch = stack.enter_context(use(host.target, method, properties=self._properties))
                    plan.parts[host] = _parts(host, switch)
                except ValueError as error:
                    if isinstance(error, BeyondReferenceError) or not self._offers(host, method):
                        plan.lacking[self._name(host)] = error
                    else:
                        plan.parts[host] = []  # Its run will meet the error again, and report it.
        return plan

    def _switch(self, stack: ExitStack, plan: Plan, part: str | None) -> Iterator[Switch]:
        if not plan.parts:
            raise next(iter(plan.lacking.values()))
        for host, parts in plan.parts.items():
            if part is None:
                yield stack.enter_context(use(host.target, plan.method, properties=self._properties))
            elif part in parts and self._properties is None:
                yield stack.enter_context(use_part(host.target, plan.method, part))
            elif part in parts:
                yield stack.enter_context(use(host.target, plan.method, properties=part))

    def run(
        self, plan: Plan | None, part: str | None = None, *, watch: bool = False, strict: bool = False
    ) -> Run:
        """Without ``plan``, as it is. With ``strict``, a result that is not numbers raises ``TypeError``."""
        run, visits = Run(), None
        with collected() as notices, self._undone() as stack:
            try:
                run.switches = list(self._switch(stack, plan, part)) if plan else []
                # A value that is served from a cache would be neither seen nor warned of.
                self._forget()
                # A switch is undone in the state in which it was made, wherever the function has gone.
                stack.callback(Snapshot(self._reached).restore)
                with watching(self.hosts, self._reached) if watch else nullcontext() as visits:
                    result = self._calculate()
            except Exception as error:
                run.fail(error)
            else:
                self._read(run, result, strict)
            if visits:
                made = list(zip(plan.parts, run.switches, strict=True)) if plan else []
                run.seen = self._seen(visits, notices, made)
        return run

    def _read(self, run: Run, result: object, strict: bool) -> None:
        if result is None:
            run.failure = "The function returned None."
            return
        try:
            run.values = self.outputs.read(result)
        except TypeError as error:
            if strict:
                raise
            run.fail(error)

    def _seen(self, visits: Visits, notices: list[Notice], made: list[tuple[AnyHost, Switch]]) -> Seen:
        stored = [each for pair in made for each in at_first_state(*pair, visits)]
        remarks = [notice.message for notice in notices if not issubclass(notice.category, RangeWarning)]
        remarks += [remark for pair in made for remark in _shortfalls(*pair, visits)]
        return Seen(visits, _first_of_each(*excursions(self.hosts, visits, notices), *stored), remarks)
