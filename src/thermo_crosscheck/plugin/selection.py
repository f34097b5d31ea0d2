"""Selecting a method on the objects of a host, so that it reaches the host's values and can be undone."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import cast

from ..core.equation import Correlation
from ..core.properties import REFERENCE, REFERENCE_EOS, Property
from .changes import Undo
from .hosts.base import Slot
from .hosts.choice import AnyHost
from .hosts.flasher_reads import IGNORE_COMPONENTS
from .properties.attaching import attach_object
from .properties.attachment import Attached, GapFiller, Selection, clear_cache, detach
from .properties.listing import PureListing, route_for
from .properties.outer_layer import Listing
from .protocols import Gaps, PropertyObject, PureProperty
from .switch_report import Switch

SELECTION = "selection"
_SELECTORS = ("method", "method_P", "correct_pressure_pure")


def put(selection: Selection, gap_filler: GapFiller | None, overrules: bool, obj: PropertyObject) -> None:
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
        obj._crosscheck.gap_filler, obj._crosscheck.overrules = gap_filler, overrules
        obj._settle()
    else:
        clear_cache(obj)


def _change(obj: PropertyObject, selection: Selection, gaps: Gaps, of_reference: bool | None = None) -> Undo:
    # All selectors are kept, so that an assignment inside a with block is undone with the rest.
    before = {name: getattr(obj, name) for name in _SELECTORS if hasattr(obj, name)}
    filler, overrules = None, False
    if isinstance(obj, Attached):
        filler, overrules = obj._crosscheck.gap_filler, obj._crosscheck.overrules
    undo = partial(put, before, filler, overrules)
    if of_reference is not None:
        # An object that fills gaps stands in for a stock one, on which any selection would take effect.
        overrules = not of_reference and bool(filler or gaps)
    if gaps == "lasting" or (gaps and not filler):
        filler = GapFiller(filler.selection if filler else before, gaps == "passing")
    put(selection, filler, overrules, obj)
    return undo


@dataclass(frozen=True)
class _Select:
    name: str
    gaps: Gaps
    of_reference: bool

    def __call__(self, obj: PropertyObject) -> Undo:
        selection: dict[str, str | None] = {"method": self.name} if self.name in obj.all_methods else {}
        if getattr(obj, "P_dependent", False):
            selection["method_P"] = route_for(cast(PureProperty, obj), self.name)
        return _change(obj, selection, self.gaps, self.of_reference)


@dataclass(frozen=True)
class _FollowComponents:
    at_pressure: bool
    gaps: Gaps

    def __call__(self, mixing: PropertyObject) -> Undo | None:
        selection: dict[str, object] = {"correct_pressure_pure": True} if self.at_pressure else {}
        if isinstance(mixing, Attached) and mixing._selected():
            rules = (name for name in mixing.ranked_methods if name in mixing.all_methods)
            selection["method"] = next(name for name in rules if name not in IGNORE_COMPONENTS)
        return _change(mixing, selection, self.gaps) if selection else None


def _add_fit(fit: Correlation, obj: PureListing) -> Undo | None:
    attach_object(obj, {}, always=True)
    earlier = obj._crosscheck.fits.get(fit.method)
    obj._add_fit(fit)
    return partial(_add_fit, earlier) if earlier else None


def add_fit(switch: Switch, slot: Slot, fit: Correlation) -> None:
    """It stays on offer after the switch, unless it took the place of a fit of the same name."""
    switch.changes.make(slot.obj, f"fit {fit.method}", partial(_add_fit, fit))


def available(obj: PropertyObject) -> dict[str, str]:
    """Each name that selects a method on ``obj``, and the method that it selects."""
    names = {name: name for name in (*obj.all_methods, *getattr(obj, "all_methods_P", ()))}
    ours = obj._crosscheck.methods.values() if isinstance(obj, Attached) else ()
    return {**{method.family: method.name for method in ours if method.family}, **names}


def select(switch: Switch, slot: Slot, name: str) -> None:
    of_reference = switch.method.upper() in (REFERENCE, REFERENCE_EOS)
    switch.changes.make(slot.obj, SELECTION, _Select(name, switch.gaps, of_reference))
    switch.switched[slot.label] = name


def pass_on(switch: Switch, host: AnyHost, quantity: Property, slots: Iterable[Slot]) -> None:
    """Make the mixture's value follow its switched components, or say why it does not."""
    mixing = host.mixing_object(quantity)
    if mixing is None:
        return
    # Mixture builds its transport objects to ignore pressure. In a liquid blend a component need not be
    # liquid alone, which only the reference methods allow for.
    alone, before = len(mixing.pure_objs()) == 1, mixing.method
    at_pressure = alone or quantity.phase == "gas" or switch.method.upper() == REFERENCE
    follow = _FollowComponents(quantity.is_transport and at_pressure, switch.gaps)
    switch.changes.make(mixing, SELECTION, follow)
    if mixing.method != before:
        switch.notes.append(
            f"{type(mixing).__name__} went from {before} to {mixing.method}, to mix the components."
        )
    elif before in IGNORE_COMPONENTS:
        reason = f"the mixture's method {before} does not read it"
        switch.unread.update(dict.fromkeys((slot.label for slot in slots), reason))
    if quantity.is_transport and not alone and quantity.phase == "gas":
        switch.notes.append(
            f"The mixture's gas {quantity.kind.name} is thermo's {mixing.method} rule on the components. "
            f"Above a few bar, use {quantity.mixture_method}."
        )
