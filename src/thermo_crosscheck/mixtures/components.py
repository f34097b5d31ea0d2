"""The constants of a mixture's components."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from ..core.composition import MixtureSpec, parse_composition
from ..core.errors import NoSuchStateError
from ..core.names.blends import blend_name
from ..core.notices import RescaledWarning, warn
from ..core.properties import GAS_CONSTANT
from ..reference.identifiers.blends import blend_fractions
from ..reference.identifiers.identify import identify
from ..reference.identifiers.stand_ins import chemicals_name, molar_mass, reference_constants

_ROOM_TEMPERATURE = 298.15

Known: TypeAlias = tuple[str, float | None, float | None, float | None, float | None, float | None]
"""What a thermo object knows of a component: CAS, MW, Tc, Pc, Zc and Tb. ``chemicals`` has the rest."""


class Component(NamedTuple):
    CAS: str
    MW: float
    Tc: float
    Pc: float
    Vc: float
    omega: float
    Tb: float | None


def by_CAS(CAS: str) -> Known:
    return (CAS, None, None, None, None, None)


@lru_cache(maxsize=1024)
def complete(known: Known) -> Component:
    import chemicals

    CAS, MW, Tc, Pc, Zc, Tb = known

    def tabulated(lookup: Callable[[str], float | None]) -> float | None:
        try:
            return lookup(CAS) if CAS else None
        except ValueError:
            return None

    stated = bool(Tc and Pc)
    MW, Tc, Pc = MW or tabulated(chemicals.MW), Tc or tabulated(chemicals.Tc), Pc or tabulated(chemicals.Pc)
    # For a fluid that it does not list, chemicals has at best an estimate from the structure.
    trusted = MW and Tc and Pc and (stated or chemicals_name(CAS))
    if not trusted and (constants := reference_constants(CAS)):
        return Component(CAS, *constants)
    if not (MW and Tc and Pc):
        raise NoSuchStateError(f"the molar mass or critical point of component {CAS!r} is unknown")
    omega = tabulated(chemicals.omega) or 0.0
    # Pitzer's estimate of Zc is the last resort.
    Vc = (None if Zc else tabulated(chemicals.Vc)) or (Zc or 0.291 - 0.08 * omega) * GAS_CONSTANT * Tc / Pc
    return Component(CAS, MW, Tc, Pc, Vc, omega, Tb or tabulated(chemicals.Tb))


def _parts(name: str) -> dict[str, float]:
    """Mole fractions by CAS number in one named fluid or blend."""
    blend = blend_name(name)
    return blend_fractions(blend) if blend else {identify(name)[0]: 1.0}


def _molar_mass(fractions: Mapping[str, float]) -> float:
    return sum(z * molar_mass(CAS) for CAS, z in fractions.items())


def _check_gaseous(fractions: Mapping[str, float]) -> None:
    import chemicals

    if sum(z for CAS, z in fractions.items() if (chemicals.Tb(CAS) or 0) > _ROOM_TEMPERATURE) > 0.5:
        raise ValueError(
            "Fractions by volume are mole fractions for gases alone, and this mixture is mostly of liquids. "
            "Give it by mole or by mass."
        )


def _resolve(mixture: MixtureSpec) -> tuple[dict[str, float], str]:
    shares, basis, note = parse_composition(mixture)
    parts: dict[str, dict[str, float]] = {}
    for name in shares:
        part = _parts(name)
        if twin := next((other for other in parts if parts[other] == part), None):
            raise ValueError(f"{twin} is given twice in the mixture, the second time as {name}.")
        parts[name] = part
    if basis == "mass":
        moles = {name: share / _molar_mass(parts[name]) for name, share in shares.items()}
        shares = {name: amount / sum(moles.values()) for name, amount in moles.items()}
    fractions: dict[str, float] = {}
    for name, share in shares.items():
        for CAS, z in parts[name].items():
            fractions[CAS] = fractions.get(CAS, 0.0) + share * z
    if basis == "volume":
        _check_gaseous(fractions)
    return fractions, note


_resolve_text = lru_cache(maxsize=256)(_resolve)


def fractions_by_CAS(mixture: MixtureSpec) -> dict[str, float]:
    """Mole fractions by CAS number, from the name of a fluid or a blend, from text or from a mapping."""
    fractions, note = _resolve_text(mixture) if isinstance(mixture, str) else _resolve(mixture)
    if note:
        warn(note, RescaledWarning)
    return dict(fractions)
