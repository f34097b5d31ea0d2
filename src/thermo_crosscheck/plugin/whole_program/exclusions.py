"""The objects and the fluids that ``everywhere`` is told to leave alone."""

from ...core.properties import ALL_PROPERTIES
from ...mixtures.components import fractions_by_CAS
from ..hosts.choice import AnyHost, host_of


class Exclusions:
    def __init__(self, given: object) -> None:
        self._CASs: set[str] = set()
        self._kept: dict[int, object] = {}
        """By ``id``, the excluded containers and their property objects."""
        for each in given if isinstance(given, list | tuple | set | frozenset) else [given]:
            if isinstance(each, str):
                self._CASs.update(fractions_by_CAS(each))
            elif each is not None:
                self.add(each)

    def add(self, target: object) -> AnyHost:
        host = host_of(target)
        held = (
            host.target,
            *getattr(host, "chemicals", ()),
            *(slot.obj for slot in host.slots(ALL_PROPERTIES)),
        )
        self._kept.update({id(obj): obj for obj in held})
        return host

    def why(self, host: AnyHost) -> str:
        """Empty if it is not excluded."""
        if id(host.target) in self._kept:
            return "it is excluded"
        names = [each.name for each in host.components() if each.CAS in self._CASs and each.present]
        return f"{names[0]} is excluded" if names else ""

    def shares_objects(self, host: AnyHost) -> bool:
        return bool(self._kept) and any(id(slot.obj) in self._kept for slot in host.slots(ALL_PROPERTIES))
