"""Running the user's script, each time in a fresh process, and reading the numbers that it leaves."""

import os
import pickle
import sys
import threading
import warnings
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ...core.notices import quiet
from ..programs.execution import Program, become_main, import_folder
from ..programs.fresh_processes import Launcher
from ..programs.switched import Everywhere, switched
from ..programs.tracebacks import drop_our_frames
from .run import Run
from .script_outputs import ScriptOutputs
from .script_variables import Variables
from .without_target import Switches, recorded

_RUNNING = "THERMO_CROSSCHECK_IMPACT_OF"
"""An environment variable, with the script that this process is a run of."""


def _check(calls: list[Everywhere], report: Path) -> None:
    """In the fresh process: whether the methods and their options are known."""
    refusal = None
    try:
        for call in calls:
            with quiet():
                call().restore()
    except (ValueError, TypeError) as error:
        refusal = (TypeError if isinstance(error, TypeError) else ValueError)(str(error))
    report.write_bytes(pickle.dumps(refusal))


def _wait_for_threads() -> None:
    """As the interpreter does before it ends. A pool's idle threads end only after that."""
    for thread in threading.enumerate():
        pooled = getattr(getattr(thread, "_target", thread), "__module__", "").startswith(
            ("concurrent", "joblib")
        )
        if not (thread.daemon or pooled or thread is threading.current_thread()):
            thread.join()


def _execute(program: Program, call: Everywhere | None, watch: bool, report: Path) -> None:
    """In the fresh process: one run."""
    os.environ[_RUNNING] = os.path.realpath(program.name)
    warnings.showwarning = lambda *_, **__: None  # Their line numbers are no outputs.
    run, variables, process = Run(), Variables(), os.getpid()
    execute = become_main(program)
    namespace = vars(sys.modules["__main__"])
    with recorded(run, switched(call) if call else None, watch):
        try:
            execute(variables.add_shown)
        except BaseException as error:
            if os.getpid() != process:  # It is a fork that the script has made.
                raise
            if not (isinstance(error, SystemExit) and error.code in (None, 0)):
                drop_our_frames(error)
                run.fail(error)
        _wait_for_threads()
    if os.getpid() == process:
        if not run.failure:
            variables.add_all(namespace)
        report.write_bytes(pickle.dumps((run, variables)))


def _text(path: Path) -> str:
    return path.read_bytes().decode("utf-8", "replace") if path.exists() else ""


class ScriptRunner:
    def __init__(self, program: Program, switches: Switches, launcher: Launcher, folder: Path) -> None:
        self._program, self._switches, self._launcher = program, switches, launcher
        self._report, self._output, self._errors = (folder / name for name in ("report", "output", "errors"))
        self.outputs, self.parts = ScriptOutputs(), switches.parts
        self.count = 0
        """Of the runs so far."""

    @property
    def units(self) -> dict[Hashable, str]:
        return self.outputs.units

    def _call(self, function: "partial[None]") -> tuple[int, bytes]:
        for path in (self._report, self._output, self._errors):
            path.unlink(missing_ok=True)
        status = self._launcher.call(function, self._output, self._errors)
        return status, self._report.read_bytes() if self._report.exists() else b""

    def _last_error(self) -> str:
        return _text(self._errors).strip().rpartition("\n")[2]

    def check(self) -> None:
        """Raise for a bad method, property or fluid, before the script has written anything."""
        status, report = self._call(partial(_check, list(self._switches.calls.values()), self._report))
        if not report:
            raise OSError(f"A fresh process could not load thermo (status {status}). {self._last_error()}")
        if refusal := pickle.loads(report):
            raise refusal

    def run(self, label: str, parts: Sequence[str] = (), *, watch: bool = False) -> Run:
        self.count += 1
        call = self._switches.call(label, parts)
        status, report = self._call(partial(_execute, self._program, call, watch, self._report))
        if not report:
            how = (
                f"was stopped by signal {-status}" if status < 0 else f"ended abruptly, with status {status}"
            )
            return Run(failure=f"The process {how}. {self._last_error()}".strip())
        sent: tuple[Run, Any] = pickle.loads(report)
        run, variables = sent
        if not run.failure:
            self.outputs.read(run, variables, _text(self._output) + "\n" + _text(self._errors))
        elif run.failure.startswith(SystemExit.__name__) and (reason := self._last_error()):
            run.failure += f', after "{reason}"'
        return run


@contextmanager
def script_runner(program: Program, switches: Switches) -> Iterator[ScriptRunner]:
    if os.environ.get(_RUNNING) == os.path.realpath(program.name):
        raise ValueError(
            f"{program.name} asks for its own impact, which would never end. Ask from outside it."
        )
    with (
        TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        Launcher(import_folder(program)) as launcher,
    ):
        runner = ScriptRunner(program, switches, launcher, Path(folder))
        runner.check()
        yield runner
