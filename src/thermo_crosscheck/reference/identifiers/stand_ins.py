"""CoolProp's identifiers and constants, for the fluids of which ``chemicals`` has none."""

import re
from collections import Counter
from functools import cache

from ...core.properties import ATMOSPHERE
from ..library import coolprop, names_by_CAS


@cache
def chemicals_name(CAS: str) -> str | None:
    """The name in ``chemicals``, unless it lacks the number or files it under another isomer's."""
    from chemicals.identifiers import search_chemical

    try:
        found = search_chemical(CAS)
    except ValueError:
        return None
    return str(found.common_name).lower() if found.CASs == CAS else None


def molar_mass(CAS: str) -> float:
    """In g/mol."""
    import chemicals

    if chemicals_name(CAS) is None and CAS in names_by_CAS():
        return 1000 * float(coolprop().PropsSI("M", names_by_CAS()[CAS]))
    return float(chemicals.MW(CAS))


def reference_constants(CAS: str) -> tuple[float, float, float, float, float, float | None] | None:
    """MW, Tc, Pc, Vc, the acentric factor and Tb, if CoolProp has the fluid."""
    if CAS not in names_by_CAS():
        return None
    state = coolprop().AbstractState("HEOS", names_by_CAS()[CAS])
    critical = state.T_critical(), state.p_critical(), 1 / state.rhomolar_critical()
    Tb = None
    if state.keyed_output(coolprop().iP_triple) < ATMOSPHERE:
        state.update(coolprop().PQ_INPUTS, ATMOSPHERE, 0)
        Tb = state.T()
    return 1000 * state.molar_mass(), *critical, state.acentric_factor(), Tb


def triple_temperature(CAS: str) -> float | None:
    return float(coolprop().PropsSI("Ttriple", names_by_CAS()[CAS])) if CAS in names_by_CAS() else None


def _formula(name: str) -> str:
    """CoolProp writes some as ``C_{4}H_{2}F_{6}``, and some as ``CHF=CHF (trans)``."""
    written = re.sub(r"[_{}]", "", coolprop().get_fluid_param_string(name, "formula"))
    atoms: Counter[str] = Counter()
    for element, count in re.findall(r"([A-Z][a-z]?)(\d*)", written):
        atoms[element] += int(count or 1)
    return "".join(f"{element}{count}" for element, count in atoms.items())


def thermo_ID(CAS: str) -> str | dict[str, object]:
    """What ``thermo.Chemical`` takes for this fluid: its number, or else a record of its identifiers."""
    if chemicals_name(CAS) is not None or CAS not in names_by_CAS():
        return CAS
    name = names_by_CAS()[CAS]
    return {"CASRN": CAS, "name": name, "formula": _formula(name), "MW": molar_mass(CAS)}
