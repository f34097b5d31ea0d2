"""The constants of a mixture's components."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from ..core.composition import parse_composition
from ..core.errors import NoSuchStateError
from ..core.properties import GAS_CONSTANT
from ..reference.identify import identify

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

    def tabulated(lookup: Any) -> Any:
        try:
            return lookup(CAS) if CAS else None
        except ValueError:
            return None

    MW, Tc, Pc = MW or tabulated(chemicals.MW), Tc or tabulated(chemicals.Tc), Pc or tabulated(chemicals.Pc)
    if not (MW and Tc and Pc):
        raise NoSuchStateError(f"the molar mass or critical point of component {CAS!r} is unknown")
    omega = tabulated(chemicals.omega) or 0.0
    # Pitzer's estimate of Zc is the last resort.
    Vc = (None if Zc else tabulated(chemicals.Vc)) or (Zc or 0.291 - 0.08 * omega) * GAS_CONSTANT * Tc / Pc
    return Component(CAS, MW, Tc, Pc, Vc, omega, Tb or tabulated(chemicals.Tb))


def fractions_by_CAS(mixture: str | Mapping[str, float]) -> dict[str, float]:
    """Mole fractions by CAS number, from an agent's name, text or a mapping of names."""
    fractions: dict[str, float] = {}
    for name, z in parse_composition(mixture).items():
        CAS, common_name = identify(name)
        if CAS in fractions:
            raise ValueError(f"{common_name} is given twice in the mixture.")
        fractions[CAS] = z
    return fractions
