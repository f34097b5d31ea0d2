"""How far the parameters of a pair can be trusted.

The deviation is the median error of the pair's bubble pressures, or of its Henry's constants.

1. A pair that was set against measurements is *good* within 3 %, *fair* within 10 %, and else *poor*.
   The solubilities of oils in water scatter more, so a pair that is fitted to them is *fair* within 20 %.
2. A pair that its authors fitted, and that has no measurements here, is *good* if it has a departure function
   and else *fair*. It is *poor* if a witness contradicts it.
3. Any other is an *estimate*, and so is a combining rule that CoolProp stores. An estimate is *poor* if those
   of its kind are typically over 20 % off.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeAlias

from ...core.ranges import Range
from ..identifiers.identify import identify
from .parameters import Pair, citation, is_combining_rule
from .table import Entry, entry

PairLevel: TypeAlias = Literal["user's", "good", "fair", "estimate", "poor"]

LEVELS: tuple[PairLevel, ...] = ("user's", "good", "fair", "estimate", "poor")
"""From the strongest to the weakest. What a user has set is not judged."""
GOOD, FAIR, POOR_ESTIMATE = 0.03, 0.10, 0.20

_UNKNOWN = 0.38
"""The median deviation of the Lorentz-Berthelot rule, for a fluid that the table lacks."""
_MEASURED = {
    "bubble points": "measured bubble pressures",
    "Henry": "Henry's constants",
    "solubility": "measured solubilities",
}
_ESTIMATED = {
    "UNIFAC": "UNIFAC",
    "similar pairs": "similar pairs",
}


@dataclass(frozen=True)
class PairGrade:
    CASs: tuple[str, str]
    level: PairLevel
    source: str
    """Where the parameters are from."""
    deviation: float
    """As a fraction. It is NaN for a user's own parameters."""
    measured_on: str = ""
    """What the deviation was measured on. If this is empty, it is only typical of such pairs."""
    T_range: Range | None = None
    """Of those measurements."""
    DOIs: tuple[str, ...] = ()
    revised: bool = False

    @property
    def names(self) -> tuple[str, str]:
        return identify(self.CASs[0])[1], identify(self.CASs[1])[1]

    @property
    def is_weak(self) -> bool:
        """Whether no measurement supports the pair."""
        return self.level in ("estimate", "poor")

    def __str__(self) -> str:
        opening = f"The pair of {' and '.join(self.names)}"
        if self.level == "user's":
            return f"{opening} has the parameters that you set."
        graded = f"{opening} is {'an ' * (self.level == 'estimate')}{self.level} ({self.source})."
        if self.measured_on:
            where = f" at {self.T_range}" if self.T_range else ""
            return f"{graded} It is {percent(self.deviation)} from {self.measured_on}{where}."
        return f"{graded} The bubble pressures of such pairs are typically {percent(self.deviation)} off."


def percent(fraction: float) -> str:
    """
    >>> percent(0.0123), percent(0.38), percent(159.0)
    ('1.2 %', '38 %', 'a factor of 160')
    """
    return f"{100 * fraction:.2g} %" if fraction < 0.995 else f"a factor of {float(f'{1 + fraction:.2g}'):g}"


def _source(pair: Pair, known: Entry | None) -> str:
    if pair.origin == "missing":
        return "the Lorentz-Berthelot rule, because CoolProp has no parameters"
    if pair.origin == "CoolProp":
        cited = citation(pair.CASs)
        return f"a combining rule in CoolProp, {cited}" if is_combining_rule(pair) else f"CoolProp, {cited}"
    if known and known.basis in _MEASURED:
        return f"fitted to {_MEASURED[known.basis]}"
    return f"estimated from {_ESTIMATED.get(known.basis, known.basis)}" if known else "an earlier revision"


@lru_cache(maxsize=4096)
def pair_grade(pair: Pair) -> PairGrade:
    """The grade of these very parameters: CoolProp's own can be poor where the revised ones are good."""
    if pair.origin == "user":
        return PairGrade(pair.CASs, "user's", "set by the user", float("nan"))
    known, revised = entry(*pair.CASs), pair.origin == "revised"
    source, is_fitted = _source(pair, known), pair.origin == "CoolProp" and not is_combining_rule(pair)
    if not known:
        return PairGrade(pair.CASs, *(("fair", source, GOOD) if is_fitted else ("poor", source, _UNKNOWN)))
    deviation = known.deviation if revised else known.own_deviation
    level: PairLevel
    if measured_on := _MEASURED.get(known.basis):
        fair = POOR_ESTIMATE if known.basis == "solubility" else FAIR
        level = "good" if deviation <= GOOD else "fair" if deviation <= fair else "poor"
        return PairGrade(pair.CASs, level, source, deviation, measured_on, known.T_range, known.DOIs, revised)
    if is_fitted:
        level = "poor" if known.revised else "good" if pair.Fij else "fair"
    else:
        level = "estimate" if deviation <= POOR_ESTIMATE else "poor"
    return PairGrade(pair.CASs, level, source, deviation, revised=revised)
