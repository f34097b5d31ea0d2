"""A program under ``everywhere``, from its first line to its last exit handler."""

import atexit
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TextIO

from .execution import Program, become_main, forget_shadowed_modules, main_restored
from .notebooks import Display
from .tracebacks import drop_our_frames
from .workers import started_workers, switched_workers, unswitched_workers

if TYPE_CHECKING:
    from ...plugin.switch import MethodChoice
    from ...plugin.whole_program.reach import Reach

WORKERS = "The program's worker processes were switched too, but what they built is not listed."


class Everywhere(NamedTuple):
    """A call of ``everywhere``, to be made later or in another process."""

    method: "MethodChoice"
    properties: list[str] | None
    exclude: tuple[object, ...]

    def __call__(self) -> "Reach":
        # Only now, since the program's own folder may hold the thermo that it means to import.
        from ...plugin.whole_program.everywhere import everywhere

        return everywhere(self.method, properties=self.properties, exclude=self.exclude)


@contextmanager
def switched(switch: Everywhere) -> Iterator["Reach"]:
    """For a process that is the program's own, with the workers that it starts."""
    with switch() as reach, switched_workers(switch.__call__):
        try:
            yield reach
        finally:
            reach.unreached.update(unswitched_workers())
            reach.notes.extend([WORKERS] * started_workers())


def _report(reaches: list["Reach"], notes: list[str], stream: TextIO, process: int) -> None:
    if not reaches or os.getpid() != process:  # A fork of the program ends here too.
        return
    # The program may have closed either stream.
    with suppress(OSError, ValueError, AttributeError):
        sys.stdout.flush()
    with suppress(OSError, ValueError):
        print(*reaches, *(f"Note: {note}" for note in notes), sep="\n", file=stream, flush=True)


def _fail_as_python_does(error: BaseException, owns_process: bool) -> None:
    drop_our_frames(error)
    sys.excepthook(type(error), error, error.__traceback__)
    if isinstance(error, KeyboardInterrupt) and owns_process:
        # The interpreter then ends by the signal, which a shell's loop needs in order to stop.
        sys.excepthook = lambda *_: None
        raise error
    sys.exit(1)


def prepare_run(
    program: Program, switch: Everywhere, notes: list[str], owns_process: bool
) -> Callable[[], None]:
    """Make the switch, and return the call that runs the program and then prints what was switched.

    With ``owns_process``, the switch holds until the interpreter ends, for the program's threads and exit
    handlers too. Otherwise all is put back when the program's last line has run.
    """
    reaches: list[Reach] = []
    with ExitStack() as stack:
        if not owns_process:
            stack.enter_context(main_restored())
        else:
            forget_shadowed_modules(program)
        execute = become_main(program)
        stack.callback(_report, reaches, notes, sys.stderr, os.getpid())
        reaches.append(stack.enter_context(switched(switch)))
        return partial(_run, execute, stack.pop_all(), owns_process)


def _run(execute: Callable[[Display], None], ending: ExitStack, owns_process: bool) -> None:
    with ending:
        if owns_process:
            atexit.register(ending.pop_all().close)
        try:
            execute(lambda _cell, _expression, value: print(repr(value)))
        except SystemExit:
            raise
        except BaseException as error:
            _fail_as_python_does(error, owns_process)
    sys.exit(0)
