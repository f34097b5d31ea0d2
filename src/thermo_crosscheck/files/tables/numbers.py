"""From text cells to numbers, without guessing at a comma and without dropping a part."""

import math
import re
import unicodedata
from array import array
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.ranges import Array
from ..spelling import NUMBER, exponent_of, normal

_MISSING = {
    "",
    "nan",
    "na",
    "n/a",
    "#n/a",
    "<na>",
    "null",
    "none",
    "undefined",
    "-",
    "--",
    "?",
    "nd",
    "—",
    "–",
}
_SENTINELS = (-999.0, -999.9, -999.99, -999.999, -9999.0, -9999.9, -9999.99, -99999.0)
_NUMBER = re.compile(NUMBER)
_PLAIN = {".": _NUMBER, ",": re.compile(r"-?\d+(?:,\d+)?")}
_GROUPED = {
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?"),
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"),
}
"""Numbers whose thousands are marked with a comma, or with a point."""
_OTHER_MARK = {".": ",", ",": "."}
_DIGITS = r"[.,]?\d[\d.,]*"
_TEN = r"10\s*(?:\^|\*\*)\s*[({]?[-+]?\d{1,3}[)}]?"
_POWER = rf"(?:[eE][-+]?\d{{1,3}}|[dD][-+]\d{{1,3}}|\s*[x×*·]\s*(?:{_TEN}|10-\d{{1,3}}))"
_CELL = re.compile(
    rf"(?P<open>\(\s*)?(?P<digits>[-+]?{_DIGITS})(?P<power>{_POWER})?"
    rf"(?:\s*(?:±|\+/?-)\s*(?P<spread>{_DIGITS})(?P<spread_power>{_POWER})?(?P<percent>\s*%)?"
    rf"|\s*\(\s*(?P<sign>±\s*)?(?P<last>{_DIGITS})\))?"
    rf"(?(open)\s*\))(?P<common_power>{_POWER})?\s*(?P<suffix>(?:[^\W\d]|[%°‰]).*)?"
)
_MOST_SUFFIXES = 64
_LONGEST = 80


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in _MISSING


def _tidy(cell: str) -> str:
    text = re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", normal(cell).lstrip("'"))
    # Journals group decimals too, as in 0.001 002 3.
    return re.sub(r"([.,](?:\d{3})+) (\d\d?)(?![\d.,])", r"\1\2", text)


def with_point(cell: str, decimal: str) -> str | None:
    """The plain number in ``cell`` as Python writes numbers, or None if there is none."""
    if _PLAIN[decimal].fullmatch(cell):
        return cell.replace(",", ".")
    text, other = _tidy(cell), _OTHER_MARK[decimal]
    if other in text:
        if not _GROUPED[other].fullmatch(text):
            return None
        text = text.replace(other, "")
    text = text.replace(",", ".")
    return text if _NUMBER.fullmatch(text) else None


class Cell(NamedTuple):
    value: float
    spread: float = 0.0
    """Its uncertainty, if it states one."""
    suffix: str = ""
    """What follows the number, which had better be a unit."""


def _exponent(power: str | None) -> int:
    if not power:
        return 0
    return int(power[1:]) if power[0] in "eEdD" else exponent_of(power.lstrip(" x×*·"))


def _cell(parts: re.Match[str], decimal: str) -> Cell | None:
    digits = with_point(parts["digits"], decimal)
    stated = with_point(parts["spread"] or parts["last"] or "0", decimal)
    bare_brackets = parts["open"] and not parts["spread"]  # An accountant's minus, or an estimate.
    if digits is None or stated is None or bare_brackets or (parts["power"] and parts["common_power"]):
        return None
    power = _exponent(parts["power"] or parts["common_power"])
    value = float(f"{digits}e{power}")
    if parts["percent"]:
        spread = abs(value) * float(stated) / 100
    elif parts["spread_power"]:
        if not parts["power"] and float(stated) < abs(value):
            return None  # In 18.2 ± 0.1e-6 the power may be meant for both.
        spread = float(f"{stated}e{_exponent(parts['spread_power']) + _exponent(parts['common_power'])}")
    elif parts["last"] and not parts["sign"] and "." not in stated:
        spread = float(f"{stated}e{power - len(digits.partition('.')[2])}")
    else:
        # In 1.002e-3 ± 0.000005 the uncertainty has no share in the power.
        spread = float(f"{stated}e{0 if parts['power'] and parts['spread'] else power}")
    return Cell(value, spread, parts["suffix"] or "")


def read_cell(cell: str) -> tuple[Cell | None, Cell | None]:
    """With a decimal point, and with a decimal comma.

    >>> read_cell("1.002(3)×10⁻³ Pa s")[0]
    Cell(value=0.001002, spread=3e-06, suffix='Pa s')
    """
    whole, comma, part = cell.partition(",")
    if comma and len(part) != 3 and part.isdecimal() and whole.removeprefix("-").isdecimal():
        return None, Cell(float(f"{whole}.{part}"))  # the common case of a file with decimal commas
    # Subscripts and circled figures would pass for digits once they are made plain.
    odd = not cell.isascii() and any(
        unicodedata.category(sign) == "No" and sign not in "⁰¹²³⁴⁵⁶⁷⁸⁹" for sign in cell
    )
    if odd or len(cell) > _LONGEST:
        return None, None
    text = _tidy(cell)
    if re.match(_TEN, text):
        text = f"1×{text}"
    parts = _CELL.fullmatch(text)
    return (_cell(parts, "."), _cell(parts, ",")) if parts else (None, None)


class Rows:
    """Some rows of a column, and the first of their cells."""

    def __init__(self, example: str) -> None:
        self.example, self.indices = example.strip()[:30], array("q")


class Reading:
    """A column under one decimal mark."""

    def __init__(self) -> None:
        self._values = array("d")
        self._spreads = array("d")
        self.unreadable: Rows | None = None
        self.suffixes: dict[str, Rows] = {}

    def append(self, cell: Cell | None, text: str) -> None:
        row = len(self._values)
        if cell and cell.suffix:
            if cell.suffix in self.suffixes or len(self.suffixes) < _MOST_SUFFIXES:
                self.suffixes.setdefault(cell.suffix, Rows(text)).indices.append(row)
            else:
                cell = None
        self._values.append(cell.value if cell else math.nan)
        if cell is None and not is_missing(text):
            self.unreadable = self.unreadable or Rows(text)
            self.unreadable.indices.append(row)
        elif cell and cell.spread:
            self._spreads.extend([math.nan] * (row - len(self._spreads)) + [cell.spread])

    def extend(self, values: "array[float]") -> None:
        self._values.extend(values)

    def __len__(self) -> int:
        return len(self._values)

    def values(self) -> Array:
        values = np.array(self._values)
        values[np.isin(values, _SENTINELS) | np.isinf(values)] = math.nan
        return values

    def spreads(self) -> Array | None:
        if not self._spreads:
            return None
        return np.pad(np.array(self._spreads), (0, len(self) - len(self._spreads)), constant_values=math.nan)


class Column:
    """Collects a column's cells under both decimal marks, until the whole file has shown which it uses."""

    def __init__(self) -> None:
        self.readings = {".": Reading(), ",": Reading()}
        self.needs: dict[str, tuple[int, str]] = {}
        """For each mark, the first row and cell that is a number with that mark alone."""
        self.doubtful: tuple[int, str] | None = None
        """The first cell such as 1,234, which is a number with either."""

    def extend(self, cells: Sequence[str], only_point: bool) -> None:
        """With ``only_point``, the mark is known to be a point, so plain numbers need no second look."""
        if only_point:
            self.readings.pop(",", None)
        joined = "".join(cells)
        if (only_point or "." not in joined) and "_" not in joined and self._extend_plain(cells):
            return
        for cell in cells:
            self._append(cell)

    def _extend_plain(self, cells: Sequence[str]) -> bool:
        try:
            values = array("d", [float(cell or "nan") for cell in cells])
        except ValueError:
            return False
        for reading in self.readings.values():
            reading.extend(values)
        return True

    def _append(self, text: str) -> None:
        row = len(self.readings["."])
        cells = read_cell(text)
        for reading, cell in zip(self.readings.values(), cells, strict=False):
            reading.append(cell, text)
        if cells[0] != cells[1]:
            if all(cells):
                self.doubtful = self.doubtful if self.doubtful and "," in self.doubtful[1] else (row, text)
            else:
                self.needs.setdefault("." if cells[0] else ",", (row, text))
