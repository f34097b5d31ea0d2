"""Fit a table of text to a width, without cutting any word."""

import re
import textwrap
from dataclasses import dataclass, field
from itertools import zip_longest

from rich.cells import cell_len

_GAP = "  "
_NARROWEST_PROSE = 20
_UNBROKEN = re.compile(r"\[[^\]]*\]|(?<=\d) (?:%|°[CF]|K|bar|atm)(?!\w)")
"""A unit in brackets, and the space between a number and its unit."""
_NO_BREAK = "\N{NO-BREAK SPACE}"


def _unbroken(text: str) -> str:
    return _UNBROKEN.sub(lambda found: found[0].replace(" ", _NO_BREAK), text)


def wrapped(text: str, width: int, indent: str = "", hanging: str = "") -> list[str]:
    """Lines that break no word or unit."""
    lines = textwrap.wrap(
        _unbroken(text),
        width,
        initial_indent=indent,
        subsequent_indent=indent + hanging,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace(_NO_BREAK, " ") for line in lines]


@dataclass
class Column:
    name: str
    cells: list[str]
    right: bool = False
    width: int = field(init=False)

    def __post_init__(self) -> None:
        self.width = max(map(cell_len, [self.name, *self.cells]))

    @property
    def least(self) -> int:
        """The width with the name and any prose wrapped."""
        words = _unbroken(self.name).split(" ")
        for cell in self.cells:
            is_prose = not self.right and cell_len(cell) > _NARROWEST_PROSE and len(cell.split()) > 2
            words += [*cell.split(), " " * _NARROWEST_PROSE] if is_prose else [cell]
        return max(map(cell_len, words), default=0)

    def lines(self, text: str) -> list[str]:
        if cell_len(text) <= self.width:
            return [text]
        return wrapped(text, self.width)

    def padded(self, text: str) -> str:
        space = " " * (self.width - cell_len(text))
        return space + text if self.right else text + space


def _span(widths: list[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)


def _narrow(columns: list[Column], width: int) -> None:
    """Take the excess from the columns that have most to spare."""
    least = [column.least for column in columns]
    for _ in range(_span([column.width for column in columns]) - width):
        column, limit = max(zip(columns, least, strict=True), key=lambda pair: pair[0].width - pair[1])
        column.width = max(column.width - 1, limit)


def _parts(columns: list[Column], width: int) -> list[list[Column]]:
    first, *rest = columns
    parts, used = [[first]], (start := first.least)
    for column in rest:
        needed = len(_GAP) + column.least
        if used + needed > width and len(parts[-1]) > 1:
            parts, used = [*parts, [Column(first.name, first.cells, first.right)]], start
        parts[-1].append(column)
        used += needed
    return parts


def _titles(headings: list[Column]) -> list[str]:
    """The line that stands above each row, or nothing where it would repeat."""
    titles = []
    above = [""] * len(headings)
    for cells in zip(*(column.cells for column in headings), strict=True):
        current = [cell or previous for cell, previous in zip(cells, above, strict=True)]
        titles.append("" if current == above else ", ".join(filter(None, current)) + ":")
        above = current
    return titles


def _row(columns: list[Column], cells: list[list[str]]) -> list[str]:
    return [
        _GAP.join(column.padded(text) for column, text in zip(columns, line, strict=True)).rstrip()
        for line in zip_longest(*cells, fillvalue="")
    ]


def _block(columns: list[Column], titles: list[str], width: int) -> list[str]:
    _narrow(columns, width)
    # Built upside down, so that every name ends on the rule.
    lines = _row(columns, [column.lines(column.name)[::-1] for column in columns])[::-1]
    lines.append("─" * min(_span([column.width for column in columns]), width))
    for index in range(len(columns[0].cells)):
        if titles and titles[index]:
            lines += [""] * bool(index) + textwrap.wrap(titles[index], width, break_on_hyphens=False)
        lines += _row(columns, [column.lines(column.cells[index]) for column in columns])
    return lines


def lay_out(
    columns: list[Column], width: int, headings: list[str], optional: list[str]
) -> tuple[list[str], list[str]]:
    """The table's lines, and the names of the columns that are left out."""
    titles, left_out = [], []
    if _span([column.width for column in columns]) > width:
        titles = _titles([column for column in columns if column.name in headings])
        columns = [column for column in columns if column.name not in headings]
    for name in optional:
        kept = [column for column in columns if column.name != name]
        if len(kept) < len(columns) and _span([column.least for column in columns]) > width:
            columns = kept
            left_out.append(name)
    lines = [line for part in _parts(columns, width) for line in ["", *_block(part, titles, width)]]
    return lines[1:], left_out
