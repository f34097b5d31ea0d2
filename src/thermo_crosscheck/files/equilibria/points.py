"""Measured bubble and dew points, whatever they were read from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ...core.ranges import Array, Mask
from ..measurements import DataSet, joined_sets

_BY_ROW = ("T", "P", "x", "y", "side", "lines")


@dataclass(frozen=True)
class Equilibria:
    """One row for each measured equilibrium, in SI units."""

    source: str
    T: Array
    P: Array
    x: Array
    """The liquid's mole fractions, with a column for each component. A row is NaN if they are not given."""
    y: Array
    """The vapor's."""
    side: NDArray[np.str_]
    """``bubble`` or ``dew`` where the table says which, and otherwise empty."""
    lines: Array
    """Each row's line in its table; NaN for ThermoML."""
    notes: list[str]
    sets: tuple[DataSet, ...]
    set_index: NDArray[np.intp]
    """For each row, its place in ``sets``."""

    def take(self, rows: Mask) -> "Equilibria":
        """Only these rows, and the sets that they are from."""
        used, index = np.unique(self.set_index[rows], return_inverse=True)
        return replace(
            self,
            **{name: getattr(self, name)[rows] for name in _BY_ROW},
            notes=list(self.notes),
            sets=tuple(self.sets[place] for place in used),
            set_index=index,
        )


def join(parts: Sequence[Equilibria]) -> Equilibria:
    """The rows of several sources, as one."""
    source, sets, set_index = joined_sets(parts)
    return replace(
        parts[0],
        **{name: np.concatenate([getattr(part, name) for part in parts]) for name in _BY_ROW},
        source=source,
        notes=list(dict.fromkeys(note for part in parts for note in part.notes)),
        sets=sets,
        set_index=set_index,
    )
