"""Running the user's function with its targets switched, from the state in which they came."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, nullcontext
from typing import NamedTuple

from ...core.equation import Correlation
from ...core.errors import BeyondReferenceError
from ...core.notices import collected, quiet
from ...core.properties import ALL_PROPERTIES, REFERENCE, REFERENCE_EOS
from ...plugin.hosts.choice import AnyHost, host_of, living_hosts
from ...plugin.hosts.owners import other_owners
from ...plugin.phases.flasher_layers import OnReference
from ...plugin.properties.attachment import Attached
from ...plugin.selection import available
from ...plugin.switch import use, use_part
from ...plugin.switch_report import EQUATION_OF_STATE, Switch
from ...plugin.watching.ranges import at_first_state, excursions
from ...plugin.watching.snapshot import Snapshot
from ...plugin.watching.visits import Point, Visits, first_state, watching
from ...plugin.whole_program.everywhere import everywhere
from ...plugin.whole_state.switching import has_whole_state
from .methods import Method
from .outputs import Outputs
from .run import AS_IS, SHOWN_PERCENT, Run, Seen, listed


class Plan(NamedTuple):
    """What a method does to the targets."""

    method: Method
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


def _parts(host: AnyHost, switch: Switch) -> list[str]:
    names = {slot.label: slot.quantity.name for slot in host.slots(ALL_PROPERTIES)}
    return [names.get(label, label) for label in switch.switched]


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


class TargetRunner:
    def __init__(
        self,
        calculate: Callable[[], object],
        targets: Sequence[object],
        methods: Mapping[str, Method],
        properties: list[str] | None,
    ) -> None:
        self.hosts = list({id(host.target): host for host in map(host_of, targets)}.values())
        self._outputs = Outputs()
        self._calculate, self._properties = calculate, properties
        self._reached = [*self.hosts, *(other for host in self.hosts for other in other_owners(host))]
        self._start = Snapshot(self._reached)
        self.plans = {label: self._plan(method) for label, method in methods.items()}
        for plan in self.plans.values():
            # A fluid without a reference is no slip of the user's, and the other methods still tell
            # something.
            if not plan.parts and not (plan.is_reference and len(self.plans) > 1):
                raise next(iter(plan.lacking.values()))

    @property
    def units(self) -> dict[Hashable, str]:
        return self._outputs.units

    def parts(self, label: str) -> list[list[str]]:
        return [[part] for part in self.plans[label].single_switches]

    def first_states(self) -> list[Point]:
        return [point for host in self.hosts for point in first_state(host)]

    def notes(self) -> Iterator[str]:
        if selected := self._selected():
            yield f"The target came with {listed(selected)} selected. Each method goes on top of that."
        for label, plan in self.plans.items():
            if plan.parts:
                yield from (f"{label} leaves {name} as it is. {why}" for name, why in plan.lacking.items())

    def _selected(self) -> list[str]:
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

    def _offers(self, host: AnyHost, method: Method) -> bool:
        slots = host.slots(None if self._properties is None else ALL_PROPERTIES)
        if isinstance(method, Correlation):
            return any(slot.CAS == method.CAS for slot in host.slots(ALL_PROPERTIES))
        if not isinstance(method, str):
            return False
        names = {REFERENCE_EOS} if method.upper() == REFERENCE else {method, method.upper()}
        return any(not names.isdisjoint(available(slot.obj)) for slot in slots)

    def _plan(self, method: Method) -> Plan:
        """Try the switch on each target, which is quick, to learn what it consists of."""
        plan = Plan(method, {}, {})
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

    def run(self, label: str, parts: Sequence[str] = (), *, watch: bool = False) -> Run:
        plan = None if label == AS_IS else self.plans[label]
        run = self._run(plan, next(iter(parts), None), watch)
        if plan and run.seen and run.seen.strangers and not run.failure:
            # Only a run can tell whether the objects that the function builds have a part in its answers.
            wider = self._run(plan, None, False, new_objects_too=True)
            run.beyond_target = set(run.changes_from(wider, SHOWN_PERCENT / 100))
        return run

    def _run(self, plan: Plan | None, part: str | None, watch: bool, new_objects_too: bool = False) -> Run:
        run, visits, switches = Run(), None, []
        with collected() as notices, self._undone() as stack:
            try:
                switches = list(self._switch(stack, plan, part)) if plan else []
                if plan and new_objects_too:
                    existing = [host.target for host in living_hosts()]
                    stack.enter_context(
                        everywhere(plan.method, properties=self._properties, exclude=existing)
                    )
                # A value that is served from a cache would be neither seen nor warned of.
                self._forget()
                # A switch is undone in the state in which it was made, wherever the function has gone.
                stack.callback(Snapshot(self._reached).restore)
                with watching(Visits(self.hosts, self._reached)) if watch else nullcontext() as visits:
                    result = self._calculate()
            except Exception as error:
                self._outputs.fail(run, error)
            else:
                self._outputs.read(run, result)
            run.switches += switches
            run.note_switches(notices)
            if visits:
                made = list(zip(plan.parts, switches, strict=False)) if plan else []
                stored = [each for pair in made for each in at_first_state(*pair, visits)]
                run.seen = Seen.of(visits, [*excursions(self.hosts, visits, notices), *stored])
                run.remarks += [remark for pair in made for remark in _shortfalls(*pair, visits)]
        return run
