"""A program's error as its author wants to see it."""

import site
import sysconfig
import traceback
from pathlib import Path
from types import TracebackType

_OURS = str(Path(__file__).parents[2] / "_").removesuffix("_")
_INSTALLED = (
    *(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")),
    *site.getsitepackages(),
    site.getusersitepackages(),
    _OURS,
    "<",
)


def is_installed(filename: str) -> bool:
    """Whether a file is Python's or a library's, and so not the user's own."""
    return filename.startswith(_INSTALLED)


def _users_frames(entry: TracebackType | None) -> TracebackType | None:
    kept = []
    while entry:
        if not entry.tb_frame.f_code.co_filename.startswith(_OURS):
            kept.append(entry)
        entry = entry.tb_next
    for each in reversed(kept):
        entry = TracebackType(entry, each.tb_frame, each.tb_lasti, each.tb_lineno)
    return entry


def drop_our_frames(error: BaseException) -> None:
    """From the traceback of an error, and from those of the errors that led to it."""
    waiting: list[BaseException | None] = [error]
    done = set()
    while waiting:
        if (each := waiting.pop()) is not None and id(each) not in done:
            done.add(id(each))
            each.__traceback__ = _users_frames(each.__traceback__)
            waiting += [each.__cause__, each.__context__]
            waiting += each.exceptions if isinstance(each, BaseExceptionGroup) else ()


def users_line(error: BaseException) -> str:
    """The innermost line of the user's own code that the error passed, or nothing."""
    frames = [
        frame for frame in traceback.extract_tb(error.__traceback__) if not is_installed(frame.filename)
    ]
    lines = [(frame.filename, frame.lineno, frame.line) for frame in frames]
    if isinstance(error, SyntaxError) and error.filename and not is_installed(error.filename):
        lines.append((error.filename, error.lineno, (error.text or "").strip()))
    if not lines:
        return ""
    filename, number, text = lines[-1]
    return f"{Path(filename).name}, line {number}: {text or ''}".removesuffix(": ")
