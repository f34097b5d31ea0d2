"""Calling a function in a fresh process, again and again, without loading the libraries each time.

A launcher process loads thermo and CoolProp, which takes seconds, and runs nothing of the user's. On Linux,
each call is a fork of it. Elsewhere a fork is missing or unsafe, so each call takes a launcher of its own.
"""

import gc
import io
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, TYPE_CHECKING, Self

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_START = f"import sys; sys.path[0] = sys.argv[1]; from {__name__} import serve; serve()"
_PACKAGE_FOLDER = str(Path(__file__).parents[3])
_GRACE = 5.0
"""Seconds that a process has for ending by itself."""


def _send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def _last_line(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace").rpartition("\n")[2]


class Launcher:
    """Each process reads the same standard input: a line is taken from ours once, and then repeated."""

    forks = sys.platform == "linux"

    def __init__(self, import_folder: str) -> None:
        self._import_folder = import_folder
        self._process: subprocess.Popen[bytes] | None = None
        self._typed: list[str] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._stop()

    def _start(self) -> "subprocess.Popen[bytes]":
        # A plot's window would hold up each run. One seed gives sets the same order in every run.
        settings = {"PYTHONHASHSEED": "0", **os.environ, "MPLBACKEND": "Agg", "PYTHONIOENCODING": "utf-8"}
        command = [sys.executable, "-c", _START, _PACKAGE_FOLDER, self._import_folder, "fork" * self.forks]
        return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=settings)

    def _stop(self) -> int:
        process, self._process = self._process, None
        if process is None:
            return 0
        try:
            process.communicate(timeout=_GRACE)
        except subprocess.TimeoutExpired:
            process.terminate()
        return process.wait()

    def _line(self, index: int, output: Path) -> str:
        if index == len(self._typed):
            self._typed.append("")
            with suppress(OSError, EOFError, ValueError, AttributeError, NotImplementedError):
                if sys.stdin.isatty():
                    print(f"\n{_last_line(output)}", end="", file=sys.stderr, flush=True)  # the prompt
                self._typed[index] = input() + "\n"
        return self._typed[index]

    def call(self, function: Callable[[], object], output: Path, errors: Path) -> int:
        """Return the process's exit status. ``function`` must pickle. The files take its two streams."""
        process = self._process = self._process or self._start()
        assert process.stdin and process.stdout
        with suppress(EOFError, BrokenPipeError):
            _send(process.stdin, (pickle.dumps(function), os.getcwd(), output, errors))
            lines = 0
            while (status := pickle.load(process.stdout)) is None:
                _send(process.stdin, self._line(lines, output))
                lines += 1
            return int(status)
        process.wait()
        return self._stop()


class _RepeatedInput(io.RawIOBase):
    def __init__(self, requests: IO[bytes], replies: IO[bytes]) -> None:
        self._requests, self._replies, self._rest = requests, replies, b""

    def readable(self) -> bool:
        return True

    def fileno(self) -> int:
        return 0

    def readinto(self, buffer: "WriteableBuffer", /) -> int:
        if not self._rest:
            _send(self._replies, None)
            self._rest = pickle.load(self._requests).encode()
        view = memoryview(buffer)
        part, self._rest = self._rest[: len(view)], self._rest[len(view) :]
        view[: len(part)] = part
        return len(part)


def _redirect(descriptor: int, path: Path | str, flags: int) -> None:
    opened = os.open(path, flags)
    os.dup2(opened, descriptor)
    os.close(opened)


def _load_libraries() -> None:
    """A failure is left for the run to meet, and to report."""
    with suppress(Exception):
        import thermo

        thermo.Chemical("water")  # It loads thermo's tables, and CoolProp.
    gc.collect()


def _wait_for(child: int) -> int:
    import signal

    # Ctrl-C reaches the child by itself. A request to end must be passed on.
    handlers = {signal.SIGINT: signal.SIG_IGN, signal.SIGTERM: lambda *_: os.kill(child, signal.SIGKILL)}
    before = {number: signal.signal(number, handler) for number, handler in handlers.items()}  # type: ignore[arg-type]
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    for number, handler in before.items():
        signal.signal(number, handler)
    return status


def serve() -> None:
    """The launcher's main function. A fork returns from it, so that it ends as any interpreter does."""
    sys.path[0], forks = sys.argv[2:]
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    _redirect(0, os.devnull, os.O_RDONLY)
    _redirect(1, os.devnull, os.O_WRONLY)
    try:
        _load_libraries()
        while True:
            pickled, folder, *streams = pickle.load(requests)
            function = pickle.loads(pickled)
            if not (forks and (child := os.fork())):
                break
            _send(replies, _wait_for(child))
    except (EOFError, BrokenPipeError, KeyboardInterrupt):
        os._exit(0)
    os.chdir(folder)
    for descriptor, path in enumerate(streams, 1):
        _redirect(descriptor, path, os.O_WRONLY | os.O_CREAT | os.O_APPEND)
    sys.stdin = io.TextIOWrapper(io.BufferedReader(_RepeatedInput(requests, replies)), "utf-8")
    if random := sys.modules.get("numpy.random"):
        random.seed()  # Forks would all draw the same numbers.
    function()
