"""The numbers in a script's top-level variables."""

import math
import sys
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np

from ..programs.tracebacks import is_installed

MOST_NUMBERS = 10_000
"""Of one variable. A larger array is sampled evenly."""
_DEEPEST = 6
_SHARED_INTEGERS = range(-5, 257)
"""Python has one object for each of these, so identity does not show that one was imported."""


class Number(NamedTuple):
    name: str
    """The expression that gives it, such as ``results['duty']`` or ``pressures[3]``."""
    value: float
    unit: str = ""
    family: str = ""
    """The name without its positions, which the items of an array share."""
    sizes: tuple[int, ...] = ()
    """Of the lists and arrays that hold it. A position means the same in two runs only if these agree."""

    def item(self, position: object, *sizes: int) -> "Number":
        return self._replace(
            name=f"{self.name}[{position}]", family=f"{self.family}[]", sizes=(*self.sizes, *sizes)
        )

    def part(self, suffix: str) -> "Number":
        return self._replace(name=self.name + suffix, family=self.family + suffix)

    def entry(self, key: object) -> "Number":
        key = key.item() if isinstance(key, np.generic) else key
        return self.part(f"[{key!r}]") if isinstance(key, str) else self.item(key)


def _is_a(value: object, module: str, name: str) -> bool:
    """A library that the script has not imported is not imported for the question."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _is_record(value: object) -> bool:
    """An instance of one of the user's own classes."""
    module = sys.modules.get(type(value).__module__)
    own = type(value).__module__ == "__main__" or not is_installed(getattr(module, "__file__", None) or "<")
    return (own or isinstance(value, SimpleNamespace)) and not isinstance(value, type)


def _fields(value: object) -> dict[str, object]:
    slots = getattr(type(value), "__slots__", ())
    fields = {name: getattr(value, name, None) for name in slots} | getattr(value, "__dict__", {})
    return {name: each for name, each in fields.items() if not name.startswith("_")}


def _imported(namespace: Mapping[str, object]) -> set[str]:
    """The constants and tables that a line such as ``from thermo import *`` has brought."""
    names = set()
    for module in list(sys.modules.values()):
        held = getattr(module, "__dict__", {})
        if is_installed(held.get("__file__") or "<") and held is not namespace:
            names |= {name for name in held.keys() & namespace.keys() if held[name] is namespace[name]}
    return {
        name for name in names if type(namespace[name]) is not int or namespace[name] not in _SHARED_INTEGERS
    }


class Variables:
    """Collects numbers from values of any kind. What holds none is passed by."""

    def __init__(self) -> None:
        self.numbers: list[Number] = []
        self.sampled: list[str] = []
        """The variables of which only some numbers were taken."""

    def add_all(self, namespace: Mapping[str, object]) -> None:
        imported = _imported(namespace)
        for name, value in list(namespace.items()):
            if not name.startswith("_") and name not in imported:
                self._add(name, value)

    def add_shown(self, cell: int, expression: str, value: object) -> None:
        """The value that a notebook shows under a cell."""
        self._add(f"cell {cell}: {expression}", value)

    def _add(self, name: str, value: object) -> None:
        self._name = name
        self.numbers += self._walk(Number(name, math.nan, family=name), value, MOST_NUMBERS, ())

    def _positions(self, count: int, room: int) -> Sequence[int]:
        if count <= room:
            return range(count)
        if self._name not in self.sampled:
            self.sampled.append(self._name)
        return [int(position) for position in np.linspace(count - 1, 0, room)[::-1]]

    def _parts(self, place: Number, value: object, room: int) -> list[tuple[Number, object]]:
        if isinstance(value, np.ndarray):
            shape = value.shape
            indexes = (np.unravel_index(each, shape) for each in self._positions(value.size, room))
            return [(place.item(", ".join(map(str, index)), *shape), value[index]) for index in indexes]
        if isinstance(value, tuple) and hasattr(value, "_asdict"):
            return [(place.part(f".{name}"), each) for name, each in value._asdict().items()]
        if isinstance(value, list | tuple):
            # A short tuple is a record, whose items are different quantities.
            record = isinstance(value, tuple) and len(value) <= _DEEPEST
            return [
                (place.part(f"[{i}]") if record else place.item(i, len(value)), value[i])
                for i in self._positions(len(value), room)
            ]
        if (
            isinstance(value, Mapping)
            or _is_a(value, "pandas", "Series")
            or _is_a(value, "pandas", "DataFrame")
        ):
            entries = list(value.items())  # type: ignore[attr-defined]
            if len(dict(entries)) < len(entries):
                return self._parts(place.part(".iloc"), [each for _, each in entries], room)
            if _is_a(value, "pandas", "Series") and _is_a(
                getattr(value, "index", None), "pandas", "RangeIndex"
            ):
                place = place._replace(sizes=(*place.sizes, len(entries)))
            return [(place.entry(entries[i][0]), entries[i][1]) for i in self._positions(len(entries), room)]
        if _is_record(value):
            return [(place.part(f".{name}"), each) for name, each in _fields(value).items()]
        return []

    def _walk(self, place: Number, value: object, room: int, holders: tuple[int, ...]) -> Iterator[Number]:
        if _is_a(value, "pint", "Quantity"):
            place, value = place._replace(unit=f"{value.units:~P}"), value.magnitude  # type: ignore[attr-defined]
        if isinstance(value, np.ndarray) and value.ndim == 0:
            value = value[()]
        if isinstance(value, bool | np.timedelta64):
            return
        if isinstance(value, Real | Decimal):
            if not isinstance(value, int) or abs(value) < sys.float_info.max:
                yield place._replace(value=float(value))
        elif len(holders) < _DEEPEST and id(value) not in holders:
            parts = self._parts(place, value, room)
            for inner, each in parts:
                yield from self._walk(inner, each, max(room // len(parts), 1), (*holders, id(value)))
