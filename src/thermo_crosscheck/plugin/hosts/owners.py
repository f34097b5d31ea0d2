"""The containers that a switch concerns, whichever object it was made on."""

from collections.abc import Collection, Iterable

from ...core.properties import ALL_PROPERTIES, REFERENCE_EOS
from ..properties.attachment import Attached
from ..properties.outer_layer import assignment_listeners
from ..protocols import PropertyObject
from ..whole_state.switching import has_whole_state
from .choice import AnyHost, living_hosts
from .copies import part_from_copies
from .thermosteam import steam_classes


def _holding(
    objects: Collection[PropertyObject], candidates: Iterable[object] | None = None
) -> list[AnyHost]:
    """Without ``candidates``, the heap is searched."""
    return [host for host in living_hosts(candidates) if host.holds(objects)]


def linked_owners(objects: Collection[PropertyObject]) -> list[AnyHost]:
    references = [ref for obj in objects if isinstance(obj, Attached) for ref in obj._crosscheck.owners or ()]
    return _holding(
        objects, {id(owner): owner for ref in references if (owner := ref()) is not None}.values()
    )


def refresh_owners(obj: Attached, ours: bool) -> None:
    """After a plain assignment. Between two of thermo's methods, only a switched chemical needs it."""
    attachment = obj._crosscheck
    hosts = linked_owners([obj])
    if ours and (attachment.owners is None or (not hosts and steam_classes("Chemical"))):
        hosts = _holding([obj])
        attachment.owners = ()
        for host in hosts:
            host.attach(attachment.as_printed)
    whole = [host for host in hosts if has_whole_state(host.target)]
    if whole or attachment.overrules:
        attachment.overrules = REFERENCE_EOS not in obj._selected()[-1:]
    for host in hosts if ours else whole:
        host.refresh({obj._quantity})


assignment_listeners.append(refresh_owners)


def other_owners(host: AnyHost) -> list[AnyHost]:
    """The other containers of the host's objects, such as a package's flashers.

    Those that have the objects only because thermo's copies share them are parted from the host first.
    """
    if not host.may_share():
        return []
    objects = [slot.obj for slot in host.slots(ALL_PROPERTIES)]
    own = set(map(id, [host.target, *host.holders()]))
    found = linked_owners(objects) if host.knows_its_owners() else _holding(objects)
    others = [other for other in found if id(other.target) not in own]
    if part_from_copies(host, others):
        objects = [slot.obj for slot in host.slots(ALL_PROPERTIES)]
        return [other for other in others if other.holds(objects)]
    return others
