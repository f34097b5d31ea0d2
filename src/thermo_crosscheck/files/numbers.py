"""From text cells to numbers, without guessing at a comma."""

import math
import re
from array import array

import numpy as np

from ..core.ranges import Array
from .spelling import NUMBER, normal

_MISSING = {"", "nan", "na", "n/a", "#n/a", "<na>", "null", "none", "undefined", "-", "--", "?", "nd"}
_SENTINELS = (-999.0, -999.9, -999.99, -999.999, -9999.0, -99999.0)
_NUMBER = re.compile(NUMBER)
_PLAIN = {".": _NUMBER, ",": re.compile(r"-?\d+(?:,\d+)?")}
_GROUPED = {
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?"),
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"),
}
"""Numbers whose thousands are marked with a comma, or with a point."""
_OTHER_MARK = {".": ",", ",": "."}


def _tidy(cell: str) -> str:
    return re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", normal(cell).lstrip("'"))


def with_point(cell: str, decimal: str) -> str | None:
    """The number in ``cell`` as Python writes numbers, or None if there is none."""
    if _PLAIN[decimal].fullmatch(cell):
        return cell.replace(",", ".")
    text, other = _tidy(cell), _OTHER_MARK[decimal]
    if other in text:
        if not _GROUPED[other].fullmatch(text):
            return None
        text = text.replace(other, "")
    text = text.replace(",", ".")
    return text if _NUMBER.fullmatch(text) else None


class Column:
    """Collects a column's cells under both decimal marks, until the whole file has shown which it uses."""

    def __init__(self) -> None:
        self._values = {".": array("d"), ",": array("d")}
        self._unreadable: dict[str, dict[int, str]] = {".": {}, ",": {}}
        self.needs: dict[str, tuple[int, str]] = {}
        """For each mark, the first row and cell that is a number with that mark alone."""
        self.doubtful: tuple[int, str] | None = None
        """The first cell such as 1,234, which is a number with either."""

    def extend(self, cells: list[str], only_point: bool) -> None:
        """With ``only_point``, the mark is known to be a point, so plain numbers need no second look."""
        if only_point and self._extend_plain(cells):
            return
        for cell in cells:
            self._append(cell)

    def _extend_plain(self, cells: list[str]) -> bool:
        try:
            values = array("d", [float(cell or "nan") for cell in cells])
        except ValueError:
            return False
        if "_" in "".join(cells):
            return False
        for held in self._values.values():
            held.extend(values)
        return True

    def _append(self, cell: str) -> None:
        row = len(self._values["."])
        texts = _both_readings(cell)
        for mark, text in zip(".,", texts, strict=True):
            self._values[mark].append(float(text or "nan"))
            if text is None and cell.strip().lower() not in _MISSING:
                # One example is enough, and a column of text must not fill the memory.
                self._unreadable[mark][row] = "" if self._unreadable[mark] else cell
        if texts[0] != texts[1]:
            if all(texts):
                self.doubtful = self.doubtful if self.doubtful and "," in self.doubtful[1] else (row, cell)
            else:
                self.needs.setdefault("." if texts[0] else ",", (row, cell))

    def values(self, decimal: str) -> Array:
        values = np.array(self._values[decimal])
        values[np.isin(values, _SENTINELS) | np.isinf(values)] = math.nan
        return values

    def unreadable(self, decimal: str) -> dict[int, str]:
        return self._unreadable[decimal]


def _both_readings(cell: str) -> tuple[str | None, str | None]:
    """With a decimal point, and with a decimal comma."""
    whole, comma, part = cell.partition(",")
    if comma and len(part) != 3 and part.isdecimal() and whole.removeprefix("-").isdecimal():
        return None, f"{whole}.{part}"  # the common case of a file with decimal commas
    return with_point(cell, "."), with_point(cell, ",")
