"""The fluids and mixtures that a name or a thermo object stands for."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import cast

from ...core.composition import MixtureSpec, is_mixture
from ...core.properties import ALL_PROPERTIES, Property
from ...mixtures.blend import name_of
from ...mixtures.components import Known, by_CAS, complete, fractions_by_CAS
from ...mixtures.thermo_objects import thermo_chemical, thermo_mixture
from ...reference.identifiers.identify import identify
from ...reference.system import common_name
from ..hosts.choice import host_of
from ..properties.attaching import is_mixture_object
from ..protocols import MixtureProperty, PureProperty


@dataclass
class PureSubject:
    name: str
    CAS: str
    objects: dict[Property, PureProperty]

    @property
    def MW(self) -> float:
        known = next(filter(None, (getattr(obj, "MW", None) for obj in self.objects.values())), None)
        return float(known or complete(by_CAS(self.CAS)).MW)


@dataclass
class MixtureSubject:
    CASs: list[str]
    objects: dict[Property, MixtureProperty]
    zs: list[float] | None
    state: tuple[float, float] | None

    @property
    def known(self) -> tuple[Known, ...]:
        return tuple(map(by_CAS, self.CASs))

    @property
    def names(self) -> list[str]:
        return [name_of(complete(known)) for known in self.known]


def _built(text: MixtureSpec) -> object:
    if isinstance(text, str) and not is_mixture(text):
        try:
            return thermo_chemical(identify(text)[0])
        except ValueError as error:
            if len(names := re.split(r"(?<=[A-Za-z]), ?|(?<=\d), ?(?=[A-Za-z])", text)) != 2:
                raise
            example = ",".join(f"{name}=0.5" for name in names)
            raise ValueError(f"{error} For a mixture, give its fractions, as {example}.") from None
    return thermo_mixture(fractions_by_CAS(text))


def subjects(target: object) -> tuple[list[PureSubject], MixtureSubject | None]:
    """The pure fluids in ``target``, and their mixture if it has several or is named as a mixture."""
    by_name = isinstance(target, str | Mapping)
    host = host_of(_built(target) if isinstance(target, str | Mapping) else target)
    host.warn_of_faults()
    by_fluid: dict[str, dict[Property, PureProperty]] = {}
    mixing = {}
    for slot in host.slots(ALL_PROPERTIES):
        if is_mixture_object(slot.obj):
            mixing[slot.quantity] = slot.obj
        else:
            by_fluid.setdefault(slot.CAS or "", {}).setdefault(slot.quantity, cast(PureProperty, slot.obj))
    pure = [
        PureSubject(common_name(CAS, CAS or "the fluid"), CAS, objects) for CAS, objects in by_fluid.items()
    ]
    if not mixing or (len(pure) == 1 and not by_name):
        return pure, None
    CASs = next(iter(mixing.values())).CASs
    if not CASs:
        raise ValueError("The mixture object has no CASs, so its components are unknown.")
    return pure, MixtureSubject(list(CASs), mixing, host.gas_fractions(), None if by_name else host.state())
