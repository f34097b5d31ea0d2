"""``use``: select a method wherever an object has it, and report what came of that."""

from collections.abc import Iterable
from functools import partial
from typing import Any, Protocol, runtime_checkable

from ..core.equation import AS_PRINTED, Correlation
from ..core.errors import unknown
from ..core.notices import FallbackWarning, quiet
from ..core.properties import GAS_VISCOSITY, LIQUID_VISCOSITY, REFERENCE_EOS, Property, find_property
from ..mixtures.models import CORRESPONDING_STATES
from ..papers import correlations, ha_1999
from ..reference.identify import identify
from . import flammability
from .hosts.base import Host, Slot, host_of
from .properties.attaching import attach_object, is_mixture_object
from .properties.attachment import Guest
from .properties.pressure import NEGLECT_P, READS_METHOD
from .registration import attach
from .switch_report import Switch as Switch

_IGNORE_COMPONENTS = {
    "EOS",
    "IDEAL",
    "COSTALD_MIXTURE",
    "COSTALD_MIXTURE_FIT",
    "RACKETT",
    "RACKETT_PARAMETERS",
    "LALIBERTE",
}
"""thermo's mixture methods that do not read the components' property objects."""


@runtime_checkable
class HasCorrelation(Protocol):
    @property
    def correlation(self) -> Correlation: ...


def _set(switch: Switch, obj: Any, name: str, value: Any) -> None:
    switch.on_restore(partial(_assign, obj, name, getattr(obj, name)))
    _assign(obj, name, value)


def _assign(obj: Any, name: str, value: Any) -> None:
    # The host is refreshed once for the whole switch, and a half-made switch is no cause for a warning.
    attachment = obj._crosscheck if isinstance(obj, Guest) else None
    callback = attachment.on_switch if attachment else None
    if attachment:
        attachment.on_switch = None
    try:
        with quiet():
            setattr(obj, name, value)
    finally:
        if attachment:
            attachment.on_switch = callback


def _available(obj: Any) -> dict[str, str]:
    """Each name that selects a method on ``obj``, and the method that it selects."""
    names = {name: name for name in (*obj.all_methods, *getattr(obj, "all_methods_P", ()))}
    ours = obj._crosscheck.methods.values() if isinstance(obj, Guest) else ()
    return {**{method.family: method.name for method in ours if method and method.family}, **names}


def _why_not(slot: Slot, method: str) -> str:
    record = correlations(getattr(slot.obj, "CASRN", ""), slot.quantity.name).get(method)
    if record and record.status == "unusable":
        return f"the {method} equation is unusable. {record.evidence}"
    return f"it has no method {method}"


def _select(switch: Switch, slot: Slot, name: str) -> None:
    obj = slot.obj
    if name in obj.all_methods:
        _set(switch, obj, "method", name)
    if name in getattr(obj, "all_methods_P", ()):
        _set(switch, obj, "method_P", name)
    elif getattr(obj, "P_dependent", False) and obj.method_P not in READS_METHOD:
        _set(switch, obj, "method_P", NEGLECT_P)
    switch.switched[slot.label] = name


def _pass_on(switch: Switch, host: Host, quantity: Property, slots: list[Slot]) -> None:
    """Make the mixture's value follow its switched components, or say why it does not."""
    mixing = host.mixing_object(quantity)
    if mixing is None:
        return
    ours = isinstance(mixing, Guest) and mixing._selected()
    if ours:
        rule = next(
            n for n in mixing.ranked_methods if n in mixing.all_methods and n not in _IGNORE_COMPONENTS
        )
        switch.notes.append(
            f"{type(mixing).__name__} went from {mixing.method} to {rule}, to mix the components."
        )
        _set(switch, mixing, "method", rule)
    elif mixing.method in _IGNORE_COMPONENTS:
        reason = f"the mixture's method {mixing.method} does not read it"
        switch.unread.update(dict.fromkeys((slot.label for slot in slots), reason))
    # Mixture builds these two to ignore pressure. In a liquid blend a component need not be liquid alone.
    alone = len(mixing.pure_objs()) == 1
    if quantity is GAS_VISCOSITY or (quantity is LIQUID_VISCOSITY and alone):
        _set(switch, mixing, "correct_pressure_pure", True)
    if quantity is GAS_VISCOSITY and not alone:
        switch.notes.append(
            f"The mixture's gas viscosity is thermo's {mixing.method} rule on the components. "
            f"Above a few bar, use {CORRESPONDING_STATES}."
        )


def _report(switch: Switch, host: Host, slots: list[Slot]) -> None:
    state, zs = host.state(), host.gas_fractions()
    # A mixture model does not read its components' objects, so their ranges do not matter.
    modelled = {slot.quantity for slot in slots if is_mixture_object(slot.obj)}
    for slot in slots:
        if reason := host.unread(slot):
            switch.unread[slot.label] = reason
        matters = is_mixture_object(slot.obj) or slot.quantity not in modelled
        if state and matters and isinstance(slot.obj, Guest):
            with quiet():
                doubt = (
                    slot.obj._doubt(*state, zs) if is_mixture_object(slot.obj) else slot.obj._doubt(*state)
                )
            if doubt and doubt[1] is FallbackWarning:
                switch.notes.append(f"{doubt[0]}.")
            elif doubt:
                switch.out_of_range[slot.label] = doubt[0]
    switch.notes += host.notes({slot.quantity for slot in slots})


def _for_record(switch: Switch, slots: list[Slot], record: Correlation) -> list[Slot]:
    """The objects for a correlation's own fluid and property, with it added if it is the user's fit."""
    own = [
        s for s in slots if s.quantity.name == record.quantity and getattr(s.obj, "CASRN", "") == record.CAS
    ]
    if not own:
        raise ValueError(f"{record.title} does not belong to any property of this object.")
    if record != correlations(record.CAS, record.quantity).get(record.method):
        for slot in own:
            attach_object(slot.obj, {}, always=True)
            if earlier := slot.obj._crosscheck.fits.get(record.method):
                switch.on_restore(partial(slot.obj._add_fit, earlier))
            slot.obj._add_fit(record)
    return own


def _needs_dense_model(switch: Switch, slot: Slot) -> bool:
    """A low-pressure mixing rule would spoil the components' reference viscosities."""
    blend = slot.quantity is GAS_VISCOSITY and len(slot.obj.pure_objs()) > 1
    if not (blend and switch.method.upper() == REFERENCE_EOS):
        return False
    switch.notes.append(
        f"A mixture's viscosity has no reference equation. It takes {CORRESPONDING_STATES}, which is "
        "built on those of its components."
    )
    return True


def _choose(switch: Switch, slots: list[Slot]) -> list[tuple[Slot, str]]:
    """The objects to switch, each with its own name for the method."""
    chosen = []
    for slot in slots:
        available = _available(slot.obj)
        name = available.get(switch.method) or available.get(switch.method.upper())
        if is_mixture_object(slot.obj) and _needs_dense_model(switch, slot):
            name = CORRESPONDING_STATES
        if name:
            chosen.append((slot, name))
        elif not is_mixture_object(slot.obj):
            switch.skipped[slot.label] = _why_not(slot, switch.method)
    # A mixture model replaces the mixing rule, so its components stay as they are.
    whole = {slot.quantity for slot, name in chosen if is_mixture_object(slot.obj)}
    whole = set() if switch.method.upper() == REFERENCE_EOS else whole
    return [
        (slot, name) for slot, name in chosen if is_mixture_object(slot.obj) or slot.quantity not in whole
    ]


def _nothing_to_switch(switch: Switch, slots: list[Slot]) -> ValueError:
    hints = [reason[0].upper() + reason[1:] for reason in switch.skipped.values() if "unusable" in reason]
    if switch.method.upper().endswith(AS_PRINTED):
        hints.append("Printed forms are offered with as_printed=True.")
    choices = {name for slot in slots for name in _available(slot.obj)}
    return unknown("method for this object:", switch.method, choices, " ".join(hints))


def use(
    target: Any,
    method: str | Correlation | HasCorrelation,
    *,
    properties: str | Iterable[str] | None = None,
    component: str | None = None,
    as_printed: bool = False,
) -> Switch:
    """Select ``method`` on every property of ``target`` that has it, so that it takes effect at once.

    ``target`` is a property object, ``Chemical``, ``Mixture``, ``Stream``, ``PropertyCorrelationsPackage``
    or flasher; it need not have been attached. ``method`` is one of ours, one of thermo's, a paper's short
    name such as ``KIM_2004``, or a fit. ``properties`` limits the switch to those named, and ``component``
    to one fluid of a mixture.

    Raises ``ValueError``, and changes nothing, if no property has the method.
    """
    host = host_of(attach(target, as_printed=as_printed))
    slots = host.slots()
    if properties is not None:
        wanted = {
            find_property(name) for name in ([properties] if isinstance(properties, str) else properties)
        }
        slots = [slot for slot in slots if slot.quantity in wanted]
    if component is not None:
        known = {getattr(slot.obj, "CASRN", None) for slot in slots}
        CAS = component if component in known else identify(component)[0]
        if CAS not in known:
            raise ValueError(f"This object has no such property for {component}.")
        slots = [slot for slot in slots if getattr(slot.obj, "CASRN", None) == CAS]
    record = method.correlation if isinstance(method, HasCorrelation) else method
    if not isinstance(record, str | Correlation):
        raise TypeError(f"method must be a name or a fit, not {type(method).__name__}.")
    switch = Switch(record if isinstance(record, str) else record.method)
    if switch.method.upper() == ha_1999.METHOD:
        switch.switched.update(flammability.select_limits(host.target, partial(_set, switch)))
        return switch

    quantities: set[Property] = set()
    switch.on_restore(partial(host.refresh, quantities))
    try:
        if isinstance(record, Correlation):
            slots = _for_record(switch, slots, record)
            host.link()
        chosen = _choose(switch, slots)
        if not chosen:
            raise _nothing_to_switch(switch, slots)
        quantities.update(slot.quantity for slot, _ in chosen)
        for slot, name in chosen:
            _select(switch, slot, name)
            if host.flashes and isinstance(slot.obj, Guest) and not host.unread(slot):
                _set(switch, slot.obj._crosscheck, "stand_in", True)
        for quantity in quantities:
            own = [slot for slot, _ in chosen if slot.quantity is quantity]
            if not any(is_mixture_object(slot.obj) for slot in own):
                _pass_on(switch, host, quantity, own)
        host.refresh(quantities)
        _report(switch, host, [slot for slot, _ in chosen])
    except BaseException:
        switch.restore()
        raise
    return switch
