"""The components that a list of names, a composition or a thermo object stands for."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from thermo.flash import Flash

from ...core.composition import is_mixture
from ...plugin.inspection.fluids import subjects
from ...reference.identifiers.identify import identify
from ...reference.identifiers.typed_names import typed_names
from ...reference.system import common_name
from ..states.composition import Fractions, resolve
from ..states.evaluators import Flasher

_OPEN_LOCANT = re.compile(r"(?:^|,|[a-z)]-)[\dN]$")
"""The end of a piece such as the ``1`` of ``1,3-butadiene``."""


@dataclass(frozen=True)
class Components:
    CASs: tuple[str, ...]
    names: tuple[str, ...]
    zs: tuple[float, ...] | None = None
    """The mole fractions, if the target has a composition of its own."""
    flasher: Flasher | None = None
    composition: str = ""
    """The blend's name, or its fractions in words."""

    @property
    def title(self) -> str:
        return " + ".join(self.names)

    def present(self) -> "Components":
        """Without the components whose fraction is zero. A flasher needs all of its own."""
        if not self.zs or self.flasher:
            return self
        rows = [row for row in zip(self.CASs, self.names, self.zs, strict=True) if row[2] > 0]
        CASs, names, zs = zip(*rows, strict=True)
        return replace(self, CASs=CASs, names=names, zs=zs)


def split_names(text: str) -> list[str]:
    """Names with commas between them. The commas within a chemical name stay.

    >>> [split_names(text) for text in ("CO2, N2", "R32,1,1,1,2-tetrafluoroethane", "124-38-9,7727-37-9")]
    [['CO2', 'N2'], ['R32', '1,1,1,2-tetrafluoroethane'], ['124-38-9', '7727-37-9']]
    """
    names = [""]
    for part in map(str.strip, re.split(r"[,;]|\+(?!\))", text)):
        names.append(f"{names.pop()},{part}" if _OPEN_LOCANT.search(names[-1]) else part)
    return list(filter(None, names))


def names_typed(target: object) -> dict[str, str]:
    """What the user called each component, by our own name for it."""
    return typed_names(split_names(target) if isinstance(target, str) and not is_mixture(target) else target)


def _named(names: Sequence[object]) -> Components:
    if not names or not all(isinstance(name, str) for name in names):
        raise ValueError(f"Give the names of the components, as ['CO2', 'N2'], not {list(names)}.")
    found = [identify(name) for name in names]
    if twice := {name for CAS, name in found if [other for other, _ in found].count(CAS) > 1}:
        raise ValueError(f"{', '.join(sorted(twice))} is given twice. Name each component once.")
    CASs, common_names = zip(*found, strict=True)
    return (
        Components(CASs, common_names)
        if found[1:]
        else Components(CASs, common_names, (1.0,), None, found[0][1])
    )


def _without_composition(target: object) -> Components | None:
    if isinstance(target, str):
        return None if is_mixture(target) else _named(split_names(target))
    if isinstance(target, list | tuple):
        return _without_composition(target[0]) if len(target) == 1 else _named(target)
    if isinstance(target, Mapping):
        return None
    if isinstance(target, Flash):
        CASs, has_own = target.constants.CASs or [""] * target.constants.N, getattr(target, "zs", None)
    else:
        mixture = subjects(target)[1]
        CASs, has_own = (mixture.CASs, mixture.zs) if mixture else ([], True)
    if has_own or len(CASs) == 1:
        return None
    names = tuple(common_name(CAS, CAS or f"component {place}") for place, CAS in enumerate(CASs, 1))
    return Components(tuple(CASs), names, flasher=target if isinstance(target, Flash) else None)


def components_of(target: object, zs: Fractions | None = None) -> Components:
    """``zs`` replaces the target's own composition."""
    if bare := _without_composition(target):
        if zs is None:
            return bare
        target = bare.flasher or dict.fromkeys(bare.CASs, 1 / len(bare.CASs))
    found = resolve(target[0] if isinstance(target, list | tuple) else target, zs)
    return Components(
        tuple(found.names),
        tuple(found.names.values()),
        tuple(found.all_fractions),
        found.flasher,
        found.title,
    )
