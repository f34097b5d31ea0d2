"""The record of what the switches have changed, from which any order of restoring is right.

A change is a function that alters one object, and returns the function that undoes it. Each aspect of an
object, such as its selected methods, has a history of such changes. To take a change out of the middle of a
history, the later ones are undone with it, and are then made again.

Both functions take the object as their argument. So the record keeps no object alive.
"""

import sys
import threading
import weakref
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial, wraps
from inspect import getattr_static
from typing import Any, TypeAlias

Undo: TypeAlias = Callable[[Any], object]
Apply: TypeAlias = Callable[[Any], Undo | None]

EQUATION_OF_STATE = "equation-of-state"
"""The phases of a flasher, or the state of a chemical. It is undone last, since it rests on the methods."""

_lock = threading.RLock()


class _Record:
    """The histories of one object. It lasts as long as some switch could undo one of their changes."""

    def __init__(self, target: object) -> None:
        self.histories: dict[str, list[_Change]] = {}
        try:
            self.target: Callable[[], object] = weakref.ref(target)
        except TypeError:  # thermosteam's objects take no weak reference.
            self.target = lambda: target


@dataclass(eq=False, slots=True)
class _Change:
    aspect: str
    apply: Apply
    undo: Undo | None


_records: weakref.WeakValueDictionary[int, _Record] = weakref.WeakValueDictionary()


def _record_of(target: object) -> _Record:
    record = _records.get(id(target))
    if record is None or record.target() is not target:
        record = _records[id(target)] = _Record(target)
    return record


def _take_out(record: _Record, change: _Change) -> None:
    target, history = record.target(), record.histories[change.aspect]
    if target is None:
        return
    later = history[history.index(change) + 1 :]
    history.remove(change)
    if later and later[0].apply == change.apply:
        later[0].undo = change.undo  # The next one wants the same, so the object stays as it is.
        return
    for each in (*reversed(later), change):
        undo, each.undo = each.undo, None
        if undo:
            undo(target)
    for each in later:
        each.undo = each.apply(target)


def _nothing(target: object) -> None:
    pass


def _assign(name: str, value: object, target: object) -> Undo:
    own = name in vars(target) if isinstance(target, type) else hasattr(target, name)
    before = [vars(target)[name] if isinstance(target, type) else getattr(target, name)] if own else []
    setattr(target, name, value)
    return partial(_put_back, name, before)


def _put_back(name: str, before: list[object], target: object) -> None:
    if before:
        setattr(target, name, *before)
    else:
        delattr(target, name)


class _Added:
    """A method that the class did not have.

    A blank wrapper of thermo.units looks names up on the class, and could not be copied if it found this.
    """

    def __init__(self, function: Any) -> None:
        self._function = function

    def __get__(self, obj: object, owner: type) -> object:
        if obj is None and sys._getframe(1).f_code.co_name == "__getattr__":
            raise AttributeError(f"{owner.__name__} has no such method of its own")
        return self._function.__get__(obj, owner)


def _wrap(name: str, wrapper: Callable[[Any], Any], kind: type) -> Undo:
    stock = getattr(kind, name, None)
    method = wraps(stock)(wrapper(stock)) if stock else wrapper(None)
    is_added = stock is None or isinstance(getattr_static(kind, name), _Added)
    return _assign(name, _Added(method) if is_added else method, kind)


class Changes:
    """What one switch has changed."""

    def __init__(self) -> None:
        self.before_undoing: list[Callable[[], object]] = []
        self.after_undoing: list[Callable[[], object]] = []
        """Called last in, first out."""
        self._made: list[tuple[_Record, _Change]] = []
        self._sweep_at = 1000

    def make(self, target: object, aspect: str, apply: Apply) -> None:
        """Call ``apply(target)``. It returns what undoes it, or None if there was nothing to do."""
        with _lock:
            self._keep(target, aspect, apply, apply(target))

    def set(self, target: object, name: str, value: object) -> None:
        """Assign an attribute of an object or of a class."""
        self.make(target, name, partial(_assign, name, value))

    def wrap(self, kind: type, name: str, wrapper: Callable[[Any], Any]) -> None:
        """Replace a method of a class by ``wrapper(method)``. It gets None if there is no such method."""
        self.make(kind, name, partial(_wrap, name, wrapper))

    def _keep(self, target: object, aspect: str, apply: Apply, undo: Undo | None) -> None:
        record, change = _record_of(target), _Change(aspect, apply, undo)
        record.histories.setdefault(aspect, []).append(change)
        self._made.append((record, change))
        self._forget_the_dead()

    def _forget_the_dead(self) -> None:
        if len(self._made) > self._sweep_at:
            self._made = [made for made in self._made if made[0].target() is not None]
            self._sweep_at = 1000 + 2 * len(self._made)

    def take_over(self, other: "Changes") -> None:
        """Become the owner of another's changes to objects. Its callbacks are dropped."""
        with _lock:
            self._made += other._made
            other._made = []
            self._forget_the_dead()

    def claim(self, targets: Iterable[tuple[object, str, Undo]]) -> None:
        """Be ready to undo aspects that these objects have from birth, as copies of changed objects do."""
        with _lock:
            for target, aspect, undo in targets:
                if not _record_of(target).histories.get(aspect):
                    self._keep(target, aspect, _nothing, undo)

    def undo_on(self, targets: Iterable[object]) -> None:
        """Undo what was done to these objects alone."""
        wanted, part = set(map(id, targets)), Changes()
        with _lock:
            part._made = [made for made in self._made if id(made[0].target()) in wanted]
            self._made = [made for made in self._made if id(made[0].target()) not in wanted]
        part.undo()

    def undo(self) -> None:
        """Undo all that can be undone, and then raise the first error, if there was one."""
        errors = []
        with _lock:
            self._made.sort(key=lambda made: made[1].aspect != EQUATION_OF_STATE)
            while step := self._next_step():
                try:
                    step()
                except Exception as error:
                    errors.append(error)
        if errors:
            raise errors[0]

    def _next_step(self) -> Callable[[], object] | None:
        if self.before_undoing:
            return self.before_undoing.pop()
        if self._made:
            return partial(_take_out, *self._made.pop())
        return self.after_undoing.pop() if self.after_undoing else None

    def __getstate__(self) -> object:
        made = [(record.target(), change.aspect, change.apply, change.undo) for record, change in self._made]
        return self.before_undoing, self.after_undoing, [each for each in made if each[0] is not None]

    def __setstate__(self, saved: tuple[Any, Any, Any]) -> None:
        Changes.__init__(self)
        self.before_undoing, self.after_undoing, made = saved
        for each in made:
            self._keep(*each)
