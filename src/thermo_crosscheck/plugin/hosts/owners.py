"""The containers that a switch concerns, whichever object it was made on."""

from collections.abc import Collection, Iterable

from ...core.properties import ALL_PROPERTIES
from ..properties.attachment import Attached
from ..protocols import PropertyObject
from .choice import HOSTS, AnyHost, host_of
from .copies import part_from_copies
from .instances import live_instances
from .thermosteam import steam_classes


def _holding(candidates: Iterable[object], objects: Collection[PropertyObject]) -> list[AnyHost]:
    hosts = []
    for candidate in candidates:
        try:
            if (host := host_of(candidate)).holds(objects):
                hosts.append(host)
        except AttributeError:  # It is still being built, or that has failed.
            continue
    return hosts


def _search(objects: Collection[PropertyObject]) -> list[AnyHost]:
    return _holding([*live_instances(tuple(HOSTS)), *live_instances(steam_classes("Chemical"))], objects)


def linked_owners(objects: Collection[PropertyObject]) -> list[AnyHost]:
    references = [ref for obj in objects if isinstance(obj, Attached) for ref in obj._crosscheck.owners or ()]
    return _holding(
        {id(owner): owner for ref in references if (owner := ref()) is not None}.values(), objects
    )


def refresh_owners(obj: Attached) -> None:
    """After a plain assignment."""
    attachment = obj._crosscheck
    hosts = linked_owners([obj])
    if attachment.owners is None or (not hosts and steam_classes("Chemical")):
        hosts = _search([obj])
        attachment.owners = ()
        for host in hosts:
            host.attach(attachment.as_printed)
    for host in hosts:
        host.refresh({obj._quantity})


def other_owners(host: AnyHost) -> list[AnyHost]:
    """The other containers of the host's objects, such as a package's flashers.

    Those that have the objects only because thermo's copies share them are parted from the host first.
    """
    if not host.may_share():
        return []
    objects = [slot.obj for slot in host.slots(ALL_PROPERTIES)]
    own = set(map(id, [host.target, *host.holders()]))
    others = [other for other in _search(objects) if id(other.target) not in own]
    if part_from_copies(host, others):
        objects = [slot.obj for slot in host.slots(ALL_PROPERTIES)]
        return [other for other in others if other.holds(objects)]
    return others
