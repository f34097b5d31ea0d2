"""Parting a container from its copies. thermo's ``copy``, ``deepcopy`` and ``subset`` share pure objects."""

from types import MethodType

from thermo.utils import MixtureProperty, TDependentProperty

from ..properties.attachment import detach
from .chemical import ChemicalHost
from .choice import AnyHost
from .flasher import FlasherHost
from .package import PackageHost


def _lists(holder: object) -> list[list[object]]:
    in_slots = (getattr(holder, name, None) for name in getattr(holder, "pure_references", ()))
    lists = [value for value in (*vars(holder).values(), *in_slots) if isinstance(value, list)]
    return [held for held in lists if held and isinstance(held[0], TDependentProperty)]


def _held_by_copies(host: AnyHost, others: list[AnyHost]) -> list[object]:
    if isinstance(host, ChemicalHost):
        # One that is a component of something shares its objects by right.
        alone = all(isinstance(other, ChemicalHost) for other in others)
        return [value for other in others if alone for value in vars(other.target).values()]
    if not isinstance(host, PackageHost):
        return []
    own = set(map(id, _lists(host.package)))
    packages = [other.package for other in others if isinstance(other, PackageHost)]
    copies = [package for package in packages if type(package).__name__ == type(host.package).__name__]
    return [obj for copy in copies for held in _lists(copy) if id(held) not in own for obj in held]


def _twin(obj: object) -> object:
    twin = object.__new__(type(obj))
    vars(twin).update(vars(obj))
    detach(twin)
    return twin


def _rewire(holder: object, twins: dict[int, object]) -> None:
    own = vars(holder)
    for name, value in own.items():
        if isinstance(value, MethodType) and id(value.__self__) in twins:
            own[name] = MethodType(value.__func__, twins[id(value.__self__)])
        elif id(value) in twins:
            own[name] = twins[id(value)]
    for held in _lists(holder):
        held[:] = [twins.get(id(obj), obj) for obj in held]


def part_from_copies(host: AnyHost, others: list[AnyHost]) -> bool:
    """Give ``host`` objects of its own in place of those that a copy has too. True if there were any."""
    theirs = set(map(id, _held_by_copies(host, others)))
    holders = list(host.holders())
    values = [value for holder in holders for value in vars(holder).values()]
    own = [*values, *(obj for holder in holders for held in _lists(holder) for obj in held)]
    twins = {id(obj): _twin(obj) for obj in own if id(obj) in theirs and isinstance(obj, TDependentProperty)}
    if not twins:
        return False
    holders += [value for value in values if isinstance(value, MixtureProperty)]
    for flasher in (host, *others):
        if isinstance(flasher, FlasherHost) and flasher.package is holders[0]:
            holders += flasher.phases
    for holder in (*holders, *twins.values()):
        _rewire(holder, twins)
    return True
