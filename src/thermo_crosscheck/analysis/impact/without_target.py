"""Running the user's function with every thermo object switched."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext

from ...core.notices import collected, quiet
from ...plugin.hosts.choice import living_hosts
from ...plugin.watching.ranges import pooled_excursions
from ...plugin.watching.snapshot import Snapshot
from ...plugin.watching.visits import AllVisits, watching
from ...plugin.whole_program.reach import Reach
from ..programs.switched import Everywhere
from .methods import Method, grouped_parts
from .outputs import Outputs
from .run import AS_IS, Run, Seen


def _note_reach(run: Run, reach: Reach) -> None:
    run.is_partial |= bool(reach.left) or not reach.switched
    if not (reach.switched or reach.left or reach.unreached or run.failure):
        run.remarks.append("no Chemical, Mixture, Stream or flasher was found to switch.")
    run.remarks += [f"{what} is not switched: {why.rstrip('.')}." for what, why in reach.left.items()]
    run.remarks += [f"{what}: {why.rstrip('.')}." for what, why in reach.fallbacks.items()]
    run.remarks += reach.notes


@contextmanager
def recorded(run: Run, switch: AbstractContextManager[Reach] | None, watch: bool) -> Iterator[None]:
    """Put into ``run`` what the code inside visits, and what the switch makes of it."""
    with collected() as notices:
        with switch or nullcontext() as reach:
            with watching(AllVisits()) if watch else nullcontext() as visits:
                yield
            if visits:
                run.seen = Seen.of(visits, pooled_excursions(visits, notices))
        if reach is not None:
            run.switches.append(reach)
            _note_reach(run, reach)
    run.note_switches(notices)


class Switches:
    """The calls of ``everywhere`` that the runs of one ``impact`` need."""

    def __init__(
        self, methods: Mapping[str, Method], properties: list[str] | None, exclude: tuple[object, ...]
    ) -> None:
        self.calls = {label: Everywhere(method, properties, exclude) for label, method in methods.items()}
        self._methods, self._properties = methods, properties

    def parts(self, label: str) -> list[list[str]]:
        return grouped_parts(self._methods[label], self._properties)

    def call(self, label: str, parts: Sequence[str]) -> Everywhere | None:
        if label == AS_IS:
            return None
        return self.calls[label]._replace(properties=list(parts)) if parts else self.calls[label]


class FunctionRunner:
    """Each run starts from the state in which the living thermo objects came, and they are left in it."""

    def __init__(self, calculate: Callable[[], object], switches: Switches) -> None:
        self._calculate, self._switches, self._outputs = calculate, switches, Outputs()
        self._hosts = living_hosts()
        self._start = Snapshot(self._hosts)
        self.parts = switches.parts
        for call in switches.calls.values():  # A bad name is refused before any run.
            with self._undone(), quiet():
                call().restore()

    @property
    def units(self) -> dict[Hashable, str]:
        return self._outputs.units

    def _forget(self) -> None:
        for host in self._hosts:
            host.refresh(set())

    @contextmanager
    def _undone(self) -> Iterator[None]:
        with ExitStack() as stack:
            # Last in, first out. The refresh clears what no snapshot holds, such as a phase's last values.
            stack.callback(self._start.restore)
            stack.callback(self._forget)
            stack.callback(self._start.restore)
            # A value that is served from a cache would be neither seen nor warned of.
            self._forget()
            yield

    def run(self, label: str, parts: Sequence[str] = (), *, watch: bool = False) -> Run:
        run, call = Run(), self._switches.call(label, parts)
        with self._undone(), recorded(run, call() if call else None, watch):
            try:
                result = self._calculate()
            except Exception as error:
                self._outputs.fail(run, error)
            else:
                self._outputs.read(run, result)
        return run
