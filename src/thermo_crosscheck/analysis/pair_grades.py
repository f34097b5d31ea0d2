"""The grade of each pair among some fluids, as a table."""

import math
from collections.abc import Iterable
from itertools import combinations
from typing import TYPE_CHECKING

from ..core.composition import parse_composition
from ..core.errors import BeyondReferenceError, unknown
from ..core.names.blends import blend_name
from ..reference.identifiers.blends import blend_fractions
from ..reference.identifiers.identify import identify
from ..reference.library import names_by_CAS
from ..reference.pairs.grades import pair_grade
from ..reference.pairs.mixing import mixing

if TYPE_CHECKING:
    import pandas as pd

_METHODS = ("REFERENCE", "REFERENCE_EOS")
_COLUMNS = ("first", "second", "grade", "source", "deviation", "measured_on", "T_min", "T_max", "DOIs")


def _names_by_CAS(fluids: str | Iterable[str]) -> dict[str, str]:
    """Each fluid keeps the name that it was given. A blend stands for its components."""
    names: dict[str, str] = {}
    for name in parse_composition(fluids).fractions if isinstance(fluids, str) else fluids:
        if not isinstance(name, str):
            raise ValueError(f"A fluid is given by its name or CAS number, not {name!r}.")
        if blend := blend_name(name):
            names = {CAS: identify(CAS)[1] for CAS in blend_fractions(blend)} | names
        elif (CAS := identify(name)[0]) in names and names[CAS] != identify(CAS)[1]:
            raise ValueError(f"{names[CAS]} and {name} are the same fluid. Give each fluid once.")
        else:
            names[CAS] = name
    if lacking := [name for CAS, name in names.items() if CAS not in names_by_CAS()]:
        raise BeyondReferenceError(f"CoolProp lacks {', '.join(lacking)}, so the reference has no such pair.")
    if len(names) < 2:
        raise ValueError("A pair needs two fluids. Give a list of names, as in ['CO2', 'water'].")
    return names


def pair_grades(fluids: str | Iterable[str], method: str = "REFERENCE") -> "pd.DataFrame":
    """How good the reference is for each pair among some fluids: a list of names, a composition or a blend.

    ``grade`` is good, fair, estimate or poor, and ``source`` says where the parameters are from.
    ``deviation`` is the median error in %. It was measured on ``measured_on``, from ``T_min`` to ``T_max``
    in K. Where those are empty, it is typical of the bubble pressures of such pairs.
    ``method="REFERENCE_EOS"`` grades CoolProp's own parameters instead of the revised ones.
    """
    import pandas as pd

    if method not in _METHODS:
        raise unknown("method", method, _METHODS)
    names = _names_by_CAS(fluids)
    pairs, rows = mixing(list(names), revised=method == "REFERENCE"), []
    for first, second in combinations(names, 2):
        grade = pair_grade(pairs.pair(first, second))
        low, high = grade.T_range[:2] if grade.T_range else (math.nan, math.nan)
        found = (grade.level, grade.source, 100 * grade.deviation, grade.measured_on)
        rows.append((names[first], names[second], *found, low, high, " ".join(grade.DOIs)))
    return pd.DataFrame(rows, columns=_COLUMNS)
