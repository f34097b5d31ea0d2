"""The containers that a switch concerns, whichever object it was made on."""

from collections.abc import Collection, Iterable

import thermo

from ...core.properties import ALL_PROPERTIES
from ..properties.attachment import Attached, detach
from ..protocols import PropertyObject, PureProperty
from .base import LoneObjectHost
from .chemical import ChemicalHost
from .choice import HOSTS, AnyHost, host_of
from .flasher import FlasherHost
from .instances import live_instances
from .mixture import MixtureHost
from .package import PackageHost
from .thermosteam import ThermosteamHost, steam_classes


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
    return _holding(live_instances((*HOSTS, *steam_classes("Chemical"))), objects)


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
    """The other containers of the host's objects: a package's flashers, or the package of one object.

    A package that has the objects only because thermo's copies share them is parted from them first.
    """
    if isinstance(host, ChemicalHost | MixtureHost | ThermosteamHost):
        return []
    objects = [slot.obj for slot in host.slots(ALL_PROPERTIES)]
    others = [other for other in _search(objects) if other.target is not host.target]
    if isinstance(host, PackageHost):
        copies = [
            other for other in others if type(other) is PackageHost and other.package is not host.package
        ]
        if _part(host, copies, others):
            return other_owners(host)
    assert isinstance(host, PackageHost | LoneObjectHost)
    return others


def _part(host: PackageHost[object], copies: list[PackageHost[object]], others: list[AnyHost]) -> bool:
    """Give ``host`` objects of its own for those that another package has in a list of its own."""
    own_lists = _lists(host.package)
    theirs = {
        id(obj)
        for other in copies
        for held in _lists(other.package)
        if not any(held is own for own in own_lists)
        for obj in held
    }
    twins = {id(obj): _twin(obj) for held in own_lists for obj in held if id(obj) in theirs}
    if not twins:
        return False
    flashers = [h for h in (host, *others) if isinstance(h, FlasherHost) and h.package is host.package]
    mixing = [obj for obj in vars(host.package).values() if isinstance(obj, thermo.utils.MixtureProperty)]
    for twin in twins.values():
        for name, source in vars(twin).items():
            if id(source) in twins:
                setattr(twin, name, twins[id(source)])
    for holder in (host.package, *mixing, *(phase for flasher in flashers for phase in flasher.phases)):
        for held in _lists(holder):
            held[:] = [twins.get(id(obj), obj) for obj in held]
    return True


def _lists(holder: object) -> list[list[PureProperty]]:
    values = [
        *vars(holder).values(),
        *(getattr(holder, name, None) for name in getattr(holder, "pure_references", ())),
    ]
    pure = thermo.utils.TDependentProperty
    return [value for value in values if isinstance(value, list) and value and isinstance(value[0], pure)]


def _twin(obj: PureProperty) -> PureProperty:
    twin = object.__new__(type(obj))
    vars(twin).update(vars(obj))
    detach(twin)
    return twin
