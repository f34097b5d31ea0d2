"""Which of thermosteam's chemicals are on the reference, alone and together."""

from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from itertools import combinations
from typing import Any, TypeAlias

from ...core.notices import Doubt, Once
from ...reference import imposed_phase
from ...reference.pairs.grades import pair_grade
from ...reference.pairs.mixing import mixing
from ...reference.pure import find_fluid
from ...reference.system import System, system
from ..changes import Undo
from ..switch_report import Switch

Chemical: TypeAlias = Any
"""thermosteam's, which has no annotations."""

_HYDROGEN_BONDED = frozenset({"7732-18-5", "7789-20-0", "67-56-1", "64-17-5"})
"""Water, heavy water, methanol and ethanol. The equations' heats of mixing are poor in their liquids."""

_switches: dict[int, list[tuple[Switch, Once]]] = {}
"""By the id of a chemical: each switch that holds it, with the warnings that it has given."""


def mark(switch: Switch, warned: Once, chemical: Chemical) -> Undo:
    _switches.setdefault(id(chemical), []).append((switch, warned))
    return partial(_unmark, warned)


def _unmark(warned: Once, chemical: Chemical) -> None:
    if others := [each for each in _switches.pop(id(chemical), ()) if each[1] is not warned]:
        _switches[id(chemical)] = others


def is_switched(chemical: Chemical) -> bool:
    return id(chemical) in _switches


def why_left(chemical: Chemical) -> str:
    """Why a chemical cannot be put on its reference equation; empty if it can."""
    fluid = find_fluid(chemical.CAS)
    if not fluid:
        return "CoolProp lacks it"
    if chemical.locked_state in ("l", "s"):
        return "it is locked to a condensed phase"
    if chemical.phase_ref == "s" or (chemical.phase_ref == "l" and fluid.Tc < chemical.T_ref):
        return "the equation lacks the phase in which its enthalpy is zero"
    return ""


@lru_cache(maxsize=1024)
def _departures_at_zero(CAS: str, phase: str, T: float, P: float) -> tuple[float, float]:
    found = (imposed_phase.liquid if phase == "l" else imposed_phase.gas)(system((CAS,)), T, P, [1.0])
    # A gas that would condense there, such as steam, has its heat of formation as the ideal gas.
    return (0.0, 0.0) if phase == "g" and found.source.T > T else (found.H, found.S)


def ideal_gas_zero(chemical: Chemical) -> tuple[float, float]:
    """H and S of the ideal gas at 298.15 K and 1 atm.

    thermosteam counts from the real fluid there, in the phase that its heat of formation is given for.
    """
    H, S = _departures_at_zero(chemical.CAS, chemical.phase_ref, chemical.T_ref, chemical.P_ref)
    return chemical.H_ref - H, chemical.S0 - S


def system_of(chemicals: Iterable[Chemical]) -> System:
    return system(tuple([chemical.CAS for chemical in chemicals]))


@lru_cache(maxsize=1024)
def _level(*CASs: str) -> str:
    return pair_grade(mixing(CASs).pair(*CASs)).level


def _is_good(first: Chemical, second: Chemical) -> bool:
    """For a pair with a gas, "fair" will do: an activity model knows nothing of a gas's solubility."""
    level = _level(first.CAS, second.CAS)
    return level in ("good", "user's") or (level == "fair" and "g" in (first.phase_ref, second.phase_ref))


def mix_on_the_equation(liquids: Sequence[Chemical]) -> bool:
    """Whether the equation's liquid is better than the sum of the pure liquids."""
    bonded = any(chemical.CAS in _HYDROGEN_BONDED for chemical in liquids)
    return not bonded and all(_is_good(*pair) for pair in combinations(liquids, 2))


def why_not_flashed(chemicals: Sequence[Chemical]) -> str:
    """Why the equation does not decide the equilibrium of these chemicals; empty if it does."""
    if left := [chemical.ID for chemical in chemicals if not is_switched(chemical)]:
        return f"the switch left out {', '.join(left)}"
    solvents = [chemical for chemical in chemicals if chemical.phase_ref == "l"]
    if len(solvents) > 1 and (bonded := [each.ID for each in solvents if each.CAS in _HYDROGEN_BONDED]):
        return f"an activity model suits a mixed solvent with {bonded[0]} better"
    poor = next((pair for pair in combinations(chemicals, 2) if not _is_good(*pair)), None)
    return f"the pair of {poor[0].ID} and {poor[1].ID} is not graded good" if poor else ""


def report_unreached(route: str, chemicals: Sequence[Chemical], reason: str) -> None:
    """Tell the switches of these chemicals that thermosteam's own model has given an answer."""
    label = f"{route} ({', '.join(sorted(chemical.ID for chemical in chemicals))})"
    for chemical in chemicals:
        for switch, _ in _switches.get(id(chemical), ()):
            switch.unreached.setdefault(label, f"thermosteam's own model gave it, because {reason}")


def warn_of(doubt: Doubt, chemicals: Sequence[Chemical]) -> None:
    """Once for each switch, set of chemicals and kind of warning."""
    if doubt:
        names = ", ".join(chemical.ID for chemical in chemicals)
        _switches[id(chemicals[0])][-1][1].warn(names, f"{names}: {doubt[0]}.", doubt[1])
