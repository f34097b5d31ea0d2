"""The gases of the papers, so that their equations work without thermo or CoolProp."""

from dataclasses import dataclass
from functools import lru_cache

from .names.blends import AGENTS, blend_name
from .names.spelling import key
from .names.substances import listed_CAS


@dataclass(frozen=True)
class Gas:
    """Temperatures are those of the reference equations of state, in K."""

    name: str
    formula: str
    CAS: str
    MW: float
    T_triple: float
    T_condensation: float
    """At 1 atm. For CO2 it is the sublimation point."""
    T_critical: float


ARGON = Gas("argon", "Ar", "7440-37-1", 39.948, 83.806, 87.303, 150.687)
NITROGEN = Gas("nitrogen", "N2", "7727-37-9", 28.0134, 63.151, 77.356, 126.192)
CO2 = Gas("carbon dioxide", "CO2", "124-38-9", 44.0095, 216.592, 194.6855, 304.1282)
GASES = (ARGON, NITROGEN, CO2)

_BY_KEY = {key(name): gas for gas in GASES for name in (gas.name, gas.formula, gas.CAS)}


@lru_cache(maxsize=256)
def find_gas(name: str) -> Gas | None:
    """The gas with this name, formula, refrigerant number or CAS number."""
    if len(agent := AGENTS.get(blend_name(name), {})) == 1:
        (name,) = agent
    return _BY_KEY.get(key(listed_CAS(name) or name))
