"""``register``, ``unregister`` and ``attach``.

Registering wraps only what builds or loads an object. No calculation passes through a wrapper.
"""

import threading
from collections.abc import Callable
from functools import cache
from typing import TypeVar, cast

import thermo
from thermo.flash import Flash

from ..core.equation import Correlation
from ..core.notices import quiet
from ..core.properties import REFERENCE_EOS
from ..mixtures import models
from ..papers import equations, ha_1999
from . import flammability
from .changes import Changes
from .compatibility import check_thermo
from .hosts.chemical import ChemicalHost
from .hosts.choice import AnyHost, host_of, living_hosts
from .hosts.flasher import FlasherHost
from .hosts.mixture import MixtureHost
from .hosts.owners import other_owners
from .hosts.package import PackageHost
from .layering import forbid_loading, json_path, set_state
from .phases import reference, virial
from .properties.attaching import (
    HOST_CLASSES,
    Registration,
    attach_new,
    attach_object,
    is_mixture_object,
    kind_of,
)
from .properties.attachment import Attached, Settings
from .properties.outer_layer import SETTINGS, allow_loading, load_coolprop_table
from .properties.reference_methods import REFERENCE_CORRECTED
from .protocols import PropertyObject, PureProperty

Target = TypeVar("Target")
Function = Callable[..., None]

_CHOICES = frozenset({"method", "method_P", "load_data", SETTINGS})
_lock = threading.RLock()
_options: Settings = {}


@cache
def _our_names() -> frozenset[str]:
    records = [e for e in equations() if isinstance(e, Correlation)]
    records += [printed for e in records if (printed := e.as_printed())]
    names = {name for e in records for name in (e.method, e.family) if name}
    of_mixtures = {name for offered in models.METHODS.values() for name in offered}
    return frozenset({*names, *of_mixtures, REFERENCE_EOS, REFERENCE_CORRECTED})


def known_methods() -> set[str]:
    """Our names and thermo's, for any fluid."""
    lists = ("ranked_methods", "ranked_methods_P", "extra_correlations_internal")
    thermos = {name for kind in HOST_CLASSES for each in lists for name in getattr(kind, each, ())}
    return {*thermos, *_our_names(), ha_1999.METHOD}


def _attach_built(obj: PropertyObject, saved: Settings) -> None:
    attach_object(obj, {**saved, **_options})
    if isinstance(obj, Attached):
        # A container that is built on it will say so.
        obj._crosscheck.owners, obj._crosscheck.built_under = (), Registration.changes


def _build_and_select(
    stock: Function, obj: PropertyObject, arguments: tuple[object, ...], options: dict[str, object]
) -> None:
    """thermo builds the object and picks its default alone. A choice of ours is made afterwards."""
    saved = cast(Settings, options.pop(SETTINGS, {}))
    mixing = is_mixture_object(obj)
    ours = _our_names() | {fit["method"] for fit in saved.get("fits", ())}
    given = {selector: options[selector] for selector in ("method", "method_P") if selector in options}
    deferred = {selector: name for selector, name in given.items() if name and (mixing or name in ours)}
    stock(obj, *arguments, **{key: value for key, value in options.items() if key not in deferred})
    if deferred or saved or mixing or options.get("load_data", True):
        _attach_built(obj, saved)
    if not deferred:
        return
    if len(given) == 1:
        setattr(obj, *given.popitem())
        return
    # With both given, as in a repr, the first must not move the second.
    with quiet():
        for selector, name in given.items():
            setattr(obj, selector, name)


def _constructor(stock: Function) -> Function:
    def __init__(self: PureProperty, *arguments: object, **options: object) -> None:
        if _CHOICES.isdisjoint(options) and not _options:  # As in every Chemical, so this path is kept short.
            stock(self, *arguments, **options)
            attach_new(self)
        else:
            _build_and_select(stock, self, arguments, options)

    return __init__


def _mixture_constructor(stock: Function) -> Function:
    def __init__(self: PropertyObject, *arguments: object, **options: object) -> None:
        _build_and_select(stock, self, arguments, options)

    return __init__


def _loader(stock: Function) -> Function:
    def _custom_from_json(self: PropertyObject, *arguments: object) -> None:
        load_coolprop_table()
        stock(self, *arguments)
        _attach_built(self, vars(self).pop(SETTINGS, {}))

    return _custom_from_json


def _linking(host: Callable[..., AnyHost]) -> Callable[[Function | None], Function]:
    def wrapper(stock: Function | None) -> Function:
        def linked(self: object, *arguments: object, **options: object) -> None:
            if stock:
                stock(self, *arguments, **options)
            host(self).link()

        return linked

    return wrapper


def _linking_copies(stock: Function | None) -> Function:
    def __setstate__(self: object, state: object) -> None:
        (stock or set_state)(self, state)
        for host in living_hosts([self]):
            host.link()

    return __setstate__


def _wrap(owner: type, name: str, wrapper: Callable[..., Function]) -> None:
    assert Registration.changes
    Registration.changes.wrap(owner, name, wrapper)


def register(*, as_printed: bool = False) -> None:
    """Offer the methods on every thermo object that is built or loaded from now on.

    No default and no value changes. With ``as_printed``, the misprinted forms are offered too. Calling it
    again only sets that option.
    """
    with _lock:
        check_thermo()
        _options.pop("as_printed", None)
        if as_printed:
            _options["as_printed"] = True
        if Registration.changes:
            return
        Registration.changes = Changes()
        flammability.add_to_chemicals()
        for own in (virial.WeissVirial, flammability.LowerFlammabilityLimit):
            json_path(own)
        reference.allow_loading()
        for stock in HOST_CLASSES:
            mixing = issubclass(stock, thermo.utils.MixtureProperty)
            _wrap(stock, "__init__", _mixture_constructor if mixing else _constructor)
            _wrap(stock, "_custom_from_json", _loader)
            kind = kind_of(stock)
            assert kind
            allow_loading(stock, kind.layers)
        _wrap(thermo.Chemical, "set_TP_sources", _linking(ChemicalHost))
        _wrap(thermo.Mixture, "set_TP_sources", _linking(MixtureHost))
        _wrap(thermo.PropertyCorrelationsPackage, "__init__", _linking(PackageHost))
        _wrap(thermo.PropertyCorrelationsPackage, "_custom_from_json", _linking(PackageHost))
        _wrap(Flash, "_finish_initialization_base", _linking(FlasherHost))
        _wrap(Flash, "_custom_from_json", _linking(FlasherHost))
        for container in (thermo.Mixture, thermo.PropertyCorrelationsPackage, Flash):
            _wrap(container, "__setstate__", _linking_copies)


def unregister() -> None:
    """Restore thermo and chemicals. Objects that have the methods already keep them."""
    with _lock:
        changes, Registration.changes = Registration.changes, None
        if changes:
            changes.undo()
        _options.pop("as_printed", None)
        forbid_loading()
        flammability.remove_from_chemicals()


def attach_hosts(hosts: list[AnyHost], as_printed: bool) -> list[AnyHost]:
    """Give our methods to a host, and to the others that hold its property objects."""
    if not Registration.changes:
        check_thermo()
    hosts[0].attach(as_printed or bool(_options))
    for other in hosts[1:]:
        other.attach(False)
    return hosts


def attach(target: Target, *, as_printed: bool = False) -> Target:
    """Offer the methods on one existing object, and return it. No selection and no class of thermo's changes.

    ``target`` is a property object, ``Chemical``, ``Mixture``, ``Stream``, ``PropertyCorrelationsPackage``
    or flasher, or thermosteam's ``Chemical`` or ``Chemicals``.
    """
    host = host_of(target)
    attach_hosts([host, *other_owners(host)], as_printed)
    host.warn_of_faults()
    return target
