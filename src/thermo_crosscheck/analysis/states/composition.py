"""The composition that a name, a mixture or a thermo object stands for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from thermo.flash import Flash

from ...core.composition import check_fractions, is_mixture
from ...core.user_terms import composition_title
from ...mixtures.components import fractions_by_CAS
from ...plugin.inspection.fluids import subjects
from ...reference.system import common_name
from .evaluators import Flasher

Fractions: TypeAlias = Sequence[float] | Mapping[str, float] | str
"""Mole fractions in the order of an object's components, or a composition by name."""


@dataclass
class Target:
    source: object
    """What the user gave."""
    names: dict[str, str]
    """Of all its components, by CAS number."""
    all_fractions: list[float]
    flasher: Flasher | None = None
    blend_name: str = ""

    @property
    def fractions(self) -> dict[str, float]:
        """Of the components that are present."""
        return {CAS: z for CAS, z in zip(self.names, self.all_fractions, strict=True) if z > 0}

    @property
    def title(self) -> str:
        if len(self.fractions) == 1:
            return self.names[next(iter(self.fractions))]
        return self.blend_name or composition_title(
            [self.names[CAS] for CAS in self.fractions], self.fractions.values()
        )


def _name(CAS: str) -> str:
    return common_name(CAS, CAS or "a component with no CAS number")


def _in_order(zs: Fractions, CASs: list[str]) -> list[float]:
    if not isinstance(zs, str | Mapping):
        fractions = [float(z) for z in zs]
        check_fractions(fractions, len(CASs))
        return fractions
    by_CAS = fractions_by_CAS(zs)
    if strangers := [_name(CAS) for CAS in by_CAS if CAS not in CASs]:
        raise ValueError(
            f"{', '.join(strangers)} is not in the mixture, which holds {', '.join(map(_name, CASs))}."
        )
    return [by_CAS.get(CAS, 0.0) for CAS in CASs]


def resolve(target: object, zs: Fractions | None) -> Target:
    own: list[float] | None
    flasher, blend_name = None, ""
    if isinstance(target, str | Mapping):
        by_CAS = fractions_by_CAS(target)
        CASs, own = list(by_CAS), list(by_CAS.values())
        if isinstance(target, str) and is_mixture(target) and zs is None and not set("=:[") & set(target):
            blend_name = target.strip()
    elif isinstance(target, Flash):
        flasher, own = target, getattr(target, "zs", None)
        CASs = list(target.constants.CASs or [""] * target.constants.N)
    else:
        pure, mixture = subjects(target)
        CASs, own = (mixture.CASs, mixture.zs) if mixture else ([subject.CAS for subject in pure], None)
    fractions = _in_order(zs, CASs) if zs is not None else own or [1.0] * (len(CASs) == 1)
    if not fractions:
        raise ValueError(
            f"This object has no composition of its own. Give zs, for {', '.join(map(_name, CASs))}."
        )
    if len(set(CASs)) < len(CASs):
        raise ValueError(
            "The components must have CAS numbers, and no two the same, for CoolProp to know them."
        )
    return Target(target, {CAS: _name(CAS) for CAS in CASs}, fractions, flasher, blend_name)
