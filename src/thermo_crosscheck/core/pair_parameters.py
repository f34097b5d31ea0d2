"""The interaction parameters of two fluids, as they were fitted for one model."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from .errors import unknown
from .ranges import Range

PairModel: TypeAlias = Literal["PR", "SRK", "REFERENCE"]


@dataclass(frozen=True)
class FittedPair:
    """What ``fit_pair`` found, and all that is needed to apply it.

    >>> pair = FittedPair("PR", ("124-38-9", "7727-37-9"), {"kij": -0.02}, Range(220, 290))
    >>> pair.positions(["7727-37-9", "74-82-8", "124-38-9"]), pair.positions(["74-82-8", "124-38-9"])
    ((2, 0), None)
    """

    model: PairModel
    CASs: tuple[str, str]
    parameters: Mapping[str, float]
    """``kij`` for a cubic equation. The reference's are for the fluids in the order of ``CASs``."""
    T_range: Range
    """Where it was fitted."""

    def __post_init__(self) -> None:
        if self.model not in get_args(PairModel):
            raise unknown("model", self.model, get_args(PairModel))
        if len(self.CASs) != 2 or self.CASs[0] == self.CASs[1]:
            raise ValueError(f"A pair is two different fluids, not {', '.join(self.CASs) or 'none'}.")
        if not self.parameters or not all(map(math.isfinite, self.parameters.values())):
            raise ValueError(f"A pair's parameters must be finite numbers, not {dict(self.parameters)}.")
        if self.model != "REFERENCE" and set(self.parameters) != {"kij"}:
            raise ValueError(f"{self.model} has one parameter, kij, not {', '.join(self.parameters)}.")
        if not 0 < self.T_range.low <= self.T_range.high < math.inf:
            raise ValueError(f"{self.T_range.low:g} to {self.T_range.high:g} K is no range of temperature.")

    def __hash__(self) -> int:
        return hash((self.model, self.CASs, frozenset(self.parameters.items()), self.T_range))

    @property
    def method(self) -> str:
        """Its name in a table."""
        return f"{self.model} fitted"

    def positions(self, CASs: Sequence[str | None]) -> tuple[int, int] | None:
        """Where the two fluids stand among some components, if both are there."""
        if not set(self.CASs) <= set(CASs):
            return None
        return CASs.index(self.CASs[0]), CASs.index(self.CASs[1])
