"""Parting a container from its copies, with which thermo has it share its property objects."""

from types import MethodType

import thermo
from thermo.property_package import PropertyPackage
from thermo.utils import MixtureProperty, TDependentProperty

from ...core.properties import ALL_PROPERTIES
from ..properties.attachment import Attached, detach
from .choice import AnyHost
from .flasher import FlasherHost

_SHARED = (TDependentProperty, MixtureProperty, PropertyPackage)
_KINDS = (thermo.Chemical, thermo.Mixture, thermo.PropertyCorrelationsPackage)


def _bare_copy(obj: object) -> object:
    twin = object.__new__(type(obj))
    vars(twin).update(vars(obj))
    return twin


class _Twins(dict[int, tuple[object, object]]):
    """By ``id``, an object and the one that takes its place. The first is kept, so that no id is reused."""

    def of(self, value: object) -> object:
        """``value``, with a twin for each property object in it."""
        if id(value) in self:
            return self[id(value)][1]
        if isinstance(value, _SHARED):
            twin = _bare_copy(value)
            self[id(value)] = value, twin
            self.put_into(twin)
            detach(twin)
            if isinstance(twin, Attached):
                twin._crosscheck.owners = None
            return twin
        if isinstance(value, list) and any(isinstance(item, _SHARED) for item in value):
            return self.setdefault(id(value), (value, [self.of(item) for item in value]))[1]
        if isinstance(value, MethodType) and isinstance(value.__self__, _SHARED):
            return MethodType(value.__func__, self.of(value.__self__))
        return {key: self.of(item) for key, item in value.items()} if type(value) is dict else value

    def put_into(self, holder: object) -> None:
        vars(holder).update({name: self.of(value) for name, value in vars(holder).items()})


def _part(container: object, hosts: list[AnyHost]) -> None:
    """Give a container property objects of its own, with the same selection."""
    twins = _Twins()
    if isinstance(container, thermo.Mixture):
        container.Chemicals = [_bare_copy(chemical) for chemical in container.Chemicals]
        vars(container).pop("_properties", None)
    for holder in (container, *getattr(container, "Chemicals", ())):
        twins.put_into(holder)
    flashers = [host for host in hosts if isinstance(host, FlasherHost) and host.package is container]
    for phase in (phase for flasher in flashers for phase in flasher.phases):
        for name in phase.pure_references:
            setattr(phase, name, twins.of(getattr(phase, name, None)))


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
