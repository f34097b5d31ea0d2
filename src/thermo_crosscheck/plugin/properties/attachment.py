"""How a thermo object comes to carry our methods, and how it is saved with them.

An attached object's class is replaced by a subclass of the same name. A second subclass, with the
checks, is in place only while one of our methods is selected. So thermo's own classes keep their code,
other methods lose no speed, and an object goes on working after ``unregister()``.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, ClassVar

from thermo import serialize

from ...core.equation import AS_PRINTED, Correlation
from ...core.errors import unknown
from ...core.notices import Once
from .methods import Doubt

FORMAT_VERSION = 1
SETTINGS = "crosscheck"
"""The key of our settings in saved JSON, in a pickle and in a ``repr``."""
# Without the plugin, thermo's loader raises a KeyError that shows this text, instead of giving None later.
_JSON_PATH = "call thermo_crosscheck.register() to load this "

ThermoObject: Any = object


@dataclass(slots=True)
class Attachment:
    """What we keep on an attached object."""

    as_printed: bool = False
    fits: dict[str, Correlation] = field(default_factory=dict)
    stand_in: bool = False
    """Whether thermo's default answers, with a warning, where the reference does not. Flashes need that."""
    boiling_points: Sequence[float | None] = (None,)
    methods: dict[Any, Any] = field(default_factory=dict)
    once: Once = field(default_factory=Once)
    on_switch: Callable[[Any], None] | None = None
    gas: Any = None
    """On a liquid mixture's viscosity: the object for the gas."""

    def settings(self, selected: list[str] | None = None) -> dict[str, Any]:
        """What must be saved, as plain data. With ``selected``, only what those methods depend on."""

        def matters(suffix: str) -> bool:
            return selected is None or any(suffix in name for name in selected)

        saved = {
            "as_printed": self.as_printed and matters(AS_PRINTED),
            "fits": [fit.to_record() for fit in self.fits.values()],
            "stand_in": self.stand_in and matters("REFERENCE_EOS"),
            "boiling_points": any(self.boiling_points) and matters("BRAKE_VDW") and self.boiling_points,
        }
        saved = {key: value for key, value in saved.items() if value}
        return {"version": FORMAT_VERSION, **saved} if saved else {}

    def load(self, settings: dict[str, Any]) -> None:
        if settings.get("version", FORMAT_VERSION) > FORMAT_VERSION:
            raise ValueError("This object was saved by a newer thermo-crosscheck. Upgrade to load it.")
        self.as_printed |= settings.get("as_printed", False)
        self.stand_in |= settings.get("stand_in", False)
        self.boiling_points = settings.get("boiling_points", self.boiling_points)
        self.fits.update(
            {record["method"]: Correlation.from_record(record) for record in settings.get("fits", ())}
        )


class Guest(ThermoObject):  # type: ignore[misc]
    """Mixed into the class of every attached object."""

    _stock: ClassVar[Any]
    _mixins: ClassVar[Any]
    _selectors: ClassVar[tuple[str, ...]] = ("_method",)
    _crosscheck: Attachment

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        # Reached by type(obj)(...), which should build what the stock class builds.
        self.__class__ = self._stock
        type(self).__init__(self, *args, **kwargs)

    def _offer(self) -> None:
        """Add our methods. It may be called again."""

    def _withdraw(self, state: dict[str, Any]) -> None:
        """Take from ``state`` the unselected methods that need the plugin."""

    def _selected(self) -> list[str]:
        """Our methods that are selected."""
        return [
            name
            for key in self._selectors
            if (name := self.__dict__.get(key, "")) in self._crosscheck.methods
        ]

    def _needs_plugin(self) -> bool:
        return bool(self._selected())

    def _choose_class(self) -> None:
        self.__class__ = guest_class(self._stock, self._mixins, bool(self._selected()))

    def _after_switch(self, was_ours: bool) -> None:
        clear_cache(self)
        self._choose_class()
        if self._crosscheck.on_switch and (was_ours or self._selected()):
            self._crosscheck.on_switch(self)

    def _subject(self) -> str:
        return str(self._stock.__name__)

    def _unavailable(self, name: object, choices: set[str], hint: str = "") -> ValueError:
        if str(name).endswith(AS_PRINTED) and not self._crosscheck.as_printed:
            hint = (
                "Printed forms are offered after register(as_printed=True) or attach(obj, as_printed=True)."
            )
        return unknown("method", name, choices, f"It is not available for {self._subject()}. {hint}")

    def _warn(self, method: str, doubt: Doubt) -> None:
        if doubt:
            self._crosscheck.once.warn(method, f"{method} on {self._subject()}: {doubt[0]}.", doubt[1])

    def _no_value(self, method: str, doubt: Doubt) -> None:
        """thermo's way of failing, but never in silence."""
        assert doubt
        if self.RAISE_PROPERTY_CALCULATION_ERROR:
            raise RuntimeError(f"{method} on {self._subject()} has no value: {doubt[0]}.")
        self._warn(method, (f"no value, so thermo gets None: {doubt[0]}", doubt[1]))

    def _as_stock(self) -> Any:
        """A stock object that shares this one's data, less what only the plugin understands."""
        twin = object.__new__(self._stock)
        twin.__dict__.update(self.__dict__)
        del twin._crosscheck
        self._withdraw(twin.__dict__)
        return twin

    def __hash__(self) -> int:
        return hash(self._as_stock())

    def _with_settings(self, text: str) -> str:
        settings = self._crosscheck.settings(self._selected())
        return f"{text[:-1]}, {SETTINGS}={settings!r})" if settings else text

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        twin = self._as_stock()
        state = (twin.__getstate__(), self._crosscheck.settings(), self._crosscheck.gas)
        return blank, (self._stock, self._mixins), state

    def __setstate__(self, saved: tuple[dict[str, Any], dict[str, Any], Any]) -> None:
        state, settings, gas = saved
        mixins, self.__class__ = self._mixins, self._stock
        getattr(self, "__setstate__", self.__dict__.update)(state)
        adopt(self, mixins, settings)
        self._crosscheck.gas = gas

    def _custom_as_json(self, saved: dict[str, Any], cache: Any) -> None:
        del saved["_crosscheck"]
        self._withdraw(saved)
        super()._custom_as_json(saved, cache)
        if settings := self._crosscheck.settings(self._selected()):
            saved[SETTINGS] = settings
        if self._needs_plugin():
            saved["py/object"] = allow_loading(self._stock, self._mixins)

    def _custom_from_json(self, *args: Any) -> None:
        mixins, self.__class__ = self._mixins, self._stock
        type(self)._custom_from_json(self, *args)
        adopt(self, mixins, self.__dict__.pop(SETTINGS, {}))


class Mixins:
    """The classes that are mixed in for one kind of thermo object. Pickles refer to these by name."""

    offering: ClassVar[type[Guest]]
    selected: ClassVar[type[Guest]]
    after_stock: ClassVar[tuple[type, ...]] = ()


@cache
def guest_class(stock: Any, mixins: Any, selected: bool) -> Any:
    bases = (mixins.selected if selected else mixins.offering, stock, *mixins.after_stock)
    made: Any = type(stock.__name__, bases, {"_stock": stock, "_mixins": mixins, "__doc__": stock.__doc__})
    made.__full_path__ = stock.__full_path__
    return made


def blank(stock: Any, mixins: Any) -> Any:
    """The object that a pickle fills. Saved pickles name this function."""
    return object.__new__(guest_class(stock, mixins, False))


def adopt(obj: Any, mixins: Any, settings: dict[str, Any]) -> None:
    """Give ``obj`` our methods, without changing its selection."""
    if not isinstance(obj, Guest):
        obj._crosscheck = Attachment()
        stock: Any = type(obj)
        obj.__class__ = guest_class(stock, mixins, False)
    if settings:
        obj._crosscheck.load(settings)
    obj._offer()
    if obj._method in obj._crosscheck.methods or getattr(obj, "_method_P", None) in obj._crosscheck.methods:
        obj._choose_class()


def json_path(kind: Any) -> str:
    """The name under which a class of ours is saved, made known to thermo's loader."""
    path = _JSON_PATH + str(kind.__name__)
    serialize.object_lookups.setdefault(path, kind)
    return path


def allow_loading(stock: Any, mixins: Any) -> str:
    """Let thermo load JSON in which one of our methods is selected."""
    return json_path(guest_class(stock, mixins, False))


def forbid_loading() -> None:
    for path in [path for path in serialize.object_lookups if path.startswith(_JSON_PATH)]:
        del serialize.object_lookups[path]


def clear_cache(obj: Any) -> None:
    """Forget the last value, which thermo would give again after a switch at the same state."""
    if hasattr(obj, "extrapolation_coeffs"):
        obj.T_cached = None
        obj.extrapolation_coeffs = {}
        if obj.P_dependent:
            obj.TP_cached = None
    else:
        obj.TP_zs_ws_cached = [None] * 4
