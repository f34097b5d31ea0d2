"""A user's table: its header found, its columns named, its numbers in SI."""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, TypedDict

import numpy as np

from ..core.errors import unknown
from ..core.ranges import Array, Mask
from .headers import Role, read_header, trailing_unit
from .numbers import Column, with_point
from .sources import Row, Rows, frame_rows, readings
from .units import Unit, find_unit, normal, unit_error

_HEADER_WITHIN = 500
_BATCH = 4096
_LISTED_LINES = 12


class ReadOptions(TypedDict, total=False):
    """What settles a table that does not explain itself."""

    columns: Mapping[str, str] | None
    """The header, or the column's number from 1, by role."""
    units: Mapping[str, str] | None
    encoding: str | None
    decimal: str | None
    sheet: str | None


def check_keywords(options: ReadOptions) -> None:
    if stray := set(options) - set(ReadOptions.__annotations__):
        raise TypeError(f"Unexpected keyword argument {stray.pop()!r}.")


class Found(NamedTuple):
    """A column."""

    position: int
    label: str
    unit: Unit
    phase: str = ""
    saturated: bool = False


@dataclass
class Numbers:
    """Some columns of a table, as they are written. A missing value is NaN."""

    lines: Array
    values: dict[int, Array]
    texts: list[str]
    decimal: str
    problems: dict[int, str] = field(default_factory=dict)
    """By row: what is wrong with it, beyond a missing value."""

    def problem_rows(self) -> dict[str, Mask]:
        """A mask of the rows for each problem."""
        masks: dict[str, Mask] = {
            reason: np.zeros(len(self.lines), bool) for reason in dict.fromkeys(self.problems.values())
        }
        for row, reason in self.problems.items():
            masks[reason][row] = True
        return masks


def describe_lines(lines: Array) -> str:
    """
    >>> describe_lines(np.array([3, 4, 5, 9]))
    'lines 3-5, 9'
    """
    breaks = np.flatnonzero(np.diff(lines) != 1)
    firsts, lasts = lines[np.r_[0, breaks + 1]], lines[np.r_[breaks, -1]]
    pairs = list(zip(firsts[:_LISTED_LINES], lasts[:_LISTED_LINES], strict=True))
    text = ", ".join(f"{first:.0f}" if first == last else f"{first:.0f}-{last:.0f}" for first, last in pairs)
    return f"line{'s' * (len(lines) > 1)} {text}{' and more' * (len(firsts) > _LISTED_LINES)}"


def _plain(label: str) -> str:
    return " ".join(normal(label).lstrip("# ").lower().split())


class Table:
    """``roles`` are all the columns that may be asked for. The header is the row that has most of them."""

    def __init__(self, source: Any, roles: Sequence[Role], options: ReadOptions) -> None:
        check_keywords(options)
        self._columns = self._by_role(options.get("columns"), roles)
        self._units = self._by_role(options.get("units"), roles)
        self._decimal = {"point": ".", "comma": ","}.get(options.get("decimal") or "", options.get("decimal"))
        if self._decimal not in (None, ".", ","):
            raise unknown("decimal mark", self._decimal, ("point", "comma"))
        self._roles = roles
        self._unreadable: ValueError | None = None
        self.is_frame = hasattr(source, "itertuples")
        self.notes: list[str] = []
        if self.is_frame:
            self.name, typed = "the data", True
            ways: dict[str, Rows] = {"": partial(frame_rows, source)}
        else:
            self.name = Path(source).name
            ways, typed, self.notes = readings(Path(source), options.get("encoding"), options.get("sheet"))
        self._locate_header(ways, typed)

    @staticmethod
    def _by_role(given: Mapping[str, str] | None, roles: Sequence[Role]) -> dict[str, str]:
        keys = {role.key.lower(): role.key for role in roles}
        for key in given or {}:
            if key.lower() not in keys:
                raise unknown("column role", key, keys.values())
        return {keys[key.lower()]: str(value) for key, value in (given or {}).items()}

    def _score(self, cells: list[str]) -> int:
        labels = [cell for cell in cells[:1000] if cell.strip()]
        if len(labels) < 2 or any(with_point(label, ".") for label in labels):
            return 0
        chosen = {_plain(label) for label in self._columns.values()}
        known = [
            _plain(label) in chosen or any(read_header(label, r).rank < len(r.names) for r in self._roles)
            for label in labels
        ]
        return 1 + sum(known)

    def _best_header(self, rows: Rows) -> tuple[int, int, int, list[str]]:
        """The score, width, line and cells of the likeliest header that has numbers under it."""
        best = pending = (0, 0, 0, [""])
        try:
            for line, cells in islice(rows(), _HEADER_WITHIN):
                if score := self._score(cells):
                    pending = (score, len(cells), line, cells) if score >= pending[0] else pending
                elif len(cells) > 1 and any(with_point(cell, mark) for cell in cells for mark in ".,"):
                    best = pending
        except ValueError as error:
            self._unreadable = error  # A wrong delimiter may trip over quotation marks.
        return pending if pending[0] > max(best[0], 2) else best

    def _locate_header(self, ways: dict[str, Rows], typed: bool) -> None:
        headers = {way: self._best_header(rows) for way, rows in ways.items()}
        # Spaces separate columns only where nothing else does, since headers and titles hold them too.
        if any(header[0] > 1 for way, header in headers.items() if way != " ") and not typed:
            del headers[" "]
        way = max(headers, key=lambda way: headers[way][:2] if way != " " else (headers[way][0], 0))
        score, _, self._after, cells = headers[way]
        if not score:
            raise self._unreadable or ValueError(
                f"{self.name} has no header row with numbers under it. Give each column a name, such as "
                "T [K]."
            )
        if typed and len(sheets := [name for name, header in headers.items() if header[0] > 2]) > 1:
            raise ValueError(
                f"{self.name} has data on the sheets {', '.join(sheets)}. Choose one with --sheet."
            )
        self._rows, self._way, self._typed = ways[way], way, typed
        while not cells[-1].strip():
            cells = cells[:-1]
        self.header = [cells[0].lstrip("# "), *cells[1:]]
        self.width = len(cells)
        """Of the widest row that has been read."""
        self._take_units_row()

    def _take_units_row(self) -> None:
        line, cells = next(self.rows(), (0, []))
        units = [cell.strip().strip("[]").strip() for cell in cells]
        kinds = {role.kind for role in self._roles if role.kind}
        if any(with_point(unit, mark) for unit in units if unit != "1" for mark in ".,"):
            return
        if any(find_unit(unit.strip("()"), kind) for unit in units if unit for kind in kinds):
            pairs = zip(self.header, units + [""] * len(self.header), strict=False)
            self.header = [f"{name} [{unit}]" if unit else name for name, unit in pairs]
            self._after = line

    def rows(self) -> Iterator[Row]:
        """The rows under the header, less empty rows and comments."""
        after, width = self._after, len(self.header)
        for line, cells in self._rows():
            if line > after and cells and (cells[0].strip() or "".join(cells).strip()):
                if cells[0].startswith("#") and not (len(cells) >= width and with_point(cells[1], ".")):
                    continue
                yield line, cells

    def _chosen(self, role: Role) -> list[int]:
        wanted = self._columns[role.key]
        found = [i for i, label in enumerate(self.header) if _plain(label) == _plain(wanted)]
        if not found and wanted.isdecimal() and 1 <= int(wanted) <= len(self.header):
            return [int(wanted) - 1]
        found = found or [
            i for i, label in enumerate(self.header) if _plain(label).startswith(f"{_plain(wanted)} ")
        ]
        if not found:
            raise unknown(f"column in {self.name}:", wanted, self.header)
        return found

    def positions(self, role: Role, phase: str | None = None) -> list[int]:
        """The columns that may hold a role. With ``phase``, not those that are marked as the other phase."""
        if role.key in self._columns:
            return self._chosen(role)
        taken = {i for other in self._roles if other.key in self._columns for i in self._chosen(other)}
        ranks = {
            i: header.rank
            for i, label in enumerate(self.header)
            if i not in taken
            and (header := read_header(label, role)).rank < len(role.names)
            and (phase is None or header.phase in ("", phase))
        }
        return [i for i, rank in ranks.items() if rank == min(ranks.values())]

    def find(self, role: Role, phase: str | None = None) -> Found | None:
        positions = self.positions(role, phase)
        if len(positions) > 1:
            listed = " and ".join(f"{self.header[i]!r} (column {i + 1})" for i in positions)
            raise ValueError(
                f"In {self.name}, {listed} could each be the {role.what}. Choose one with "
                f"--column {role.key}=NAME, or by its number."
            )
        if not positions:
            return None
        label = self.header[positions[0]]
        header = read_header(label, role)
        return Found(
            positions[0], label, self._unit(role, label, header.unit), header.phase, header.saturated
        )

    def require(self, role: Role, phase: str | None = None, otherwise: str = "") -> Found:
        found = self.find(role, phase)
        if found is None:
            raise ValueError(
                f"{self.name} has no column for the {role.what}. Its columns are: "
                f"{', '.join(self.header[:40])}. "
                f"Name one with --column {role.key}=NAME{otherwise}."
            )
        return found

    def _unit(self, role: Role, label: str, spelling: str) -> Unit:
        if role.kind is None:
            return Unit()
        spelling = self._units.get(role.key) or spelling or trailing_unit(label, role.kind)
        # A frame comes from Python, where all values are SI.
        if not spelling and (role.unit_optional or self.is_frame):
            return Unit()
        if spelling and (unit := find_unit(spelling, role.kind)):
            return unit
        cause = unit_error(spelling, role.kind) if spelling else "It has no unit."
        example = role.kind.examples.split(", ")[0]
        raise ValueError(
            f"Column {label!r} of {self.name}: {cause} Give it with --unit {role.key}={example} or the like."
        )

    def numbers(self, found: Sequence[Found], text: Found | None = None) -> Numbers:
        """Read the whole table once for these columns, and for one column of words."""
        columns = {column.position: Column() for column in found}
        lines, texts, width = array("d"), [], len(self.header)
        problems: dict[int, str] = {}
        rows, only_point = self.rows(), self._decimal == "."
        while batch := list(islice(rows, _BATCH)):
            for row, (_, cells) in enumerate(batch, len(lines)):
                if len(cells) != width:
                    if "".join(cells[width:]).strip():
                        problems[row] = "it has more cells than the header"
                        self.width = max(self.width, len(cells))
                    elif self._way == " " and not self._typed:
                        problems[row] = "it has too few cells to tell which is which"
                    cells += [""] * (width - len(cells))
            lines.extend([line for line, _ in batch])
            for position, column in columns.items():
                column.extend([cells[position] for _, cells in batch], only_point)
            if text:
                texts += [cells[text.position].strip().lower() for _, cells in batch]
            only_point = self._decimal != "," and (
                only_point or any("." in c.needs for c in columns.values())
            )
        if not lines:
            raise ValueError(f"{self.name} has no rows under its header.")
        decimal = self._decimal or self._decimal_mark(list(columns.values()), lines)
        for position, column in columns.items():
            unreadable = column.unreadable(decimal)
            example = next(iter(unreadable.values()), "")[:30]
            reason = f"{self.header[position]!r} is no number, such as {example!r}"
            problems = {**dict.fromkeys(unreadable, reason), **problems}
        values = {position: column.values(decimal) for position, column in columns.items()}
        return Numbers(np.array(lines), values, texts, decimal, problems)

    def _decimal_mark(self, columns: list[Column], lines: Sequence[float]) -> str:
        def example(found: tuple[int, str]) -> str:
            return f"{found[1].strip()!r} on line {lines[found[0]]:.0f}"

        needs = {mark: found for column in columns for mark, found in column.needs.items()}
        remedy = "Settle it with --decimal point or --decimal comma."
        if len(needs) == 2:
            raise ValueError(
                f"{self.name} has both {example(needs['.'])} and {example(needs[','])}. {remedy}"
            )
        doubts = [column.doubtful for column in columns if column.doubtful]
        # In a workbook the numbers themselves always have a point; only its text cells may have commas.
        if needs and not (self._typed and "," in needs and any("." in cell for _, cell in doubts)):
            return next(iter(needs))
        for doubt in doubts:
            if "," in doubt[1] or self._way == ";" or needs:
                raise ValueError(
                    f"In {self.name}, {example(doubt)} may have a decimal or a thousands mark. {remedy}"
                )
        return "."
