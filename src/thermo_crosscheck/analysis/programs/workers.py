"""Taking a program's switch along into the worker processes that it starts."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from multiprocessing import current_process, spawn

_KEY = "thermo_crosscheck"
_STARTERS = (
    "multiprocessing.popen_fork",
    "multiprocessing.popen_spawn_win32",
    "joblib.externals.loky.backend.popen_loky_posix",
    "joblib.externals.loky.backend.popen_loky_win32",
)
"""Modules that are imported only when a worker is started."""


class _Passenger:
    """It is pickled with each new worker, and makes the switch where it is unpickled."""

    def __init__(self, switch: Callable[[], object]) -> None:
        self._switch = switch

    def __reduce__(self) -> tuple[object, ...]:
        return _arrive, (self._switch,)


_in_this_worker: list[object] = []


def _arrive(switch: Callable[[], object]) -> _Passenger:
    if not _in_this_worker:
        _in_this_worker.append(switch())
    return _Passenger(switch)


@contextmanager
def switched_workers(switch: Callable[[], object]) -> Iterator[None]:
    """Have each new interpreter of ``multiprocessing`` or joblib call ``switch``. A fork inherits it."""
    stock, inherited = spawn.get_preparation_data, vars(current_process())["_config"]
    # The first is read before the worker imports the script. joblib's workers get only the second.
    vars(spawn)["get_preparation_data"] = lambda name: {**stock(name), _KEY: _Passenger(switch)}
    inherited[_KEY] = _Passenger(switch)
    try:
        yield
    finally:
        vars(spawn)["get_preparation_data"] = stock
        del inherited[_KEY]


def started_workers() -> bool:
    """Whether this process has started workers that take the switch along."""
    return any(name in sys.modules for name in _STARTERS)


def unswitched_workers() -> dict[str, str]:
    """The workers that the program has started without its switch, and what follows from that."""
    if "xdist.workermanage" in sys.modules and "execnet.gateway_io" in sys.modules:
        return {"the workers of pytest-xdist": "their tests ran on stock thermo. Leave out -n"}
    return {}
