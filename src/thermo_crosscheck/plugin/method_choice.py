"""Which property objects a method is selected on, and under which name."""

from ..core.equation import AS_PRINTED, Correlation
from ..core.errors import unknown
from ..core.properties import REFERENCE, REFERENCE_EOS, Property
from ..mixtures.models import associating
from ..papers import correlations
from ..reference.grades.grading import grade
from ..reference.grades.revised_transport import replacement_note
from ..reference.pure import find_fluid
from .hosts.base import Slot
from .hosts.choice import AnyHost
from .properties.listing import PureListing
from .properties.mixture import MixtureComputing
from .properties.reference_methods import REFERENCE_CORRECTED
from .protocols import Fractions
from .selection import add_fit, available
from .switch_report import Switch


def _unusable(slot: Slot, method: str) -> str:
    record = correlations(slot.CAS or "", slot.quantity.name).get(method)
    return (
        f"{method} equation is unusable. {record.evidence}" if record and record.status == "unusable" else ""
    )


def for_correlation(switch: Switch, slots: list[Slot], record: Correlation) -> list[Slot]:
    """The objects for a correlation's own fluid and property, with it added if it is the user's fit."""
    own = [slot for slot in slots if slot.quantity.name == record.quantity and slot.CAS == record.CAS]
    if not own:
        raise ValueError(f"{record.title} does not belong to any property of this object.")
    if record != correlations(record.CAS, record.quantity).get(record.method):
        for slot in own:
            add_fit(switch, slot, record)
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


def choose(switch: Switch, host: AnyHost, slots: list[Slot]) -> list[tuple[Slot, str]]:
    """The objects to switch, each with its own name for the method."""
    method, chosen = switch.method.upper(), []
    for slot in slots:
        if isinstance(slot.obj, PureListing):
            slot.obj._offer_on_demand(method)
        names = available(slot.obj)
        name = names.get(switch.method) or names.get(method)
        if method == REFERENCE and not name:
            name = _reference_method(switch, slot, host.gas_fractions())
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


def nothing_to_switch(switch: Switch, slots: list[Slot]) -> ValueError:
    if switch.method.upper() == REFERENCE:
        reasons = "; ".join(dict.fromkeys(switch.skipped.values())) or "it has no such property"
        return ValueError(f"Nothing on this object can be put on the reference: {reasons}.")
    hints = [f"The {reason}" for slot in slots if (reason := _unusable(slot, switch.method))]
    if switch.method.upper().endswith(AS_PRINTED):
        hints.append("Printed forms are offered with as_printed=True.")
    choices = {REFERENCE, *(name for slot in slots for name in available(slot.obj))}
    return unknown("method for this object:", switch.method, choices, " ".join(hints))


def _reference_method(switch: Switch, slot: Slot, zs: Fractions | None) -> str | None:
    """None leaves the object as it is. ``switch`` is told of all that is not CoolProp's own value."""
    obj, quantity = slot.obj, slot.quantity
    if isinstance(obj, MixtureComputing):
        return _for_mixture(switch, slot.label, quantity, obj, zs)
    if not (isinstance(obj, PureListing) and REFERENCE_EOS in obj._crosscheck.methods):
        if quantity.mixture_method in available(obj) and find_fluid(slot.CAS or ""):
            return quantity.mixture_method  # It adds the effect of pressure to thermo's value.
        lack = f"CoolProp has no {quantity.name} for this fluid" if slot.CAS else "its object has no CASRN"
        switch.skipped[slot.label] = f"{lack}, so {obj.method} stays"
        return None
    graded = grade(obj.CASRN, quantity)
    if graded is None or not graded.contradicted:
        return REFERENCE_EOS
    obj._offer_on_demand(REFERENCE_CORRECTED)
    switch.notes.append(replacement_note(graded))
    return REFERENCE_CORRECTED


def _for_mixture(
    switch: Switch, label: str, quantity: Property, mixing: MixtureComputing, zs: Fractions | None
) -> str | None:
    components = mixing.pure_objs()
    if len(components) == 1 and (quantity.is_transport or quantity.phase == "liquid"):
        return None  # Its one component has the reference itself.
    stays = f"so thermo's {mixing.method} rule stays"
    if quantity.mixture_method not in mixing._crosscheck.methods:
        switch.skipped[label] = f"CoolProp lacks a component, {stays}"
    elif (
        quantity.is_transport
        and quantity.phase == "liquid"
        and (names := associating([c.CASRN for c in components], zs))
    ):
        reason = (
            f"{quantity.mixture_method} does not hold for associating liquids ({', '.join(names)}), {stays}"
        )
        switch.skipped[label] = reason
        switch.notes.append(f"{reason} for the {quantity.name}.")
    else:
        return quantity.mixture_method
    return None
