"""From what a user calls a fluid to its CAS number."""

from functools import lru_cache

from ..core.errors import unknown
from ..core.gases import GASES, find_gas
from .library import CAS_by_alias, names_by_CAS


@lru_cache(maxsize=1024)
def identify(name: str) -> tuple[str, str]:
    """The CAS number and common name of a fluid, from a name, formula, CAS number or CoolProp alias."""
    if gas := find_gas(name):
        return gas.CAS, gas.name
    from chemicals.identifiers import search_chemical

    text = name.strip()
    # chemicals takes an empty name for vanadium, and a small number for an element.
    if text and not text.isdigit():
        try:
            found = search_chemical(CAS_by_alias().get(text.lower(), text))
            return found.CASs, found.common_name.lower()
        except ValueError:
            pass
    choices = [*(known.lower() for known in names_by_CAS().values()), *(gas.name for gas in GASES)]
    hint = "Give air as a mixture: N2=0.7812,O2=0.2096,Ar=0.0092." if text.lower() == "air" else ""
    raise unknown("fluid", name, choices, hint)
