"""Attaching our methods to one of thermo's property objects."""

import copy
from collections.abc import Callable
from functools import cache
from typing import NamedTuple, TypeGuard, TypeVar, cast

import thermo

from ...core.properties import ALL_PROPERTIES, LIQUID_DENSITY, Property
from ..changes import Changes
from ..layering import Layers, layered_class, set_class
from ..protocols import MixtureProperty, PropertyObject, PureProperty
from .attachment import Attachment, Settings
from .listing import LiquidVolumeListing, Offer, PressureListing, PureListing, standard_offer
from .mixture import MixtureComputing, MixtureListing
from .outer_layer import Listing, adopt, thermo_base
from .pressure import ComputingAtPressure
from .temperature import Computing

Object = TypeVar("Object", bound=PropertyObject)

HOST_CLASSES: tuple[type, ...] = (
    *(getattr(thermo, p.thermo_class) for p in ALL_PROPERTIES),
    *(getattr(thermo, f"{p.thermo_class}Mixture") for p in ALL_PROPERTIES if p.mixture_method),
)


class Registration:
    changes: Changes | None = None
    """What ``register`` has changed in thermo's classes, while it holds."""


class Kind(NamedTuple):
    quantity: Property
    layers: Layers


def _kind_of(stock: type) -> Kind | None:
    """The property that a class computes and the layers for it; None if we have no methods for it."""
    found = thermo_base(stock)
    if found is None or found[0] not in HOST_CLASSES:
        return None
    quantity = found[1]
    if issubclass(stock, thermo.utils.MixtureProperty):
        return Kind(quantity, Layers(MixtureListing, MixtureComputing))
    if "method_P" not in quantity.selectors:
        return Kind(quantity, Layers(PureListing, Computing))
    outer = LiquidVolumeListing if quantity is LIQUID_DENSITY else PressureListing
    return Kind(quantity, Layers(outer, ComputingAtPressure))


kind_of: Callable[[type], Kind | None] = cache(_kind_of)


def is_mixture_object(obj: object) -> TypeGuard[MixtureProperty]:
    return isinstance(obj, thermo.utils.MixtureProperty)


def attach_object(obj: PropertyObject, settings: Settings, always: bool = False) -> None:
    """Offer our methods on ``obj``. One for which we have none stays stock, unless ``always``."""
    kind = kind_of(type(obj))
    assert kind
    if not (always or "fits" in settings or is_mixture_object(obj)):
        CAS = cast(PureProperty, obj).CASRN
        if not standard_offer(CAS, kind.quantity, settings.get("as_printed", False)).methods:
            return
    wanted = {key for key, value in settings.items() if value}
    if not (isinstance(obj, Listing) and wanted <= ({"as_printed"} if obj._crosscheck.as_printed else set())):
        adopt(obj, kind.layers, settings)


@cache
def _plan(stock: type, CAS: str) -> tuple[type, Offer] | None:
    kind = kind_of(stock)
    assert kind
    offer = standard_offer(CAS, kind.quantity, False)
    return (layered_class(stock, kind.layers, False), offer) if offer.methods else None


def attach_new(obj: PureProperty) -> None:
    """The same for a pure fluid's object that was just built. A ``Chemical`` pays for it eleven times."""
    if plan := _plan(type(obj), obj.CASRN):
        kind, offer = plan
        if not obj.all_methods.isdisjoint(offer.methods) or (obj.P_dependent and obj.tabular_data_P):
            attach_object(obj, {})
            return
        offer.add_to(obj)
        attachment = obj._crosscheck = Attachment()  # type: ignore[attr-defined]
        attachment.methods, attachment.owners = offer.methods, ()
        attachment.built_under = Registration.changes
        set_class(obj, kind)


def private_copy(obj: Object, as_printed: bool = False) -> Object:
    """An attached copy that can be switched and evaluated without touching ``obj``.

    thermo's ``copy`` and ``deepcopy`` return the object itself.
    """
    source: PropertyObject = obj
    settings: Settings = {}
    if isinstance(obj, Listing):
        source, settings = obj._as_stock(), obj._crosscheck.settings()
    twin = object.__new__(type(source))
    vars(twin).update({k: copy.copy(v) if type(v) is list else v for k, v in vars(source).items()})
    settings["as_printed"] = as_printed or settings.get("as_printed", False)
    settings["stand_in"] = False
    settings.pop("gap_filler", None)
    attach_object(twin, settings, always=True)
    cast(Listing, twin)._crosscheck.owners = ()
    return cast(Object, twin)
