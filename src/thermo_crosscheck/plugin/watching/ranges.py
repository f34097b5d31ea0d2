"""Which methods were out of range at the states that a function visited."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple, cast

from chemicals.identifiers import search_chemical

from ...core.notices import Notice, RangeWarning, quiet
from ...core.properties import ALL_PROPERTIES, REFERENCE
from ..hosts.base import LoneObjectHost, Slot
from ..hosts.choice import AnyHost
from ..hosts.flasher import FlasherHost
from ..properties.attachment import Attached
from ..properties.listing import PureListing
from ..protocols import PureProperty
from ..switch_report import EQUATION_OF_STATE, Switch
from .visits import AllVisits, Question, Visits, first_state


class Excursion(NamedTuple):
    property: str
    method: str
    reason: str


def _liquid_ends(host: AnyHost, slot: Slot) -> float:
    """The temperature above which thermo drops what it asks of a liquid's property in finding a state."""
    if slot.quantity.state != "saturation":
        return math.inf
    critical = [getattr(each.obj, "Tc", None) for each in host.slots([slot.quantity]) if not each.mixes]
    return max((Tc or math.inf for Tc in critical), default=math.inf)


def _counting(host: AnyHost, slot: Slot, visits: Visits) -> list[Question]:
    """The questions on which an answer can rest."""
    visited, highest = {point.T for point in visits.points}, _liquid_ends(host, slot)
    questions = visits.questions.get(id(slot.obj), ())
    real = (q for q in questions if q.T in visited and not (q.in_passing and q.T > highest))
    return sorted(real, key=lambda q: (q.T, q.P or 0.0))


def _beyond_limits(slot: Slot, questions: Iterable[Question]) -> list[Excursion]:
    """thermo's own methods extrapolate in silence."""
    obj = cast(PureProperty, slot.obj)
    method = obj._method or ""
    if method not in obj.T_limits or (isinstance(obj, Attached) and method in obj._crosscheck.methods):
        return []
    low, high = obj.T_limits[method]
    asked = [question.T for question in questions if question.by_temperature]
    T = max(asked, key=lambda T: max(low - T, T - high), default=low)
    reason = f"T = {T:g} K is outside its range, {low:g}-{high:g} K"
    return [] if low <= T <= high else [Excursion(slot.label, method, reason)]


def _first_doubt(obj: PureListing, questions: Sequence[Question]) -> str | None:
    states = [(q.T, q.P) for q in questions] + [(q.start, None) for q in questions if q.start]
    with quiet():
        doubts = (obj._doubt(T, P) for T, P in states)
        return next((doubt[0] for doubt in doubts if doubt and issubclass(doubt[1], RangeWarning)), None)


def _equations_sources(hosts: Sequence[AnyHost]) -> set[int]:
    """What the reference equation of state warns through."""
    phases = [phase for host in hosts if isinstance(host, FlasherHost) for phase in host.phases]
    holders = [*phases, *(host.target for host in hosts)]
    return {
        id(getattr(each, name)) for each in holders for name in ("_once", "_warned") if hasattr(each, name)
    }


def at_first_state(host: AnyHost, switch: Switch, visits: Visits) -> list[Excursion]:
    """A switch computes the phase, H and S in silence, and the function reads them as plain attributes."""
    first = first_state(host)
    if not first or (visits.points and first[0] not in visits.points):
        return []
    slots = host.slots([each for each in ALL_PROPERTIES if each.decides_state and not each.is_density])
    stored = {EQUATION_OF_STATE, *(slot.label for slot in slots if first[0].T <= _liquid_ends(host, slot))}
    return [
        Excursion(
            label, REFERENCE if label == EQUATION_OF_STATE else switch.switched[label], reason.rstrip(".")
        )
        for label, reason in switch.out_of_range.items()
        if label in stored
    ]


def excursions(hosts: Sequence[AnyHost], visits: Visits, notices: Iterable[Notice]) -> list[Excursion]:
    """Call it while the methods are still selected. A warning about a solver's trial step is left out."""
    slots = {id(slot.obj): slot for host in hosts for slot in host.slots(ALL_PROPERTIES)}
    real = {
        id(slot.obj): _counting(host, slot, visits) for host in hosts for slot in host.slots(ALL_PROPERTIES)
    }
    by_source = {id(s.obj._crosscheck.once): s for s in slots.values() if isinstance(s.obj, Attached)}
    equations, found = _equations_sources(hosts), []
    for notice in notices:
        if not issubclass(notice.category, RangeWarning):
            continue
        source, text = id(notice.source), notice.message.rstrip(".")
        if (slot := by_source.get(source)) is None:
            subject = (EQUATION_OF_STATE, REFERENCE) if source in equations else ("", notice.method)
            found.append(Excursion(*subject, text.removeprefix(f"{subject[1]}: ")))
            continue
        key = id(slot.obj)
        text = text.removeprefix(f"{notice.method} on {cast(Attached, slot.obj)._subject()}: ")
        reason = _first_doubt(slot.obj, real[key]) if isinstance(slot.obj, PureListing) else None
        if reason or slot.mixes or len(real[key]) == len(visits.questions.get(key, ())):
            found.append(Excursion(slot.label, notice.method, reason or text))
    for key, slot in slots.items():
        if not slot.mixes:
            found += _beyond_limits(slot, real[key])
    return list(dict.fromkeys(found))


def _fluid_name(CAS: str | int) -> str:
    with suppress(ValueError):
        if isinstance(CAS, str):
            return str(search_chemical(CAS).common_name)
    return CAS if isinstance(CAS, str) else "a fluid of your own"


def pooled_excursions(visits: AllVisits, notices: Iterable[Notice]) -> list[Excursion]:
    """The same for a run without a target."""
    found, judged = [], set()
    for alike, obj in visits.pool.items():
        if cast(PureProperty, obj)._method != alike.method:  # The program has selected another since.
            continue
        slot = Slot(alike.quantity.name, alike.quantity, obj)
        real = _counting(LoneObjectHost(obj), slot, visits)
        own = _beyond_limits(slot, real)
        if isinstance(obj, PureListing):
            judged.update(selected := obj._selected())
            if selected and (reason := _first_doubt(obj, real)):
                own.append(Excursion(slot.label, selected[0], reason))
        found += [each._replace(property=f"{slot.label} of {_fluid_name(alike.fluid)}") for each in own]
    # Each object of a loop warns for itself.
    first: dict[str, Notice] = {}
    for notice in notices:
        if issubclass(notice.category, RangeWarning) and notice.method not in judged:
            first.setdefault(notice.method, notice)
    for method, notice in first.items():
        subject = EQUATION_OF_STATE if method == REFERENCE else ""
        found.append(Excursion(subject, method, notice.message.rstrip(".").removeprefix(f"{method}: ")))
    return found
