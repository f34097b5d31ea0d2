"""The compositions of named blends."""

from functools import cache

from ...core.errors import unknown
from ...core.names.blends import AGENTS
from ...core.names.refrigerants import REFRIGERANTS
from ..library import CAS_by_alias, coolprop
from .identify import identify
from .stand_ins import molar_mass

# CoolProp withholds a blend's composition if it lacks one of the pairs, and ``chemicals`` stops at R445A
# and R512A. These are the rest, in percent by mass (ASHRAE 34).
_BY_MASS: dict[str, dict[str, float]] = {
    "R446A": {"R32": 68, "R1234ze(E)": 29, "R600": 3},
    "R453A": {"R32": 20, "R125": 20, "R134a": 53.8, "R227ea": 5, "R600": 0.6, "R601a": 0.6},
    "R458A": {"R32": 20.5, "R125": 4, "R134a": 61.4, "R227ea": 13.5, "R236fa": 0.6},
    "R461A": {"R125": 55, "R143a": 5, "R134a": 32, "R227ea": 5, "R600a": 3},
    "R468A": {"R1132a": 3.5, "R32": 21.5, "R1234yf": 75},
    "R468B": {"R1132a": 6, "R32": 13, "R1234yf": 81},
    "R468C": {"R1132a": 6, "R32": 42, "R1234yf": 52},
    "R473A": {"R1132a": 20, "R23": 10, "R744": 60, "R125": 10},
    "R513B": {"R1234yf": 58.5, "R134a": 41.5},
    "R514A": {"R1336mzz(Z)": 74.7, "R1130(E)": 25.3},
    "R515A": {"R1234ze(E)": 88, "R227ea": 12},
    "R515B": {"R1234ze(E)": 91.1, "R227ea": 8.9},
    "R516A": {"R1234yf": 77.5, "R134a": 8.5, "R152a": 14},
}


@cache
def coolprop_blends() -> list[str]:
    names = str(coolprop().get_global_param_string("predefined_mixtures")).split(",")
    return [name.removesuffix(".mix") for name in names if name.endswith(".mix")]


def _from_coolprop(name: str) -> dict[str, float]:
    try:
        state = coolprop().AbstractState("HEOS", f"{name}.mix")
    except ValueError:
        return {}
    CASs = [CAS_by_alias()[fluid.lower()] for fluid in state.fluid_names()]
    return dict(zip(CASs, state.get_mole_fractions(), strict=True))


def _from_masses(name: str) -> dict[str, float]:
    from chemicals.identifiers import mixture_from_any

    masses = {REFRIGERANTS[part]: share for part, share in _BY_MASS.get(name, {}).items()}
    if not masses:
        try:
            tabulated = mixture_from_any(name)
        except ValueError:
            return {}
        masses = dict(zip(tabulated.CASs, tabulated.ws, strict=True))
    return {CAS: mass / molar_mass(CAS) for CAS, mass in masses.items()}


@cache
def blend_fractions(name: str) -> dict[str, float]:
    """Mole fractions by CAS number, for a name as ``blend_name`` spells it. The result is shared."""
    if name in AGENTS:
        return {identify(gas)[0]: z for gas, z in AGENTS[name].items()}
    if name.startswith("IG-"):
        raise unknown("agent", name, AGENTS, "Or give mole fractions, as in N2=0.5,Ar=0.5.")
    moles = _from_coolprop(name) or _from_masses(name)
    if not moles:
        known = [*coolprop_blends(), *_BY_MASS]
        family = [other for other in known if other.startswith(name[:4])]
        raise unknown("blend", name, family or known, "Or give its composition, as in R32=50wt%,R125=50wt%.")
    return {CAS: amount / sum(moles.values()) for CAS, amount in moles.items()}
