"""Taking a program's switch along into the worker processes that it starts."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from multiprocessing import spawn

_FOLLOWED = ("multiprocessing.popen_fork", "multiprocessing.popen_spawn_win32")
_NOT_FOLLOWED = {
    "joblib.externals.loky.backend.popen_loky_posix": "joblib",
    "joblib.externals.loky.backend.popen_loky_win32": "joblib",
    "xdist.workermanage": "pytest-xdist",
}
"""By a module that is imported only when it starts a worker."""


class _CalledOnArrival:
    def __init__(self, switch: Callable[[], object]) -> None:
        self._switch = switch

    def __reduce__(self) -> tuple[Callable[[], object], tuple[()]]:
        return self._switch, ()


@contextmanager
def switched_workers(switch: Callable[[], object]) -> Iterator[None]:
    """Have each new interpreter of ``multiprocessing`` call ``switch`` first. A fork inherits the switch."""
    stock = spawn.get_preparation_data
    vars(spawn)["get_preparation_data"] = lambda name: {**stock(name), "switch": _CalledOnArrival(switch)}
    try:
        yield
    finally:
        vars(spawn)["get_preparation_data"] = stock


def followed_workers() -> bool:
    """Whether the program has started workers that ran under its switch."""
    return any(name in sys.modules for name in _FOLLOWED)


def unswitched_workers() -> dict[str, str]:
    """The workers that the program has started without its switch, and what follows from that."""
    return {
        f"the worker processes of {library}": "the objects that they build are thermo's own"
        for module, library in _NOT_FOLLOWED.items()
        if module in sys.modules
    }
