"""The method that ``REFERENCE`` takes for each property object."""

from ..core.properties import REFERENCE_EOS, Property
from ..mixtures.models import associating
from ..reference.grades.grading import grade
from ..reference.grades.revised_transport import replacement_note
from ..reference.pure import find_fluid
from .hosts.base import Slot
from .properties.listing import PureListing
from .properties.mixture import MixtureComputing
from .properties.reference_methods import REFERENCE_CORRECTED
from .protocols import Fractions
from .selection import available
from .switch_report import Switch


def reference_method(switch: Switch, slot: Slot, zs: Fractions | None) -> str | None:
    """None leaves the object as it is. ``switch`` is told of all that is not CoolProp's own value."""
    obj, quantity = slot.obj, slot.quantity
    if isinstance(obj, MixtureComputing):
        return _for_mixture(switch, slot.label, quantity, obj, zs)
    if not (isinstance(obj, PureListing) and REFERENCE_EOS in obj._crosscheck.methods):
        if quantity.mixture_method in available(obj) and find_fluid(slot.CAS or ""):
            return quantity.mixture_method  # It adds the effect of pressure to thermo's value.
        switch.skipped[slot.label] = f"CoolProp has no {quantity.name} for this fluid, so {obj.method} stays"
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
