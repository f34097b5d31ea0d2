"""What the outer layers of all property objects have in common: they list, select and save our methods.

On a pure fluid's object, the inner layer is there only while one of our methods is selected.
"""

from collections.abc import Callable
from typing import Self, cast

from thermo.coolprop import has_CoolProp

from ...core.properties import ALL_PROPERTIES, Property
from ..layering import Layered, Layers, json_path, layered_class, put_on, take_off
from ..protocols import PropertyObject, Saved
from .attachment import Attached, Attachment, Settings, clear_cache, detach

SETTINGS = "crosscheck"
"""The key of our settings in saved JSON, in a pickle and in a ``repr``."""
GAS_OBJECT = "crosscheck_gas"
"""On a liquid mixture's transport property: the attribute that holds the gas's."""
_BY_CLASS_NAME = {p.thermo_class + suffix: p for p in ALL_PROPERTIES for suffix in ("", "Mixture")}

assignment_listeners: list[Callable[[Attached, bool], None]] = []
"""Each is told of a plain assignment to ``method``, and whether one of our methods had a part in it."""


def thermo_base(kind: type) -> tuple[type, Property] | None:
    """The class of thermo's that ``kind`` is or derives from, and its property."""
    for base in kind.__mro__:
        if base.__module__.startswith("thermo.") and base.__name__ in _BY_CLASS_NAME:
            return base, _BY_CLASS_NAME[base.__name__]
    return None


class Listing(Layered, Attached):
    @classmethod
    def _thermos_class(cls, stock: type) -> type:
        return cast(tuple[type, Property], thermo_base(stock))[0]

    @classmethod
    def _class_attributes(cls, stock: type) -> dict[str, object]:
        base, quantity = cast(tuple[type, Property], thermo_base(stock))
        return {
            "_quantity": quantity,
            "_subclassed": stock is not base,
            "__full_path__": getattr(stock, "__full_path__", ""),
            "obj_references": (*(getattr(stock, "obj_references", None) or ()), GAS_OBJECT),
        }

    def _offer(self) -> None:
        """Add our methods. It may be called again."""

    def _needs_plugin(self) -> bool:
        return bool(self._selected())

    def _needs_inner_layer(self) -> bool:
        return bool(self._selected())

    def _assign(self, selector: str, name: str | None) -> None:
        """Through the setter of the object's own class."""
        getattr(self._stock, selector).__set__(self, name)

    def _settle(self) -> None:
        """Bring the object in line with its selection, however that came about."""
        clear_cache(self)
        self._crosscheck.direct = not self._subclassed
        put_on(self, self._layers, self._needs_inner_layer())

    def _after_assignment(self, was_ours: bool) -> None:
        ours = was_ours or bool(self._selected())
        if ours:
            detach(self)
            self._settle()
        else:
            clear_cache(self)
        for listener in assignment_listeners:
            listener(self, ours)

    def _as_stock(self) -> Self:
        """A stock object that shares this one's data, less what only the plugin understands."""
        twin = object.__new__(cast(type[Self], self._stock))
        twin.__dict__.update(self.__dict__)
        self._withdraw(twin.__dict__)
        return twin

    def __hash__(self) -> int:
        return hash(self._as_stock())

    def _as_text(self, write: Callable[[Self], str]) -> str:
        """Code that builds it again. Under ``everywhere`` the program knows nothing of our methods."""
        twin, attachment = self._as_stock(), self._crosscheck
        filler = attachment.gap_filler
        if filler and filler.passing and attachment.methods.keys().isdisjoint(filler.selection.values()):
            vars(twin).update({f"_{selector}": name for selector, name in filler.selection.items()})
            return write(twin)
        text, settings = write(twin), attachment.settings(self._selected())
        return f"{text[:-1]}, {SETTINGS}={settings!r})" if settings else text

    def _pickled_state(self) -> object:
        return self._as_stock().__getstate__(), self._crosscheck.settings(), self.__dict__.get(GAS_OBJECT)

    def __setstate__(self, saved: tuple[Saved, Settings, object]) -> None:
        load_coolprop_table()
        (state, settings, gas), layers = saved, self._layers
        take_off(self)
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
        layers = self._layers
        take_off(self)
        self._custom_from_json(*arguments)
        adopt(self, layers, self.__dict__.pop(SETTINGS, {}))


def adopt(obj: PropertyObject, layers: Layers, settings: Settings) -> Listing:
    """Give ``obj`` our methods, without changing its selection."""
    detach(obj)
    if not isinstance(obj, Listing):
        put_on(obj, layers, False)
        assert isinstance(obj, Listing)
        obj._crosscheck = Attachment()
    obj._crosscheck.load(settings)
    obj._offer()
    if obj._needs_inner_layer():
        obj._settle()
    return obj


def disown(obj: PropertyObject) -> None:
    """Take our methods away again, unless one of them is selected."""
    if isinstance(obj, Listing) and not obj._selected():
        obj._withdraw(vars(obj))
        take_off(obj)


def load_coolprop_table() -> None:
    """thermo's loaders look fluids up in a table that it fills only when it builds its first object."""
    has_CoolProp()


def allow_loading(stock: type, layers: Layers) -> str:
    """Let thermo load JSON in which one of our methods is selected."""
    return json_path(layered_class(stock, layers, False))
