"""thermo's copies, even deep ones, share their property objects. A switch of one would reach them all."""

from types import MethodType

import thermo
from thermo.property_package import PropertyPackage
from thermo.utils import MixtureProperty, TDependentProperty

from ..hosts.instances import live_instances
from ..properties.attachment import Attached, detach

_SHARED = (TDependentProperty, MixtureProperty, PropertyPackage)


def _bare_copy(obj: object) -> object:
    twin = object.__new__(type(obj))
    vars(twin).update(vars(obj))
    return twin


def _replace_held(holder: object, twins: dict[int, object]) -> None:
    vars(holder).update({name: _twinned(value, twins) for name, value in vars(holder).items()})


def _twinned(value: object, twins: dict[int, object]) -> object:
    """``value``, with a twin for each property object in it."""
    if isinstance(value, _SHARED):
        if id(value) not in twins:
            twin = twins[id(value)] = _bare_copy(value)
            _replace_held(twin, twins)
            detach(twin)
            if isinstance(twin, Attached):
                twin._crosscheck.owners = None
        return twins[id(value)]
    if isinstance(value, MethodType) and isinstance(value.__self__, _SHARED):
        return MethodType(value.__func__, _twinned(value.__self__, twins))
    if isinstance(value, list) and any(isinstance(item, _SHARED) for item in value):
        return [_twinned(item, twins) for item in value]
    if type(value) is dict:
        return {key: _twinned(item, twins) for key, item in value.items()}
    return value


def part(host: object) -> None:
    """Give a ``Chemical`` or ``Mixture`` property objects of its own, with the same selection."""
    holders = [host]
    if isinstance(host, thermo.Mixture):
        host.Chemicals = [_bare_copy(chemical) for chemical in host.Chemicals]
        holders += host.Chemicals
        vars(host).pop("_properties", None)
    twins: dict[int, object] = {}
    for holder in holders:
        _replace_held(holder, twins)


def _marker(host: object) -> object:
    """A property object that every copy shares."""
    own = vars(host)
    return next(iter(own.get("HeatCapacityGases") or ()), own.get("HeatCapacityGas"))


def part_from_copies(target: object) -> None:
    """The one that was switched first keeps the objects, since its way back refers to them."""
    kind, marker = thermo.Chemical if isinstance(target, thermo.Chemical) else thermo.Mixture, _marker(target)
    sharing = [host for host in live_instances((kind,)) if _marker(host) is marker]
    earlier = [ref() for ref in marker._crosscheck.owners or ()] if isinstance(marker, Attached) else []
    keeper = next((owner for owner in earlier if any(owner is host for host in sharing)), target)
    for host in sharing:
        if host is not keeper:
            part(host)
