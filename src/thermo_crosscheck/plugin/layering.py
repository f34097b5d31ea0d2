"""The one way in which a thermo object takes on our behaviour, gives it up, and is saved.

The object's class gives way to a subclass of the same name, which has two mixins of ours::

    outer layer -> the user's subclass, if any -> inner layer -> thermo's class

The inner layer computes. It lies under a user's own class, so the user's overrides hold. The outer layer
saves the object. thermo's classes keep their code, and an object goes on working after ``unregister()``.

Some programs test ``type(m) is thermo.Mixture``. For them, ``cover`` lets thermo's class lead to the layers
for a time, so that an object can keep its class.
"""

import types
from collections.abc import Callable
from functools import cache, wraps
from typing import Any, ClassVar, NamedTuple, TypeVar, cast

from thermo import serialize

from .changes import Changes

Object = TypeVar("Object")

# Without the plugin, thermo's loader raises a KeyError that shows this text, instead of giving None later.
_JSON_PATH = "call thermo_crosscheck.register() to load this "
_COVERED = "_covered_by_crosscheck"
_COVERED_OPERATORS = ("__add__", "__sub__")


class Layered:
    """The base of every outer layer."""

    _stock: ClassVar[type]
    """The class that the object had before."""
    _layers: ClassVar["Layers"]

    def __init_subclass__(cls) -> None:
        """The hook of a user's class may need arguments, or keep a register. Our subclass is not for it."""

    def __init__(self, *arguments: object, **options: object) -> None:
        # Reached by type(obj)(...), which should build what the stock class builds.
        take_off(self)
        type(self).__init__(self, *arguments, **options)

    @classmethod
    def _thermos_class(cls, stock: type) -> type:
        """The class on which the inner layer lies."""
        return next(base for base in stock.__mro__ if base.__module__.startswith("thermo."))

    @classmethod
    def _class_attributes(cls, stock: type) -> dict[str, object]:
        return {}

    def _pickled_state(self) -> object:
        return self.__getstate__()

    def __reduce_ex__(self, protocol: object) -> tuple[object, ...]:
        # Pickle finds a class by its name, under which it would find the stock one.
        return blank, (self._stock, self._layers), self._pickled_state()


class Layers(NamedTuple):
    """The two mixins for one kind of object."""

    outer: type[Layered]
    inner: type


def _layered_class(stock: type, layers: Layers, with_inner: bool = True) -> type[Any]:
    bases: tuple[type, ...] = (stock,)
    if with_inner:
        base = layers.outer._thermos_class(stock)
        inner = type(base.__name__, (layers.inner, base), {})
        bases = (inner,) if stock is base else (stock, inner)
    attributes = {"_stock": stock, "_layers": layers, "__doc__": stock.__doc__}
    attributes |= layers.outer._class_attributes(stock)
    return types.new_class(stock.__name__, (layers.outer, *bases), {}, lambda own: own.update(attributes))


layered_class: Callable[..., type[Any]] = cache(_layered_class)


def set_class(obj: object, kind: type) -> None:
    obj.__class__ = kind


def stock_class(obj: object) -> type:
    return obj._stock if isinstance(obj, Layered) else type(obj)


def put_on(obj: object, layers: Layers, with_inner: bool = True) -> None:
    """Give ``obj`` these layers, in place of any that it has."""
    set_class(obj, layered_class(stock_class(obj), layers, with_inner))


def take_off(obj: object) -> None:
    set_class(obj, stock_class(obj))


def blank(stock: type, layers: Layers) -> Layered:
    """The object that a pickle fills. Saved pickles name this function."""
    return cast(Layered, object.__new__(layered_class(stock, layers, True)))


def blank_or_covered(stock: type, layers: Layers) -> object:
    """The same for an object that was covered. It needs no class of its own where the cover is on."""
    return object.__new__(stock) if hasattr(stock, _COVERED) else blank(stock, layers)


def set_state(obj: object, state: Any) -> None:
    """What pickle and copy do for a class without ``__setstate__``."""
    attributes, slots = state if isinstance(state, tuple) else (state, None)
    vars(obj).update(attributes or {})
    for name, value in (slots or {}).items():
        setattr(obj, name, value)


def _reduce_covered(obj: Layered, protocol: object) -> tuple[object, ...]:
    return blank_or_covered, (obj._stock, obj._layers), obj._pickled_state()


def json_path(kind: type) -> str:
    """The name under which a class of ours is saved, made known to thermo's loader."""
    path = _JSON_PATH + kind.__name__
    serialize.object_lookups.setdefault(path, kind)
    return path


def forbid_loading() -> None:
    for path in [path for path in serialize.object_lookups if path.startswith(_JSON_PATH)]:
        del serialize.object_lookups[path]


def view(obj: Object, layers: Layers) -> Object:
    """An object that has the layers, and shares its attributes with ``obj``."""
    if isinstance(obj, Layered):
        return obj
    layered: Object = object.__new__(layered_class(type(obj), layers, True))
    layered.__dict__ = obj.__dict__
    return layered


class _Cover(NamedTuple):
    """Gives an object of thermo's own class the view through which its layers answer."""

    mark: str
    class_for: Callable[[type], type]

    def view_of(self, obj: object) -> object | None:
        own = obj.__dict__
        if self.mark not in own or isinstance(obj, Layered):
            return None
        layered: object = object.__new__(self.class_for(type(obj)))
        layered.__dict__ = own
        return layered

    def method(self, ours: Callable[..., object], thermos: Callable[..., object]) -> Callable[..., object]:
        @wraps(thermos)
        def either(obj: object, /, *arguments: object, **options: object) -> object:
            layered = self.view_of(obj)
            if layered is None:
                return thermos(obj, *arguments, **options)
            return ours(layered, *arguments, **options)

        return either


class _CoveredAttribute:
    """Ours for an object that has the mark, and thermo's for any other."""

    def __init__(self, name: str, ours: Any, base: type, covering: _Cover) -> None:
        self._name, self._ours, self._covering = name, ours, covering
        self._thermos, self._in_thermo = getattr(base, name, None), hasattr(base, name)

    def __get__(self, obj: object, owner: type | None = None) -> object:
        if obj is None:
            return self._thermos
        if (layered := self._covering.view_of(obj)) is not None:
            return self._ours.__get__(layered)
        if isinstance(self._thermos, property):
            return self._thermos.__get__(obj)
        if not (self._in_thermo or self._name in obj.__dict__):
            raise AttributeError(f"{type(obj).__name__!r} object has no attribute {self._name!r}")
        return obj.__dict__.get(self._name, self._thermos)

    def __set__(self, obj: object, value: object) -> None:
        if isinstance(self._thermos, property):
            self._thermos.__set__(obj, value)
        else:
            obj.__dict__[self._name] = value

    def __delete__(self, obj: object) -> None:
        del obj.__dict__[self._name]


def cover(changes: Changes, base: type, mark: str, layers_of: Callable[[type], Layers]) -> None:
    """Until ``changes`` are undone, an object of ``base`` that has the attribute ``mark`` acts as if layered.

    A base class must be covered before its subclass.
    """
    covering = _Cover(mark, cache(lambda stock: layered_class(stock, layers_of(stock), True)))
    layers = layers_of(base)
    parent = base.__bases__[0]
    covered = () if parent is object else layers_of(parent).inner.__mro__
    mixins = [kind for kind in layers.inner.__mro__ if kind not in (*base.__mro__, *covered)]
    members = {name: member for mixin in reversed(mixins) for name, member in vars(mixin).items()}
    for name, ours in members.items():
        if name.startswith("_") and name not in _COVERED_OPERATORS:
            continue
        if isinstance(ours, types.FunctionType):
            changes.set(base, name, covering.method(ours, getattr(base, name)))
        else:
            changes.set(base, name, _CoveredAttribute(name, ours, base, covering))
    changes.set(base, "__reduce_ex__", covering.method(_reduce_covered, base.__reduce_ex__))
    changes.set(base, _COVERED, True)
