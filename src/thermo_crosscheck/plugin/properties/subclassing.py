"""How a thermo object comes to carry our methods: its class gives way to a subclass of the same name.

The subclass has two layers. The outer one lists, selects and saves our methods, and passes all else on.
The inner one computes with them. It lies under a user's own class, whose overrides therefore hold, and
on a pure fluid's object it is there only while one of our methods is selected::

    Listing -> the user's subclass, if any -> Computing -> thermo's class

So thermo's classes keep their code, and an object goes on working after ``unregister()``.
"""

import types
from collections.abc import Callable
from functools import cache
from typing import ClassVar, Self, cast

from thermo.coolprop import has_CoolProp

from ...core.properties import ALL_PROPERTIES, Property
from ..layering import json_path
from ..protocols import PropertyObject, Saved
from .attachment import Attached, Attachment, Settings, clear_cache, detach

SETTINGS = "crosscheck"
"""The key of our settings in saved JSON, in a pickle and in a ``repr``."""
GAS_OBJECT = "crosscheck_gas"
"""On a liquid mixture's transport property: the attribute that holds the gas's."""
_BY_CLASS_NAME = {p.thermo_class + suffix: p for p in ALL_PROPERTIES for suffix in ("", "Mixture")}


class Layers:
    """The mixins for one kind of thermo object. Pickles refer to the subclasses by name."""

    listing: ClassVar[type["Listing"]]
    computing: ClassVar[type[Attached]]
    always_computing: ClassVar[bool] = False

    @classmethod
    def listing_for(cls, quantity: Property) -> type["Listing"]:
        return cls.listing


class Listing(Attached):
    """The outer layer, as far as pure fluids and mixtures have it in common."""

    _layers: ClassVar[type[Layers]]

    def __init_subclass__(cls) -> None:
        """The hook of a user's class may need arguments, or keep a register. Our subclass is not for it."""

    def __init__(self, *arguments: object, **options: object) -> None:
        # Reached by type(obj)(...), which should build what the stock class builds.
        stock = self._stock
        self.__class__ = stock
        stock.__init__(self, *arguments, **options)  # type: ignore[misc]

    def _offer(self) -> None:
        """Add our methods. It may be called again."""

    def _needs_plugin(self) -> bool:
        return bool(self._selected())

    def _assign(self, selector: str, name: str | None) -> None:
        """Through the setter of the object's own class."""
        getattr(self._stock, selector).__set__(self, name)

    def _settle(self) -> None:
        """Bring the object in line with its selection, however that came about."""
        clear_cache(self)
        self._crosscheck.direct = not self._subclassed
        self.__class__ = attached_class(self._stock, self._layers, bool(self._selected()))

    def _after_assignment(self, was_ours: bool) -> None:
        if not (was_ours or self._selected()):
            clear_cache(self)
            return
        detach(self)
        self._settle()
        # Containers know of property objects, so this one call upward cannot be imported at the top.
        from ..hosts.owners import refresh_owners

        refresh_owners(self)

    def _as_stock(self) -> Self:
        """A stock object that shares this one's data, less what only the plugin understands."""
        twin = object.__new__(cast(type[Self], self._stock))
        twin.__dict__.update(self.__dict__)
        self._withdraw(twin.__dict__)
        return twin

    def __hash__(self) -> int:
        return hash(self._as_stock())

    def _with_settings(self, text: str) -> str:
        settings = self._crosscheck.settings(self._selected())
        return f"{text[:-1]}, {SETTINGS}={settings!r})" if settings else text

    def __reduce_ex__(self, protocol: object) -> tuple[object, ...]:
        state = self._as_stock().__getstate__(), self._crosscheck.settings(), self.__dict__.get(GAS_OBJECT)
        return blank, (self._stock, self._layers), state

    def __setstate__(self, saved: tuple[Saved, Settings, object]) -> None:
        state, settings, gas = saved
        layers, self.__class__ = self._layers, self._stock
        getattr(self, "__setstate__", self.__dict__.update)(state)
        adopt(self, layers, settings)
        if gas is not None:
            setattr(self, GAS_OBJECT, gas)

    def _custom_as_json(self, saved: Saved, cache: object) -> None:
        gas = saved.get(GAS_OBJECT)
        self._withdraw(saved)
        super()._custom_as_json(saved, cache)
        if settings := self._crosscheck.settings(self._selected()):
            saved[SETTINGS] = settings
        if self._needs_plugin():
            saved["py/object"] = allow_loading(self._stock, self._layers)
            saved.update({GAS_OBJECT: gas} if gas else {})

    def _custom_from_json(self, *arguments: object) -> None:
        load_coolprop_table()
        layers, self.__class__ = self._layers, self._stock
        self._custom_from_json(*arguments)
        adopt(self, layers, self.__dict__.pop(SETTINGS, {}))


def thermo_base(kind: type) -> tuple[type, Property] | None:
    """The class of thermo's that ``kind`` is or derives from, and its property."""
    for base in kind.__mro__:
        if base.__module__.startswith("thermo.") and base.__name__ in _BY_CLASS_NAME:
            return base, _BY_CLASS_NAME[base.__name__]
    return None


def _attached_class(stock: type, layers: type[Layers], selected: bool) -> type[Listing]:
    found = thermo_base(stock)
    assert found
    base, quantity = found
    bases: tuple[type, ...] = (stock,)
    if selected or layers.always_computing:
        inner = type(base.__name__, (layers.computing, base), {})
        bases = (inner,) if stock is base else (stock, inner)
    attributes = {
        "_stock": stock,
        "_layers": layers,
        "_quantity": quantity,
        "_subclassed": stock is not base,
        "__doc__": stock.__doc__,
        "__full_path__": getattr(stock, "__full_path__", ""),
        "obj_references": (*(getattr(stock, "obj_references", None) or ()), GAS_OBJECT),
    }
    return types.new_class(
        stock.__name__, (layers.listing_for(quantity), *bases), {}, lambda own: own.update(attributes)
    )


attached_class: Callable[..., type[Listing]] = cache(_attached_class)


def adopt(obj: PropertyObject, layers: type[Layers], settings: Settings) -> Listing:
    """Give ``obj`` our methods, without changing its selection."""
    detach(obj)
    if not isinstance(obj, Listing):
        obj.__class__ = attached_class(type(obj), layers, False)
        assert isinstance(obj, Listing)
        obj._crosscheck = Attachment()
    obj._crosscheck.load(settings)
    obj._offer()
    if obj._selected():
        obj._settle()
    return obj


def load_coolprop_table() -> None:
    """thermo's loaders look fluids up in a table that it fills only when it builds its first object."""
    has_CoolProp()


def blank(stock: type, layers: type[Layers]) -> Listing:
    """The object that a pickle fills. Saved pickles name this function."""
    load_coolprop_table()
    return object.__new__(attached_class(stock, layers, False))


def allow_loading(stock: type, layers: type[Layers]) -> str:
    """Let thermo load JSON in which one of our methods is selected."""
    return json_path(attached_class(stock, layers, False))
