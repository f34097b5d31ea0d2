"""Parting a container from its copies, with which thermo has it share its property objects."""

import thermo

from ...core.properties import ALL_PROPERTIES
from ..properties.attachment import Attached
from ..properties.copies import Twins
from .choice import AnyHost
from .flasher import FlasherHost

_KINDS = (thermo.Chemical, thermo.Mixture, thermo.PropertyCorrelationsPackage)


def _part(container: object, hosts: list[AnyHost]) -> None:
    """Give a container property objects of its own, with the same selection."""
    twins = Twins()
    twins.put_into(container)
    for host in hosts:
        if isinstance(host, FlasherHost) and host.package is container:
            for phase in host.phases:
                twins.put_into_phase(phase)


def part_from_copies(host: AnyHost, others: list[AnyHost]) -> bool:
    """True if there were any. The first to be attached keeps the objects, for a switch may refer to them."""
    own = host.package if isinstance(host, FlasherHost) else host.target
    kind = next((kind for kind in _KINDS if isinstance(own, kind)), None)
    copies = [other.target for other in others if kind and isinstance(other.target, kind)]
    # A mixture's component shares its objects with the mixture by right.
    if not copies or (kind is thermo.Chemical and len(copies) < len(others)):
        return False
    attached = [slot.obj for slot in host.slots(ALL_PROPERTIES) if isinstance(slot.obj, Attached)]
    owners = [ref() for obj in attached if "CASRN" in vars(obj) for ref in obj._crosscheck.owners or ()]
    owners = [getattr(owner, "correlations", owner) for owner in owners]
    first = next((owner for owner in owners if any(owner is each for each in (own, *copies))), None)
    for container in copies if first is own else [own]:
        _part(container, [host, *others])
    return True
