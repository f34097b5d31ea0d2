"""``use``: select a method wherever an object has it, and report what came of that."""

from collections.abc import Iterable
from functools import partial
from typing import Protocol, TypeAlias, cast, runtime_checkable

from ..core.equation import AS_PRINTED, Correlation
from ..core.errors import unknown
from ..core.notices import RangeWarning, quiet
from ..core.properties import (
    ALL_PROPERTIES,
    COMPARABLE,
    REFERENCE,
    REFERENCE_EOS,
    Property,
    find_properties,
    find_property,
)
from ..papers import correlations, ha_1999
from ..reference.identifiers.identify import identify
from . import flammability
from .hosts.base import Slot
from .hosts.choice import AnyHost
from .hosts.owners import other_owners
from .properties.attaching import attach_object
from .properties.listing import PureListing
from .properties.mixture import MixtureComputing
from .reference_choice import reference_method
from .registration import attached_hosts
from .selection import available, pass_on, select, set_attribute
from .switch_report import EQUATION_OF_STATE
from .switch_report import Switch as Switch

Choice = tuple[Slot, str]


@runtime_checkable
class HasCorrelation(Protocol):
    @property
    def correlation(self) -> Correlation: ...


MethodChoice: TypeAlias = str | Correlation | HasCorrelation


def listed_methods(methods: MethodChoice | Iterable[MethodChoice]) -> list[str | Correlation]:
    """One method or several, with each fit as its correlation."""
    listed = [methods] if isinstance(methods, str | Correlation | HasCorrelation) else methods
    return [method.correlation if isinstance(method, HasCorrelation) else method for method in listed]


def _unusable(slot: Slot, method: str) -> str:
    record = correlations(slot.CAS or "", slot.quantity.name).get(method)
    return (
        f"{method} equation is unusable. {record.evidence}" if record and record.status == "unusable" else ""
    )


def _report(switch: Switch, host: AnyHost, slots: list[Slot]) -> None:
    state, zs = host.state(), host.gas_fractions()
    # A mixture model does not read its components' objects, so their ranges do not matter.
    modelled = {slot.quantity for slot in slots if slot.mixes}
    whole = switch.method.upper() == REFERENCE
    for slot in slots if state else ():
        # The whole switch knows the phase, and the other phase's properties are no part of the state.
        if EQUATION_OF_STATE in switch.switched and not host.fractions_in(slot.quantity.medium):
            continue
        assert state
        with quiet():
            if isinstance(slot.obj, MixtureComputing):
                doubt = slot.obj._doubt(*state, host.fractions_in(slot.quantity.phase) or zs or ())
            elif isinstance(slot.obj, PureListing) and slot.quantity not in modelled:
                doubt = None if whole and len(zs or ()) > 1 else slot.obj._doubt(*state)
            else:
                continue
        if doubt and issubclass(doubt[1], RangeWarning):
            switch.out_of_range[slot.label] = doubt[0]
        elif doubt and (note := f"{doubt[0].rstrip('.')}.") not in switch.notes:
            switch.notes.append(note)
    # Under the whole switch, what is unread has given way to the reference equation, which is no loss.
    if not (whole and EQUATION_OF_STATE in switch.switched):
        unread = host.unread(slots)
        # A mixture's object and its components' are two routes for one property, and one of them will do.
        routes = {(slot.quantity, slot.mixes) for slot in slots if slot.label not in unread}
        lost = [
            slot for slot in slots if slot.label in unread and (slot.quantity, not slot.mixes) not in routes
        ]
        switch.unread.update({slot.label: unread[slot.label] for slot in lost})
    if switch.method.upper() == REFERENCE_EOS and (behind := host.left_behind()):
        switch.notes.append(f'Under {REFERENCE_EOS}, {behind}. use(obj, "{REFERENCE}") switches those too.')
    switch.notes += host.notes({slot.quantity for slot in slots})


def _for_record(switch: Switch, slots: list[Slot], record: Correlation) -> list[Slot]:
    """The objects for a correlation's own fluid and property, with it added if it is the user's fit."""
    own = [slot for slot in slots if slot.quantity.name == record.quantity and slot.CAS == record.CAS]
    if not own:
        raise ValueError(f"{record.title} does not belong to any property of this object.")
    if record != correlations(record.CAS, record.quantity).get(record.method):
        for slot in own:
            attach_object(slot.obj, {}, always=True)
            obj = cast(PureListing, slot.obj)
            if earlier := obj._crosscheck.fits.get(record.method):
                switch.on_restore(partial(obj._add_fit, earlier))
            obj._add_fit(record)
    return own


def _needs_dense_model(switch: Switch, slot: Slot) -> bool:
    """A low-pressure mixing rule would spoil the components' reference values."""
    quantity, obj = slot.quantity, slot.obj
    blend = isinstance(obj, MixtureComputing) and len(obj.pure_objs()) > 1
    if not (blend and quantity.is_transport and quantity.phase == "gas"):
        return False
    switch.notes.append(
        f"A mixture's {quantity.kind.name} has no reference equation. It takes {quantity.mixture_method}, "
        "which is built on those of its components."
    )
    return True


def _choose(switch: Switch, host: AnyHost, slots: list[Slot]) -> list[Choice]:
    """The objects to switch, each with its own name for the method."""
    method, chosen = switch.method.upper(), []
    for slot in slots:
        if isinstance(slot.obj, PureListing):
            slot.obj._offer_on_demand(method)
        names = available(slot.obj)
        name = names.get(switch.method) or names.get(method)
        if method == REFERENCE and not name:
            name = reference_method(switch, slot, host.gas_fractions())
        elif method == REFERENCE_EOS and _needs_dense_model(switch, slot):
            name = slot.quantity.mixture_method
        elif not (name or slot.mixes):
            unusable = _unusable(slot, switch.method)
            switch.skipped[slot.label] = (
                f"the {unusable}" if unusable else f"it has no method {switch.method}"
            )
        if name:
            chosen.append((slot, name))
    if method in (REFERENCE, REFERENCE_EOS):
        return chosen
    # A mixture model replaces the mixing rule, so its components stay as they are.
    whole = {slot.quantity for slot, _ in chosen if slot.mixes}
    return [(slot, name) for slot, name in chosen if slot.mixes or slot.quantity not in whole]


def _nothing_to_switch(switch: Switch, slots: list[Slot]) -> ValueError:
    if switch.method.upper() == REFERENCE:
        reasons = "; ".join(dict.fromkeys(switch.skipped.values())) or "it has no such property"
        return ValueError(f"Nothing on this object can be put on the reference: {reasons}.")
    hints = [f"The {reason}" for slot in slots if (reason := _unusable(slot, switch.method))]
    if switch.method.upper().endswith(AS_PRINTED):
        hints.append("Printed forms are offered with as_printed=True.")
    choices = {REFERENCE, *(name for slot in slots for name in available(slot.obj))}
    return unknown("method for this object:", switch.method, choices, " ".join(hints))


def _wanted(
    properties: str | Iterable[str] | None, record: str | Correlation
) -> tuple[tuple[Property, ...] | None, bool]:
    """The properties to switch (None for the papers' seven), and whether the equation of state is to be."""
    whole = isinstance(record, str) and record.upper() == REFERENCE
    if properties is None:
        if isinstance(record, Correlation):
            return (find_property(record.quantity, COMPARABLE),), False
        return ALL_PROPERTIES if whole else None, whole
    names = [properties] if isinstance(properties, str) else list(properties)
    spelled = [str(name).strip().lower().replace("_", "-").replace(" ", "-") for name in names]
    if EQUATION_OF_STATE in spelled and not whole:
        raise ValueError(f"Only {REFERENCE} switches the {EQUATION_OF_STATE}.")
    others = [name for name, key in zip(names, spelled, strict=True) if key != EQUATION_OF_STATE]
    return find_properties(others), whole and not {EQUATION_OF_STATE, "all"}.isdisjoint(spelled)


def _of_component(slots: list[Slot], component: str) -> list[Slot]:
    known = {slot.CAS for slot in slots}
    CAS = component if component in known else identify(component)[0]
    if CAS not in known:
        raise ValueError(f"This object has no such property for {component}.")
    return [slot for slot in slots if slot.CAS == CAS]


def _look_again(hosts: list[AnyHost]) -> None:
    """While a switch holds, the user may copy its target, or build a flasher on it."""
    hosts[1:] = other_owners(hosts[0])


def _refresh(hosts: list[AnyHost], quantities: set[Property]) -> None:
    for host in hosts if quantities else ():
        host.refresh(quantities)


def use(
    target: object,
    method: MethodChoice,
    *,
    properties: str | Iterable[str] | None = None,
    component: str | None = None,
    as_printed: bool = False,
) -> Switch:
    """Select ``method`` on every property of ``target`` that has it, so that it takes effect at once.

    ``target`` is a property object, ``Chemical``, ``Mixture``, ``Stream``, ``PropertyCorrelationsPackage``
    or flasher, or thermosteam's ``Chemical`` or ``Chemicals``; it need not have been attached. ``method`` is
    ``REFERENCE`` for the whole state, one of ours, one of thermo's, a paper's short name such as
    ``KIM_2004``, or a fit. ``properties`` names what to switch, and ``component`` one fluid of a mixture.
    Without ``properties``, ``REFERENCE`` switches all, and any other method the papers' seven.

    Raises ``ValueError``, and changes nothing, if no property has the method.
    """
    record = _record(method)
    wanted, equation = _wanted(properties, record)
    hosts = attached_hosts(target, as_printed)
    slots = hosts[0].slots(wanted)
    if component is not None:
        slots, equation = _of_component(slots, component), False
    return _switch(hosts, record, slots, equation)


def use_part(target: object, method: MethodChoice, part: str) -> Switch:
    """What ``use(target, method)`` does to one property, or to the equation of state, and nothing else."""
    record = _record(method)
    quantities, equation = _wanted(part, record)
    hosts = attached_hosts(target, False)
    slots = hosts[0].slots(_wanted(None, record)[0])
    return _switch(hosts, record, [slot for slot in slots if slot.quantity in (quantities or ())], equation)


def _record(method: object) -> str | Correlation:
    record = method.correlation if isinstance(method, HasCorrelation) else method
    if not isinstance(record, str | Correlation):
        raise TypeError(f"method must be a name or a fit, not {type(method).__name__}.")
    return record


def _switch(hosts: list[AnyHost], record: str | Correlation, slots: list[Slot], equation: bool) -> Switch:
    host = hosts[0]
    if not equation:
        host.warn_of_faults()
    switch = Switch(record if isinstance(record, str) else record.method)
    if switch.method.upper() == ha_1999.METHOD:
        switch.switched.update(flammability.select_limits(host.target, partial(set_attribute, switch)))
        return switch

    quantities: set[Property] = set()
    refresh = partial(_refresh, hosts, quantities)
    switch.on_restore(refresh)
    try:
        if equation:
            switch.absorb(host.switch_equation())
        if isinstance(record, Correlation):
            slots = _for_record(switch, slots, record)
            for each in hosts:
                each.link()
        chosen = _choose(switch, host, slots)
        if not (chosen or switch.switched):
            raise _nothing_to_switch(switch, slots)
        quantities.update(slot.quantity for slot, _ in chosen)
        for slot, name in chosen:
            select(switch, slot, name)
        for quantity in sorted(quantities, key=ALL_PROPERTIES.index):
            own = [slot for slot, _ in chosen if slot.quantity is quantity]
            if not any(slot.mixes for slot in own):
                pass_on(switch, host, quantity, own)
        refresh()
        switch.on_restore(partial(_look_again, hosts))
        if sharers := [other for other in hosts[1:] if type(other) is type(host) and quantities]:
            switch.notes.append(
                f"{len(sharers)} other {type(sharers[0].target).__name__} object(s) have the same property "
                "objects, and get these methods too. Build each on a package of its own to keep them apart."
            )
        _report(switch, host, [slot for slot, _ in chosen])
    except BaseException:
        switch.restore()
        raise
    return switch
