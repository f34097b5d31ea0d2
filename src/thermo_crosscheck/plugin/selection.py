"""Selecting a method on the objects of a host, so that it reaches the host's values and can be undone."""

from collections.abc import Iterable
from functools import partial
from typing import cast

from ..core.properties import REFERENCE, Property
from .hosts.base import Slot
from .hosts.choice import AnyHost
from .hosts.flasher_reads import IGNORE_COMPONENTS
from .properties.attachment import Attached, clear_cache, detach
from .properties.listing import PureListing, route_for
from .properties.subclassing import Listing
from .protocols import PropertyObject, PureProperty
from .switch_report import Switch


def _put(obj: PropertyObject, selection: dict[str, str | None]) -> None:
    """Past the setters: the hosts are refreshed once for a whole switch."""
    detach(obj)
    for selector, name in selection.items():
        if isinstance(obj, PureListing):
            obj._choose("method" if selector == "method" else "method_P", name)
        elif isinstance(obj, Listing):
            obj._assign(selector, name)
        else:
            setattr(obj, selector, name)
    if isinstance(obj, Listing):
        obj._settle()
    clear_cache(obj)


def _select(switch: Switch, obj: PropertyObject, selection: dict[str, str | None]) -> None:
    # Both selectors are kept, so that an assignment inside a with block is undone with the rest.
    before = {name: getattr(obj, name) for name in ("method", "method_P") if hasattr(obj, name)}
    switch.on_restore(partial(_put, obj, before))
    _put(obj, selection)


def set_attribute(switch: Switch, obj: object, name: str, value: object) -> None:
    switch.on_restore(partial(setattr, obj, name, getattr(obj, name)))
    setattr(obj, name, value)


def available(obj: PropertyObject) -> dict[str, str]:
    """Each name that selects a method on ``obj``, and the method that it selects."""
    names = {name: name for name in (*obj.all_methods, *getattr(obj, "all_methods_P", ()))}
    ours = obj._crosscheck.methods.values() if isinstance(obj, Attached) else ()
    return {**{method.family: method.name for method in ours if method.family}, **names}


def select(switch: Switch, slot: Slot, name: str) -> None:
    obj = slot.obj
    selection: dict[str, str | None] = {"method": name} if name in obj.all_methods else {}
    if getattr(obj, "P_dependent", False):
        selection["method_P"] = route_for(cast(PureProperty, obj), name)
    _select(switch, obj, selection)
    switch.switched[slot.label] = name


def pass_on(switch: Switch, host: AnyHost, quantity: Property, slots: Iterable[Slot]) -> None:
    """Make the mixture's value follow its switched components, or say why it does not."""
    mixing = host.mixing_object(quantity)
    if mixing is None:
        return
    if isinstance(mixing, Attached) and mixing._selected():
        rule = next(
            n for n in mixing.ranked_methods if n in mixing.all_methods and n not in IGNORE_COMPONENTS
        )
        switch.notes.append(
            f"{type(mixing).__name__} went from {mixing.method} to {rule}, to mix the components."
        )
        _select(switch, mixing, {"method": rule})
    elif mixing.method in IGNORE_COMPONENTS:
        reason = f"the mixture's method {mixing.method} does not read it"
        switch.unread.update(dict.fromkeys((slot.label for slot in slots), reason))
    if not quantity.is_transport:
        return
    # Mixture builds these to ignore pressure. In a liquid blend a component need not be liquid alone,
    # which only the reference methods allow for.
    alone = len(mixing.pure_objs()) == 1
    if alone or quantity.phase == "gas" or switch.method.upper() == REFERENCE:
        set_attribute(switch, mixing, "correct_pressure_pure", True)
    if not alone and quantity.phase == "gas":
        switch.notes.append(
            f"The mixture's gas {quantity.kind.name} is thermo's {mixing.method} rule on the components. "
            f"Above a few bar, use {quantity.mixture_method}."
        )
