"""``use``: select a method wherever an object has it, and report what came of that."""

from collections.abc import Iterable
from functools import partial

from ..core.notices import RangeWarning, quiet
from ..core.properties import ALL_PROPERTIES, REFERENCE, REFERENCE_EOS, Property
from ..papers import ha_1999
from ..reference.identifiers.identify import identify
from . import flammability
from .changes import EQUATION_OF_STATE
from .hosts.base import Slot
from .hosts.choice import AnyHost, host_of
from .hosts.flasher import FlasherHost
from .hosts.heap import has_frozen_objects
from .hosts.owners import other_owners
from .method_choice import choose, for_correlation, nothing_to_switch
from .properties.listing import PureListing
from .properties.mixture import MixtureComputing
from .protocols import Gaps
from .registration import attach_hosts
from .request import HasCorrelation, HasPair, PlainMethod, Request, plain_method, read_request
from .request import MethodChoice as MethodChoice
from .selection import pass_on, select
from .switch_report import Switch as Switch


def listed_methods(methods: MethodChoice | Iterable[MethodChoice]) -> list[PlainMethod]:
    """One method or several, with each fit as its record."""
    alone = isinstance(methods, str | HasCorrelation | HasPair) or not isinstance(methods, Iterable)
    return list(map(plain_method, [methods] if alone else methods))  # type: ignore[arg-type]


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
    ``KIM_2004``, or a fit. A flasher also takes ``PR``, ``SRK`` and ``IDEAL``. ``properties`` names what to
    switch, and ``component`` one fluid of a mixture. Without ``properties``, ``REFERENCE`` switches all,
    and a property's method the papers' seven.

    Raises ``ValueError``, and changes nothing, if no property has the method.
    """
    request = read_request(method, properties)
    return _use(
        host_of(target), request._replace(equation=None) if component else request, as_printed, component
    )


def use_part(target: object, method: MethodChoice, part: str) -> Switch:
    """What ``use(target, method)`` does to one property, or to the equation of state, and nothing else."""
    return _use(host_of(target), read_request(method, part), False, of_default=read_request(method, None))


def use_on_new(target: object, method: MethodChoice, gaps: Gaps = None) -> Switch:
    """For an object that we have just built, which nothing else can hold."""
    host = host_of(target)
    attach_hosts([host], False)
    switch = Switch(read_request(method, None).name, gaps=gaps)
    apply(switch, [host], read_request(method, None))
    return switch


def _use(
    host: AnyHost,
    request: Request,
    as_printed: bool,
    component: str | None = None,
    of_default: Request | None = None,
) -> Switch:
    switch = Switch(request.name)
    host.prepare(switch)
    try:
        hosts = attach_hosts([host, *other_owners(host)], as_printed)
        request = request.for_host(isinstance(host, FlasherHost))
        slots = host.slots(request.quantities)
        if of_default:
            slots = [
                slot
                for slot in host.slots(of_default.quantities)
                if slot.quantity in (request.quantities or ())
            ]
        if not request.equation:
            host.warn_of_faults()
        chosen = apply(
            switch, hosts, request, slots if component is None else _of_component(slots, component)
        )
        switch.changes.before_undoing.append(partial(_look_again, hosts))
        _report(switch, hosts, chosen)
    except BaseException:
        switch.restore()
        raise
    return switch


def apply(
    switch: Switch,
    hosts: list[AnyHost],
    request: Request,
    slots: list[Slot] | None = None,
    *,
    lenient: bool = False,
) -> list[Slot]:
    """Switch the first of ``hosts``, and refresh all. If that fails, nothing has changed.

    Unless ``lenient``, it is an error if there is nothing to switch.
    """
    host = hosts[0]
    if switch.method.upper() == ha_1999.METHOD:
        switch.switched.update(flammability.select_limits(host.target, switch.changes.set))
        return []
    slots = host.slots(request.quantities) if slots is None else slots
    quantities: set[Property] = set()
    switch.changes.after_undoing.append(partial(_refresh, hosts, quantities))
    try:
        if request.equation:
            # Under everywhere, an object without the fitted pair still takes the rest of the reference.
            if not (lenient and request.equation.name == REFERENCE):
                request.equation.check_pairs([each.CAS for each in host.components()])
            host.switch_equation(switch, request.equation)
        if request.correlation:
            slots = for_correlation(switch, slots, request.correlation)
            for each in hosts:
                each.link()
        chosen = choose(switch, host, slots)
        if not (chosen or switch.switched or lenient):
            raise nothing_to_switch(switch, slots)
        quantities.update(slot.quantity for slot, _ in chosen)
        for slot, name in chosen:
            select(switch, slot, name)
        for quantity in sorted(quantities, key=ALL_PROPERTIES.index):
            own = [slot for slot, _ in chosen if slot.quantity is quantity]
            if not any(slot.mixes for slot in own):
                pass_on(switch, host, quantity, own)
        _refresh(hosts, quantities)
    except BaseException:
        switch.restore()
        raise
    return [slot for slot, _ in chosen]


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


def _report(switch: Switch, hosts: list[AnyHost], slots: list[Slot]) -> None:
    host = hosts[0]
    if slots and (sharers := [other for other in hosts[1:] if type(other) is type(host)]):
        switch.notes.append(
            f"{len(sharers)} other {type(sharers[0].target).__name__} object(s) have the same property "
            "objects, and get these methods too. Build each on a package of its own to keep them apart."
        )
    if slots and has_frozen_objects() and host.may_share():
        switch.notes.append(
            "gc.freeze() hides objects from us. A copy of this object that was made before that call may be "
            "switched too, since thermo's copies share their property objects."
        )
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
    if not (whole and EQUATION_OF_STATE in switch.switched and host.equation_gives_all):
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
