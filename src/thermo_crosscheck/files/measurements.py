"""Measured values of one property, whatever they were read from."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..core.properties import ATMOSPHERE, Property
from ..core.ranges import Array, Mask
from ..core.state_properties import STATE_PROPERTIES

IN_PHASES = {
    quantity: (
        Property(quantity.name, quantity.kind, "1 atm", "gas"),
        Property(quantity.name, quantity.kind, "saturation", "liquid"),
    )
    for quantity in STATE_PROPERTIES
    if not quantity.single_phase
}
"""The properties that thermo has no method for, such as cp. They are read as the gas's and the liquid's."""
OF_STATE = {each: quantity for quantity, pair in IN_PHASES.items() for each in pair}

Coverage: TypeAlias = Literal["standard", "expanded", ""]


class NoMeasurementsError(ValueError):
    """A source can be read, but holds none of the properties that are wanted."""


@dataclass(frozen=True)
class DataSet:
    """Where some rows come from: a table, or one series of a paper."""

    source: str
    authors: tuple[str, ...] = ()
    year: int | None = None
    doi: str = ""
    uncertainty: Coverage = ""
    """What kind its uncertainties are; empty if it does not say."""
    serial: int = 1
    """Tells apart the sets that would have one label."""

    @property
    def label(self) -> str:
        """
        >>> DataSet("a.xml", ("Kestin, J.", "Wakeham, W. A."), 1979).label
        'Kestin and Wakeham 1979'
        """
        names = [author.partition(",")[0].strip() for author in self.authors]
        who = f"{names[0]} et al." if len(names) > 2 else " and ".join(names)
        label = f"{who} {self.year or ''}".strip() if who else self.source
        return label if self.serial == 1 else f"{label} ({self.serial})"


@dataclass(frozen=True)
class Measurements:
    """The complete rows for one property, in SI units."""

    quantity: Property
    source: str
    T: Array
    P: Array | None
    """None if no row has a pressure. NaN for a row at saturation among rows that have one."""
    values: Array
    saturated: bool
    """Whether every row is at saturation."""
    fractions: dict[str, Array]
    """Mole fractions by CAS number, for the components that the source gives."""
    notes: list[str]
    uncertainties: Array | None
    """Absolute; NaN for a row that has none."""
    sets: tuple[DataSet, ...]
    set_index: NDArray[np.intp]
    """For each row, its place in ``sets``."""
    lines: Array
    """Each row's line in its table; NaN for ThermoML."""
    densities: Array
    """In kg/m³, where the source gives one in place of a pressure; otherwise NaN."""

    def take(self, rows: Mask) -> "Measurements":
        """Only these rows, and the sets that they are from."""
        used, index = np.unique(self.set_index[rows], return_inverse=True)
        return replace(
            self,
            **{name: getattr(self, name)[rows] for name in ("T", "values", "lines", "densities")},
            P=None if self.P is None else self.P[rows],
            fractions={CAS: x[rows] for CAS, x in self.fractions.items()},
            notes=list(self.notes),
            uncertainties=None if self.uncertainties is None else self.uncertainties[rows],
            sets=tuple(self.sets[place] for place in used),
            set_index=index,
        )


class _InSets(Protocol):
    @property
    def source(self) -> str: ...
    @property
    def sets(self) -> tuple[DataSet, ...]: ...
    @property
    def set_index(self) -> NDArray[np.intp]: ...


def joined_sets(parts: Sequence[_InSets]) -> tuple[str, tuple[DataSet, ...], NDArray[np.intp]]:
    """The source, the sets and each row's place among them, once the parts are one."""
    seen: Counter[str] = Counter()
    sets = []
    for one in (replace(one, serial=1) for part in parts for one in part.sets):
        seen[one.label] += 1
        sets.append(replace(one, serial=seen[one.label]))
    sources = {part.source for part in parts}
    starts = np.cumsum([0, *(len(part.sets) for part in parts[:-1])])
    index = np.concatenate([part.set_index + start for part, start in zip(parts, starts, strict=True)])
    return min(sources) if len(sources) == 1 else f"{len(sources)} files", tuple(sets), index


def join(parts: Sequence[Measurements], same_sets: bool = False) -> Measurements:
    """The rows of several sources for one property, as one. With ``same_sets``, equal sets stay one."""
    first = parts[0]
    if len(parts) == 1:
        return first
    if other := next((part for part in parts if part.fractions.keys() != first.fractions.keys()), None):
        raise ValueError(
            f"{first.source} and {other.source} do not give the fractions of the same components. "
            "Compare them one at a time."
        )
    notes = list(dict.fromkeys(note for part in parts for note in part.notes))
    saturated = all(part.saturated for part in parts)
    no_pressure = saturated or all(part.P is None and not part.saturated for part in parts)

    def joined(column: Callable[[Measurements], Array | float | None]) -> Array:
        found = [(column(part), len(part.T)) for part in parts]
        return np.concatenate([np.broadcast_to(np.nan if x is None else x, count) for x, count in found])

    def pressure(part: Measurements) -> Array | float | None:
        if part.P is not None or part.saturated or not part.quantity.phase:
            return part.P
        state = first.quantity.state
        notes.append(f"{part.source} gives no pressure, so its {first.quantity.name} is taken at {state}.")
        return None if state == "saturation" else ATMOSPHERE

    def fraction(CAS: str) -> Array:
        return joined(lambda part: part.fractions[CAS])

    source, sets, set_index = joined_sets(parts)
    if same_sets:
        every = [one for part in parts for one in part.sets]
        sets = tuple(dict.fromkeys(every))
        set_index = np.array([sets.index(one) for one in every], np.intp)[set_index]
    return Measurements(
        first.quantity,
        source,
        joined(lambda part: part.T),
        None if no_pressure else joined(pressure),
        joined(lambda part: part.values),
        saturated,
        {CAS: fraction(CAS) for CAS in first.fractions},
        notes,
        None if all(part.uncertainties is None for part in parts) else joined(lambda p: p.uncertainties),
        sets,
        set_index,
        joined(lambda part: part.lines),
        joined(lambda part: part.densities),
    )
