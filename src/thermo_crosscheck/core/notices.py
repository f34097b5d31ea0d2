"""The warnings that the package gives, and the rule that each is given once."""

import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType
from typing import NamedTuple, Protocol, TypeAlias


class CrosscheckWarning(UserWarning):
    """Base class of this package's warnings."""


class RangeWarning(CrosscheckWarning):
    """A method was used outside its range of temperature, pressure or state."""


class PhaseWarning(RangeWarning):
    """The fluid is not in the phase that the property describes."""


class BypassWarning(CrosscheckWarning):
    """A selected method does not reach the value, because thermo takes another route."""


class FallbackWarning(CrosscheckWarning):
    """CoolProp lacks part of a model, and a less accurate source stands in."""


class PairWarning(FallbackWarning):
    """The result rests on a pair of fluids for which the reference is poor."""


class DisputedWarning(CrosscheckWarning):
    """Independent, data-based methods agree with each other and contradict CoolProp."""


class RescaledWarning(CrosscheckWarning):
    """An analysis does not quite sum to the whole, and is rescaled."""


class UnusableWarning(CrosscheckWarning):
    """No reading of this equation gives the physical property."""


Doubt: TypeAlias = tuple[str, type[CrosscheckWarning]] | None
"""Why a value should not be trusted, and the warning to say so with."""

_LIBRARIES = frozenset({"thermo_crosscheck", "thermo", "chemicals", "fluids", "thermosteam", "biosteam"})
_NUMBER = re.compile(r"\b\d[\d.]*(e[-+]?\d+)?")
_quiet = ContextVar("quiet", default=False)


class Notice(NamedTuple):
    """A warning that was collected."""

    method: str
    """Empty if it is about no one method of an object."""
    message: str
    category: type[CrosscheckWarning]
    source: object = None
    """The ``Once`` of the object that warned."""

    @property
    def kind(self) -> str:
        """The message without its numbers, in which alone the warnings of a loop differ."""
        return _NUMBER.sub("", self.message)


_collection: ContextVar[tuple[list[Notice], set[object]] | None] = ContextVar("collection", default=None)


class Listener(Protocol):
    """Hears from every thread, whatever the filters for warnings are."""

    def warned(self, notice: Notice) -> None: ...
    def filled_gap(self, what: str, why: str) -> None: ...


listeners: list[Listener] = []


def report_gap(what: str, why: str) -> None:
    """Say that thermo's own value was given, where the selected method has none."""
    for listener in listeners if not _quiet.get() else ():
        listener.filled_gap(what, why)


def _collect(key: object, notice: Notice) -> bool:
    for listener in listeners:
        listener.warned(notice)
    if (collection := _collection.get()) is None:
        return False
    gathered, seen = collection
    if key not in seen:
        seen.add(key)
        gathered.append(notice)
    return True


@contextmanager
def quiet() -> Iterator[None]:
    """Hold back warnings in this thread without using up their one showing."""
    token = _quiet.set(True)
    try:
        yield
    finally:
        _quiet.reset(token)


@contextmanager
def collected() -> Iterator[list[Notice]]:
    """Gather this thread's warnings instead of giving them, also those that have had their one showing."""
    gathered: list[Notice] = []
    token = _collection.set((gathered, set()))
    try:
        yield gathered
    finally:
        _collection.reset(token)


def warn(message: str, category: type[CrosscheckWarning]) -> None:
    """Warn at the user's own line, however deep in thermo the cause lies."""
    if not (_quiet.get() or _collect(message, Notice("", message, category))):
        _show(message, category)


def _show(message: str, category: type[CrosscheckWarning]) -> None:
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _LIBRARIES:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


class Once(set[tuple[str, type]]):
    """The warnings that one object has given."""

    def warn(self, method: str, message: str, category: type[CrosscheckWarning] = RangeWarning) -> None:
        if _quiet.get() or _collect((id(self), method, category), Notice(method, message, category, self)):
            return
        if (method, category) not in self:
            _show(message, category)
            # Marked afterwards, so that a filter which turns warnings into errors raises every time.
            self.add((method, category))
