"""The rows under one header: their numbers in SI units, and their words."""

import re
from array import array
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.ranges import Array, Mask, Values
from .. import units
from ..units import Unit, find_unit
from .columns import DoubtError, Found, Header
from .numbers import Column, Rows
from .sources import Row

_MOST_WORDS = 300
"""In a column that nobody has asked for. With more it is free text, and is not kept."""
_DITTO = frozenset(["", " ", '"', "''", "〃", "”", "„", "do.", "ditto"])
_HAS_WORD = re.compile(r"[^\W\d_]{2}|[A-DF-SU-Y]\d|σ").search
_MEAN = r"mean|average|averages|avg|ave|mittelwert|moyenne|평균"
_STATISTIC = (
    r"s\.?d|st(?:an)?d(?:ard)?\W*(?:dev(?:iation)?|err(?:or)?|unc(?:ertainty)?)?|st\W*dev|σ|rsd|sem|cv|"
    r"median|min(?:imum)?|max(?:imum)?|range|sum|total|count|variance|uncertainty|overall|summary|표준편차"
)
_SUMMARY = re.compile(
    rf"(?i)\W*(?:(?:grand|overall|run|sample|daily|rel\w*\.?)\s+)?(?:(?P<mean>{_MEAN})|{_STATISTIC})"
    r"(?:\s+values?)?\W*(?:\(.*\)|±.*)?\W*"
).fullmatch
_FIRST_SUMMARY = re.compile(rf"(?i)\W*(?:(?P<mean>{_MEAN})|sd|std?\W*dev\w*|median|total)(?![^\W_])").match


def last_of(rows: Mask) -> NDArray[np.intp]:
    """For each row, the last of these that is not below it; 0 if there is none."""
    return np.maximum.accumulate(np.where(rows, np.arange(len(rows)), 0))


class Words:
    """A column of words, each kept once."""

    def __init__(self, skipped: int) -> None:
        self._codes = array("I", bytes(4 * skipped))
        self._known = {"": 0}

    def extend(self, cells: Sequence[str]) -> None:
        known = self._known
        self._codes.extend([known.setdefault(cell.strip(), len(known)) for cell in cells])

    @property
    def distinct(self) -> list[str]:
        """The first is the empty word."""
        return list(self._known)

    @property
    def codes(self) -> NDArray[np.uint32]:
        """For each row, the place of its word in ``distinct``."""
        return np.array(self._codes, np.uint32)

    @property
    def filled_down(self) -> NDArray[np.uint32]:
        """The same, where a word that is given once, or in a merged cell, holds until the next."""
        codes = self.codes
        return codes[last_of(codes > 0)]


class Numbers(NamedTuple):
    """A column in SI units. A value that is missing or cannot be read is NaN."""

    values: Array
    spreads: Array | None
    """The uncertainties that its cells state."""
    faults: dict[str, Mask]
    """The rows that cannot be read, by reason."""
    scale: Values = 1.0
    """The SI size of a difference of 1 in its cells."""


def _resolution(values: Array) -> float:
    """The size of the last digit that the numbers were written with."""
    some = values[np.isfinite(values)][:1000]
    for step in 10.0 ** -np.arange(16):
        if np.allclose(np.round(some / step) * step, some, rtol=1e-9, atol=0):
            return float(step)
    return 0.0


class Block:
    def __init__(self, header: Header, needs_all_cells: bool) -> None:
        self.header, self._needs_all_cells = header, needs_all_cells
        self.columns = {position: Column() for position in header.numeric}
        self.words = {position: Words(0) for position in header.worded}
        self.width = len(header.labels)
        """Of the widest row."""
        self.used: set[int] = set()
        self.notes: list[str] = []
        self.decimal = "."
        self._free_text: set[int] = set()
        self._lines = array("d")
        self._faults: dict[str, array[int]] = {}
        self._blanks: dict[int, array[int]] = {}
        self._copies: dict[int, tuple[NDArray[np.intp], NDArray[np.intp]]] = {}
        self._summaries = {"mean": array("q"), "other": array("q")}

    def __len__(self) -> int:
        return len(self._lines)

    @property
    def lines(self) -> Array:
        return np.array(self._lines)

    def line_of(self, row: int) -> int:
        return int(self._lines[row])

    def _evened(self, rows: list[Row]) -> Iterator[list[str]]:
        width = len(self.header.labels)
        for index, (_, cells) in enumerate(rows, len(self)):
            if len(cells) == width:
                yield cells
                continue
            if "".join(cells[width:]).strip():
                self._faults.setdefault("it has more cells than the header", array("q")).append(index)
                self.width = max(self.width, len(cells))
            elif self._needs_all_cells:
                self._faults.setdefault("it has too few cells to tell which is which", array("q")).append(
                    index
                )
            yield (cells + [""] * width)[:width]

    def extend(self, rows: list[Row], only_point: bool) -> None:
        for position, cells in enumerate(zip(*self._evened(rows), strict=True)):
            if position in self.columns:
                if not _DITTO.isdisjoint(cells):
                    blanks = self._blanks.setdefault(position, array("q"))
                    blanks.extend(i for i, cell in enumerate(cells, len(self)) if cell in _DITTO)
                    cells = tuple("" if cell in _DITTO else cell for cell in cells)
                signed = position in self.header.plus_minus
                self.columns[position].extend(
                    [c.lstrip("± ") for c in cells] if signed else cells, only_point
                )
            elif position in self.header.worded:
                self.words[position].extend(cells)
                self._find_summaries(position, cells)
            elif (has_words := _HAS_WORD("\0".join(cells))) or position in self.words:
                self._keep_words(position, cells)
                if has_words:
                    self._find_summaries(position, cells)
        self._lines.extend([line for line, _ in rows])

    def _keep_words(self, position: int, cells: Sequence[str]) -> None:
        if position not in self._free_text:
            if position not in self.words:
                self.words[position] = Words(len(self))
            self.words[position].extend(cells)
            if len(self.words[position].distinct) > _MOST_WORDS:
                del self.words[position]
                self._free_text.add(position)

    def _find_summaries(self, position: int, cells: Sequence[str]) -> None:
        short = (cell for cell in set(cells) if len(cell) < 60)
        found = {cell: _SUMMARY(cell) or (not position and _FIRST_SUMMARY(cell)) for cell in short}
        if kinds := {cell: "mean" if match["mean"] else "other" for cell, match in found.items() if match}:
            for index, cell in enumerate(cells, len(self)):
                if cell in kinds:
                    self._summaries[kinds[cell]].append(index)

    def mask(self, indices: Sequence[int]) -> Mask:
        rows = np.zeros(len(self), bool)
        rows[np.array(indices, np.intp)] = True
        return rows

    def blanks(self, position: int) -> Mask:
        """The rows whose cell in a column of numbers is empty, or holds a ditto mark."""
        return self.mask(self._blanks.get(position, ()))

    def copy_cells(self, position: int, sources: NDArray[np.intp], targets: NDArray[np.intp]) -> None:
        self._copies[position] = sources, targets

    def faults(self, text_lines: Sequence[float]) -> dict[str, Mask]:
        """The rows that are no measurements, or whose cells cannot be told apart, by reason."""
        means, others = (self.mask(rows) for rows in self._summaries.values())
        text = np.isin(self.lines, text_lines) if text_lines else np.zeros(len(self), bool)
        # Where every row is a mean, the means are the measurements.
        summary = next((rows for rows in (means | others, others) if not (rows | text).all()), text)
        faults = {reason: self.mask(rows) for reason, rows in self._faults.items()}
        return {"it holds no number": text, "it is a summary, such as a mean": summary, **faults}

    def _own_units(self, found: Found) -> Iterator[tuple[str, Mask, str]]:
        """The units that rows give for themselves: each spelling, its rows and an example."""
        for suffix, rows in self.columns[found.position].readings[self.decimal].suffixes.items():
            yield suffix, self.mask(rows.indices), rows.example
        if found.units_at is None or found.role.kind is None:
            return
        codes, words = self.words[found.units_at].codes, self.words[found.units_at].distinct[1:]
        if found.unit is None or any(find_unit(word, found.role.kind) for word in words):
            self.used.add(found.units_at)
            yield from ((word, codes == code, word) for code, word in enumerate(words, 1))

    def _factor(self, found: Found, unit: Unit, written: Array, MW: Values) -> float:
        factor, kind = found.factor, found.role.kind
        if factor is None or kind is None or not np.isfinite(unit.to_si(written, MW)).any():
            return 1.0
        ways = (factor.multiplier, 1 / factor.multiplier)
        possible = [
            way for way in ways if kind.possible.holds(np.nanmedian(abs(unit.to_si(written * way, MW))))
        ]
        if len(possible) != 1 if factor.loose else possible == [ways[1]]:
            raise self.header.unit_fault(found, f"its factor {factor.text} may multiply or divide.")
        multiplier = possible[0] if factor.loose else factor.multiplier
        self.notes.append(f"The numbers of {found.header!r} are multiplied by {multiplier:g}.")
        return multiplier

    def _converted(self, found: Found, MW: Values) -> Numbers:
        reading, kind = self.columns[found.position].readings[self.decimal], found.role.kind
        written, spreads, unit = reading.values(), reading.spreads(), found.unit or Unit(np.nan)
        unit = unit._replace(scale=unit.scale * self._factor(found, unit, written, MW))
        values, gauge = unit.to_si(written, MW), unit.datum == "gauge"
        faults = self._no_number(found, reading.unreadable)
        scale = unit._replace(offset=0).to_si(1.0, MW)
        without_unit = np.isfinite(written) if found.unit is None else np.zeros(len(self), bool)
        for spelling, rows, example in self._own_units(found):
            own = find_unit(spelling, kind) if kind else None
            # A lone small letter is a footnote's mark.
            if own is None or found.factor or re.fullmatch("[a-z]", spelling):
                reason = f"{found.header!r} is no {found.role.what} in a known unit, such as {example!r}"
                reason = next(
                    (known for known in faults if known.startswith(reason[: -len(repr(example))])), reason
                )
                faults[reason] = faults.get(reason, rows) | rows
                values[rows] = np.nan
            else:
                own = own.as_gauge() if gauge and not own.datum else own
                values[rows], gauge = own.to_si(written, MW)[rows], gauge or own.datum == "gauge"
                scale = np.where(rows, own._replace(offset=0).to_si(1.0, MW), scale)
            without_unit &= ~rows
        if without_unit.any():
            raise self.header.unit_fault(found, "It has no unit.")
        if gauge:
            self.notes.append(f"{found.header!r} is a gauge pressure, so 1 atm was added.")
        if found.label.factor and not found.factor:
            self.notes.append(f"--unit stands for both the unit and the factor of {found.header!r}.")
        return Numbers(values, None if spreads is None else spreads * scale, faults, scale)

    def _no_number(self, found: Found, rows: Rows | None) -> dict[str, Mask]:
        return (
            {f"{found.header!r} is no number, such as {rows.example!r}": self.mask(rows.indices)}
            if rows
            else {}
        )

    def _last_digit(self, found: Found, numbers: Numbers) -> float:
        written = self.columns[found.position].readings[self.decimal].values()
        return _resolution(written) * float(np.nanmax(numbers.scale))

    def _best_twin(self, found: Found, MW: Values) -> Found:
        """The one with more rows or more digits, once it is known that they agree."""
        ratings, notes = [], len(self.notes)
        first = self._converted(found, MW)
        for column in (found, *found.twins):
            numbers = self._converted(column, MW)
            step, gauge = self._last_digit(column, numbers), _is_gauge(column)
            # People add 273 to a temperature, and 1 bar to a gauge pressure.
            slack = 0.16 if found.role.kind is units.TEMPERATURE else 2e-3 * abs(first.values)
            slack += (step + self._last_digit(found, first)) / 2 + 5e3 * (gauge != _is_gauge(found))
            gaps = abs(first.values - numbers.values) - slack
            if (gaps > 0).any() or not np.isfinite(gaps).any():
                doubt = self.header.ambiguous(found.role, [found.position, column.position])
                raise DoubtError(f"{doubt} They do not agree.")
            ratings.append(((np.isnan(numbers.values).sum(), gauge, step), column))
        del self.notes[notes:]
        return min(ratings, key=lambda rated: rated[0])[1]

    def numbers(self, found: Found, MW: Values = 1000.0) -> Numbers:
        column = self._best_twin(found, MW) if found.twins else found
        numbers = self._converted(column, MW)
        self.used.add(column.position)
        if column.position in self._copies:
            sources, targets = self._copies[column.position]
            numbers.values[targets] = numbers.values[sources]
        return numbers


def _is_gauge(found: Found) -> bool:
    return found.unit is not None and found.unit.datum == "gauge"
