"""Which rows of a table are headers, which are data, and which are remarks."""

import re
from array import array
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice, zip_longest
from typing import NamedTuple

from .. import units
from ..spelling import POWER_OF_TEN, normal
from .headers import MARKS, plain_label
from .numbers import is_missing, read_cell
from .sources import MAX_COLUMNS, Row, Rows

Score = Callable[[list[str]], int]
"""1 for a row of labels, and 1 more for each that names a role; 0 for any other row."""
CONVINCING = 3
"""The score of a row that names two roles."""

_BATCH_CELLS = 32768
_LONGEST_RUN = 200
_PLAIN = re.compile(r"[-+]?\d[\d.,]*(?:[eE][-+]?\d+)? *").fullmatch
_STATED = re.compile(r"(?i)\W*(?:t|temp|temperature|p|pres|press|pressure)\s*(?:[(\[/].*)?[\s:=]*").fullmatch


class Heading(NamedTuple):
    """A header, with what the rows under and over it add."""

    names: tuple[str, ...]
    labels: tuple[str, ...]
    """The names, with their units and phases."""
    groups: tuple[str, ...]
    """For each column, what the row above puts over it."""


def is_number(cell: str) -> bool:
    if _PLAIN(cell):
        return True
    found = cell and next(filter(None, read_cell(cell)), None)
    return bool(found and (not found.suffix or units.is_our_unit(found.suffix)))


def _trimmed(cells: list[str]) -> list[str]:
    filled = [place for place, cell in enumerate(cells) if cell.strip()]
    return cells[: filled[-1] + 1] if filled else []


def _names(cells: list[str]) -> tuple[str, ...]:
    first, *others = _trimmed(cells)
    return (first.lstrip("# "), *others)


def _bare(cell: str) -> str:
    text = cell.strip().lstrip("#/ ")
    return text[1:-1].strip() if re.fullmatch(r"\[.*\]|\([^()]*\)", text) else text


def _is_scale(cell: str) -> bool:
    return bool(re.fullmatch(rf"[x×*]\s*(?:{POWER_OF_TEN}|10+)", normal(cell)))


def is_unit_cell(cell: str) -> bool:
    text = re.sub(r"^[x×]\s*(?=10)", "", _bare(cell))
    return text not in ("", "1") and len(text) < 60 and (units.is_our_unit(text) or _is_scale(_bare(cell)))


def has_units(cells: list[str]) -> bool:
    numbers = any(is_number(cell) and not is_unit_cell(cell) for cell in cells if _bare(cell) != "1")
    # A row of data may hold a lone C or F, or a power of ten, but has no cell that is missing.
    lone = all(len(cell.strip()) == 1 for cell in cells if is_unit_cell(cell))
    gaps = any(is_missing(cell) and cell.strip(" -") for cell in cells)
    return not numbers and any(map(is_unit_cell, cells[:MAX_COLUMNS])) and not (lone and gaps)


def with_unit(name: str, cell: str) -> str:
    return f"{name} [{unit}]" if (unit := _bare(cell)) else name


def _mostly_units(cells: list[str]) -> bool:
    return (
        2 * sum(map(is_unit_cell, cells[:MAX_COLUMNS])) > len(_trimmed(cells))
        and len(max(cells, key=len)) > 1
    )


def only_units(cells: list[str]) -> bool:
    """K and cP are names of properties too, so such a row could pass for a header."""
    return all(is_unit_cell(cell) or _bare(cell) in ("", "-", "1") for cell in cells)


def _is_mark(cell: str) -> bool:
    words = re.findall(r"[^\W_]+", plain_label(cell).lower())
    return bool(set(words) & MARKS) and set(words) <= {*MARKS, "phase"}


def _spread(cells: list[str], width: int) -> list[str]:
    """A merged cell stands over the empty ones to its right."""
    spread = [""]
    for cell in (cells + [""] * width)[:width]:
        spread.append(cell.strip() or spread[-1])
    return spread[1:]


def _groups(above: list[str], labels: list[str]) -> tuple[str, ...]:
    filled = [cell for cell in above if cell.strip()]
    is_title = not filled or (above[0].strip() and sum(map(_is_mark, filled)) < 2)
    groups = [] if is_title else _spread(above, len(labels))
    # A word that is centred over its columns leaves the first of them out, and then nothing is sure.
    inside = {label for label, group in zip(labels, groups, strict=False) if group}
    if any(label in inside for label, group in zip(labels, groups, strict=False) if not group):
        return ()
    return tuple(groups)


def _is_comment(cells: list[str], width: int) -> bool:
    """#7 may be the name of a sample."""
    first = cells[0]
    named = first[1:2].strip() and len(cells) >= max(width, 2) and is_number(cells[1])
    return first.startswith("#") and not named


class Layout:
    """Walks a table from its first header on. A file may hold several logs, each with its header.

    ``names`` are for a table that has no header. Then ``start`` is its first line of data.
    """

    def __init__(self, rows: Rows, start: int, score: Score, names: tuple[str, ...] = ()) -> None:
        self.rows, self.start, self._score, self.names = rows, start, score, names
        self._begin()

    def _begin(self) -> None:
        self.remarks: list[tuple[int, str]] = []
        """The line and text of each title, comment and line of text."""
        self.preamble, self.comments, self.repeats = array("d"), array("d"), array("d")
        self.text_lines = array("d")
        """Of the remarks that stand among the data, and are returned with them."""
        self._heading = Heading(self.names, self.names, ())
        self.first_lines: dict[Heading, int] = {self._heading: self.start} if self.names else {}
        self._blank = 0

    def _remark(self, row: Row, lines: "array[float]") -> None:
        text = " ".join(filter(None, (cell.strip() for cell in row[1][:20])))
        self.remarks.append((row[0], text[:300].lstrip("# ")))
        lines.append(row[0])

    def _is_header(self, row: Row, data: list[str]) -> bool:
        line, cells = row
        if line == self.start or _names(cells) == self._heading.names:
            return True
        score = 0 if only_units(cells) or (self.names and line < self.start) else self._score(cells)
        labels = _names(cells)
        covers = bool(data) and all(
            place < len(labels) and not is_missing(labels[place])
            for place, cell in enumerate(data)
            if is_number(cell)
        )
        if cells[0].startswith("#"):
            return covers and score >= CONVINCING and len(labels) == len(_trimmed(data))
        set_apart = self._blank == line - 1 or any(re.search(r"\w\s*[(\[/].", label) for label in labels)
        return score >= CONVINCING or (covers and len(set(labels)) > 1 and score + set_apart >= 2)

    def _stack(self, names: tuple[str, ...], under: list[Row]) -> tuple[list[str], list[Row]]:
        """The labels with the units and phases from the rows under them, and the rows that are neither."""
        labels, others = list(names), []
        for row in under:
            cells, filled = row[1], [cell for cell in row[1] if cell.strip()]
            if len(filled) > 1 and sum(map(_is_mark, filled)) >= max(2, len(filled) - 2):
                pairs = zip_longest(
                    _spread(labels, max(len(labels), len(_trimmed(cells)))), cells, fillvalue=""
                )
                labels = [f"{name} ({mark.strip()})" if mark.strip() else name for name, mark in pairs]
            elif has_units(cells) and (len(filled) > 1 or not cells[0].strip() or len(under) == 1):
                pairs = zip_longest(labels, cells[: len(labels)], fillvalue="")
                labels = [with_unit(name, cell) for name, cell in pairs]
            else:
                others.append(row)
        return _trimmed(labels), others

    def _settle(self, run: list[Row], data: list[str]) -> Iterator[tuple[Heading, list[Row]]]:
        """Sort out the rows without numbers that stand before ``data``."""
        headers = [place for place, row in enumerate(run) if self._is_header(row, data)]
        forced = [place for place in headers if run[place][0] == self.start]
        place = max(forced or headers[::-1], key=lambda place: self._score(run[place][1]), default=None)
        if place is None:
            # A row of units alone gives new units to the same columns.
            place = next((i for i, row in enumerate(run) if has_units(row[1]) and only_units(row[1])), None)
            if place is None or sum(bool(cell.strip()) for cell in run[place][1]) < 2:
                yield from self._as_text(run)
                return
            names, under = self._heading.names, run[place:]
        else:
            names, under = _names(run[place][1]), run[place + 1 :]
        labels, others = self._stack(names, [row for row in under if _names(row[1]) != names])
        self.repeats.extend(line for line, cells in under if _names(cells) == names)
        line, before = run[place][0], run[:place]
        groups = _groups(before[-1][1], labels) if before and before[-1][0] == line - 1 else ()
        yield from self._as_text(before[:-1] if groups else before)
        # A log that repeats its names need not repeat the rows over and under them.
        if names != self._heading.names or tuple(labels) != names or groups:
            self._heading = Heading(names, tuple(labels), groups)
        if self._heading in self.first_lines:
            self.repeats.append(line)
        self.first_lines.setdefault(self._heading, line)
        yield from self._as_text(others)

    def _as_text(self, rows: list[Row]) -> Iterator[tuple[Heading, list[Row]]]:
        data = []
        for row in rows:
            if row[0] < self.start:
                self._remark(row, self.preamble)
            elif _is_comment(row[1], len(self._heading.labels)):
                self._remark(row, self.comments)
            elif _names(row[1]) == self._heading.names:
                self.repeats.append(row[0])
            else:
                data.append(row)
                if not any(is_missing(cell) for cell in _trimmed(row[1])[1:] if cell.strip()):
                    self._remark(row, self.text_lines)
        if data:
            yield self._heading, data

    def _numbers_in(self, row: Row, run: list[Row]) -> list[int]:
        """The places of a row's numbers; none for a comment, a row of units or a stated condition."""
        line, cells = row
        if line < self.start + (not self.names) or _is_comment(cells, len(self._heading.labels)):
            return []
        places = [place for place, cell in enumerate(cells) if is_number(cell)]
        filled = [cell for cell in cells if cell.strip()]
        if len(places) == 1 and len(filled) <= 3:
            alone = len(filled) == 1 and not _PLAIN(filled[0]) and re.search(r"[A-Za-z]{3}|[KC]$", filled[0])
            if alone or (_STATED(filled[0]) and re.search(r"[:=(\[/]|\w\w", filled[0] + "".join(filled[2:]))):
                return []
        return [] if places and run and has_units(cells) else places

    def batches(self) -> Iterator[tuple[Heading, list[Row]]]:
        """The rows of data in their order, some at a time, with the heading that they stand under."""
        self._begin()
        run: list[Row] = []
        batch: list[Row] = []
        width = first = last = size = 0
        for row in self.rows():
            cells = row[1]
            # Most rows have their numbers where the last one had them.
            if (
                len(cells) == width > 0
                and _PLAIN(cells[first])
                and _PLAIN(cells[last])
                and cells[0][:1] != "#"
            ):
                batch.append(row)
            elif not "".join(cells).strip():
                self._blank = row[0]
            elif places := self._numbers_in(row, run):
                yield from self._settle(run, cells) if run else ()
                run = []
                batch.append(row)
                width, first, last = len(cells), places[0], places[-1]
                size = min(4096, _BATCH_CELLS // width + 1)
            else:
                if batch:
                    yield self._heading, batch
                batch, width = [], 0
                if len(run) > _LONGEST_RUN and not 0 <= row[0] - self.start < 10:
                    yield from self._settle(run, [])
                    run = []
                run.append(row)
            if len(batch) >= size > 0:
                yield self._heading, batch
                batch = []
        if batch:
            yield self._heading, batch
        yield from self._settle(run, [])


class Survey(NamedTuple):
    """What the start of a table shows, under one delimiter or on one sheet."""

    score: int = 0
    width: int = 0
    line: int = 0
    """Of the best header."""
    start: int = 0
    """Of the first header that is convincing, or is the same as the best."""
    is_legend: bool = False
    """Whether the best header is a comment that has fewer cells than the rows under it."""


def _is_under(header: tuple[int, int, list[str]], line: int, cells: list[str]) -> bool:
    """Whether a row gives the units of a header, though some may be unknown."""
    return only_units(cells) or (header[0] >= CONVINCING and header[1] == line - 1 and _mostly_units(cells))


def survey(rows: Rows, score: Score, limit: int, errors: list[ValueError]) -> Survey:
    """Find the likeliest header that has numbers under it."""
    confirmed: list[tuple[int, int, list[str]]] = []
    widths: dict[int, int] = {}
    pending = None
    try:
        for line, cells in islice(rows(), limit):
            if (points := score(cells)) and not (pending and _is_under(pending, line, cells)):
                again = pending and _names(cells) == _names(pending[2])
                if not pending or (points >= pending[0] and not again):
                    pending = (points, line, cells)
            elif pending and len(cells) > 1 and any(map(is_number, cells)):
                confirmed.append(pending)
                widths[pending[1]], pending = len(_trimmed(cells)), None
    except ValueError as error:
        errors.append(error)  # A wrong delimiter may trip over quotation marks.
    if pending and pending[0] > max([CONVINCING - 1, *(header[0] for header in confirmed)]):
        confirmed.append(pending)
    if not confirmed:
        return Survey()
    points, _, cells = max(confirmed)
    line = next(line for _, line, other in confirmed if _names(other) == _names(cells))
    start = min([line, *(line for points, line, _ in confirmed if points >= CONVINCING)])
    return Survey(points, len(cells), line, start, cells[0][:1] == "#" and len(cells) < widths.get(line, 0))


def first_numbers(rows: Rows, limit: int) -> tuple[int, Row]:
    """The first row that is mostly numbers, after the count of them."""
    with suppress(ValueError):
        for line, cells in islice(rows(), limit):
            count = sum(map(is_number, cells))
            if count > 1 and 2 * count > len(_trimmed(cells)) and not _is_comment(cells, 0):
                return count, (line, _trimmed(cells))
    return 0, (0, [])
