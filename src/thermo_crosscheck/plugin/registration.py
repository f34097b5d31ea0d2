"""``register``, ``unregister`` and ``attach``.

Registering wraps only what builds or loads an object. No calculation passes through a wrapper.
"""

import threading
from collections.abc import Callable
from functools import cache, wraps
from typing import Any, TypeVar

import thermo

from ..core.equation import Correlation
from ..core.properties import REFERENCE_EOS
from ..mixtures import models
from ..papers import equations
from . import flammability
from .compatibility import check_thermo
from .hosts.base import host_of
from .phases import virial
from .properties.attaching import HOST_CLASSES, attach_object, is_mixture_object, kind_of
from .properties.attachment import SETTINGS, allow_loading, forbid_loading, json_path

Target = TypeVar("Target")

_ABSENT = object()
_CHOICES = frozenset({"method", "method_P", "load_data", SETTINGS})
_lock = threading.RLock()
_originals: dict[tuple[Any, str], Any] = {}
_options = {"as_printed": False}


@cache
def _our_names() -> frozenset[str]:
    records = [e for e in equations() if isinstance(e, Correlation)]
    records += [printed for e in records if (printed := e.as_printed())]
    names = {name for e in records for name in (e.method, e.family) if name}
    return frozenset({*names, *models.VISCOSITY_METHODS, REFERENCE_EOS})


def _settings(saved: dict[str, Any]) -> dict[str, Any]:
    return {**saved, **_options} if _options["as_printed"] else saved


def _constructor(stock: Callable[..., None]) -> Callable[..., None]:
    def __init__(self: Any, *args: Any, **kwargs: Any) -> None:
        if _CHOICES.isdisjoint(kwargs):  # As in every Chemical, so this path is kept short.
            stock(self, *args, **kwargs)
            attach_object(self, _settings({}))
            return
        # thermo builds the object and picks its default alone. A choice of ours is made afterwards.
        saved = kwargs.pop(SETTINGS, {})
        mixing = is_mixture_object(self)
        deferred = {
            selector: kwargs.pop(selector)
            for selector in ("method_P", "method")
            if (name := kwargs.get(selector))
            and (
                mixing or name in _our_names() or any(name == fit["method"] for fit in saved.get("fits", ()))
            )
        }
        stock(self, *args, **kwargs)
        if deferred or saved or mixing or kwargs.get("load_data", True):
            attach_object(self, _settings(saved))
        for selector, name in deferred.items():
            setattr(self, selector, name)

    return __init__


def _loader(stock: Callable[..., None]) -> Callable[..., None]:
    def _custom_from_json(self: Any, *args: Any) -> None:
        stock(self, *args)
        attach_object(self, _settings(self.__dict__.pop(SETTINGS, {})))

    return _custom_from_json


def _linking(stock: Callable[..., None] | None) -> Callable[..., None]:
    def linked(self: Any, *args: Any, **kwargs: Any) -> None:
        if stock:
            stock(self, *args, **kwargs)
        host_of(self).link()

    return linked


def _wrap(owner: Any, name: str, wrapper: Callable[[Any], Callable[..., None]]) -> None:
    stock = getattr(owner, name, None)
    _originals[owner, name] = vars(owner).get(name, _ABSENT)
    setattr(owner, name, wraps(stock)(wrapper(stock)) if stock else wrapper(None))


def register(*, as_printed: bool = False) -> None:
    """Offer the methods on every thermo object that is built or loaded from now on.

    No default and no value changes. With ``as_printed``, the misprinted forms are offered too. Calling it
    again only sets that option.
    """
    with _lock:
        check_thermo()
        _options["as_printed"] = as_printed
        if _originals:
            return
        flammability.add_to_chemicals()
        for own in (virial.WeissVirial, flammability.LowerFlammabilityLimit):
            json_path(own)
        for stock in HOST_CLASSES:
            _wrap(stock, "__init__", _constructor)
            _wrap(stock, "_custom_from_json", _loader)
            found = kind_of(stock)
            assert found
            allow_loading(stock, found[1])
        _wrap(thermo.Chemical, "set_TP_sources", _linking)
        _wrap(thermo.Mixture, "set_TP_sources", _linking)
        _wrap(thermo.PropertyCorrelationsPackage, "__init__", _linking)
        _wrap(thermo.PropertyCorrelationsPackage, "_custom_from_json", _linking)


def unregister() -> None:
    """Restore thermo and chemicals. Objects that have the methods already keep them."""
    with _lock:
        for (owner, name), original in _originals.items():
            if original is _ABSENT:
                delattr(owner, name)
            else:
                setattr(owner, name, original)
        _originals.clear()
        _options["as_printed"] = False
        forbid_loading()
        flammability.remove_from_chemicals()


def attach(target: Target, *, as_printed: bool = False) -> Target:
    """Offer the methods on one existing object, and return it. No selection and no class of thermo's changes.

    ``target`` is a property object, ``Chemical``, ``Mixture``, ``Stream``, ``PropertyCorrelationsPackage``
    or flasher.
    """
    if not _originals:
        check_thermo()
    host_of(target).attach(as_printed or _options["as_printed"])
    return target
