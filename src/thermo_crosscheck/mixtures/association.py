"""Which molecules associate: those with a hydrogen atom on oxygen, nitrogen or fluorine.

Hydrogen bonds make a liquid mixture's viscosity follow no law of corresponding states.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

from ..core.notices import Doubt, RangeWarning
from ..reference.state import State

_DONORS = ("O", "N", "F")
_FEW_BONDS = 0.02
"""Below this mole fraction, associating molecules seldom meet."""
_NEARLY_PURE = 0.998


def donates_hydrogen_bonds(inchi: str) -> bool:
    """Read from an InChI, whose ``h`` layer lists the atoms that bear hydrogen.

    >>> donates_hydrogen_bonds("C2H6O/c1-2-3/h3H,2H2,1H3"), donates_hydrogen_bonds("C2H6O/c1-3-2/h1-2H3")
    (True, False)
    """
    formula, *layers = inchi.removeprefix("InChI=1S/").split("/")
    hydrogens = next((layer[1:] for layer in layers if layer.startswith("h")), "")
    # Atoms other than hydrogen are numbered in the order of the formula.
    atoms = [
        element
        for element, count in re.findall(r"([A-Z][a-z]?)(\d*)", formula)
        for _ in range(int(count or 1))
        if element != "H"
    ]
    spans = re.findall(r"(\d+)(?:-(\d+))?", re.sub(r"H\d*", "", hydrogens))
    return any(
        atom in _DONORS for first, last in spans for atom in atoms[int(first) - 1 : int(last or first)]
    )


@lru_cache(maxsize=1024)
def _name_if_associating(CAS: str) -> str:
    from chemicals.identifiers import search_chemical

    try:
        found = search_chemical(CAS) if CAS else None
    except ValueError:
        return ""
    return str(found.common_name).lower() if found and donates_hydrogen_bonds(found.InChI or "") else ""


def associating(CASs: Sequence[str], zs: Sequence[float] | None = None) -> tuple[str, ...]:
    """The names of the components whose hydrogen bonds put a liquid mixture beyond the model.

    There are none in a pure fluid nor, if ``zs`` is given, in a nearly pure one or where they are a trace.
    """
    if len(CASs) < 2:
        return ()
    names = [_name_if_associating(CAS) for CAS in CASs]
    if zs is None:
        return tuple(filter(None, names))
    present = {name: z for name, z in zip(names, zs, strict=True) if name and z > 0}
    return tuple(present) if sum(present.values()) > _FEW_BONDS and max(zs) < _NEARLY_PURE else ()


def sound_doubt(state: State) -> Doubt:
    """Why not to trust the reference equation's speed of sound here."""
    if not (state.is_liquid and (names := associating(state.feed.CASs, state.zs))):
        return None
    return (
        f"the speed of sound of an associating liquid ({', '.join(names)}) may be far off. For equimolar "
        "water and ethanol, CoolProp's equation gives a third less than for either liquid alone",
        RangeWarning,
    )
