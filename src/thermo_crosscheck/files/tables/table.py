"""A user's table: its delimiter and headers found, and every row and column used or accounted for."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict, TypeVar

import numpy as np

from ...core.errors import unknown
from ..wording import counted, describe_lines, listed
from .block import Block
from .columns import NONE, Choices, Header, comparable
from .headers import Role, read_header
from .layout import CONVINCING, Heading, Layout, Survey, first_numbers, is_number, survey
from .long_table import long_table
from .sources import MAX_COLUMNS, Row, Rows, Source, frame_rows, readings

if TYPE_CHECKING:
    from array import array

_FEW = 4
_HEADER_WITHIN = 500
_LONGEST_PREAMBLE = 20_000
"""SOCAT's files list every cruise before their header."""

Result = TypeVar("Result")


class ReadOptions(TypedDict, total=False):
    """What settles a table that does not explain itself."""

    columns: Mapping[str, str] | None
    """By role: the header, the column's number from 1, or ``"none"``."""
    units: Mapping[str, str] | None
    encoding: str | None
    decimal: str | None
    sheet: str | None


def check_keywords(options: ReadOptions) -> None:
    if stray := set(options) - set(ReadOptions.__annotations__):
        raise TypeError(f"Unexpected keyword argument {stray.pop()!r}.")


def _by_role(given: Mapping[str, str] | None, keys: Iterable[str]) -> dict[str, str]:
    known = {key.lower(): key for key in keys}
    for key in given or {}:
        if key.lower() not in known:
            raise unknown("column role", key, known.values())
    return {known[key.lower()]: str(value) for key, value in (given or {}).items()}


class Table:
    """A header is a row that names some of ``roles``. ``other_keys`` are roles that only options name.

    Unless it is to be kept ``as_it_stands``, a wide table is made long first.
    """

    def __init__(
        self,
        source: Source,
        roles: Sequence[Role],
        options: ReadOptions,
        other_keys: Iterable[str] = (),
        is_subject: Callable[[str], bool | None] = lambda _: None,
        as_it_stands: bool = False,
    ) -> None:
        check_keywords(options)
        keys = [*(role.key for role in roles), *other_keys]
        columns, units = _by_role(options.get("columns"), keys), _by_role(options.get("units"), keys)
        self._decimal = {"point": ".", "comma": ","}.get(options.get("decimal") or "", options.get("decimal"))
        if self._decimal not in (None, ".", ","):
            raise unknown("decimal mark", self._decimal, ("point", "comma"))
        self._roles, self._chosen = roles, {comparable(label) for label in columns.values()}
        self.notes: list[str] = []
        self.path: Path | None = None
        if isinstance(source, str | os.PathLike):
            self.path = Path(source)
            ways, self._typed, self.notes = readings(self.path, options.get("encoding"), options.get("sheet"))
        elif hasattr(source, "itertuples"):
            ways, self._typed = {"": partial(frame_rows, source)}, True
        else:
            raise TypeError(f"A table is a path or a DataFrame, not {type(source).__name__}.")
        self.name = self.path.name if self.path else "the data"
        self._choices = Choices(self.name, columns, units, not self.path, is_subject)
        reshaped: dict[str, list[str]] = {}
        for way in () if as_it_stands else ways:
            spaced = way == " " and not self._typed
            ways[way], reshaped[way] = long_table(ways[way], roles, self._chosen, self.name, spaced)
        self._way, self._found, names = self._locate(ways, options.get("sheet") is None)
        self.notes += reshaped.get(self._way, [])
        self.layout = Layout(ways[self._way], self._found.start, self._score, names)
        self.blocks: dict[Heading, Block] = {}
        self.failures: dict[Heading, ValueError] = {}

    def _score(self, cells: list[str]) -> int:
        labels = [cell for cell in cells if cell.strip()]
        if len(labels) < 2 or any(map(is_number, labels[:MAX_COLUMNS])):
            return 0
        if len(labels) > MAX_COLUMNS:
            return CONVINCING  # Nothing else is so wide, and to read so many labels takes long.
        return 1 + sum(comparable(label) in self._chosen or self._names_role(label) for label in labels)

    def _names_role(self, label: str) -> bool:
        readings = (read_header(label, role) for role in self._roles if len(label) < 120)
        return any(one.fits or (one.rank is not None and one.unit) for one in readings)

    def _locate(self, ways: dict[str, Rows], any_sheet: bool) -> tuple[str, Survey, tuple[str, ...]]:
        """The way to read the source, its header, and names for its columns if it has none."""
        errors: list[ValueError] = []
        found = {way: survey(rows, self._score, _HEADER_WITHIN, errors) for way, rows in ways.items()}
        if max(one.score for way, one in found.items() if way != " " or self._typed) < CONVINCING:
            for way in ways.keys() - {" "}:
                further = survey(ways[way], self._score, _LONGEST_PREAMBLE, errors)
                found[way] = further if further.score >= CONVINCING else found[way]
        # Spaces separate columns only where nothing else does, since headers and titles hold them too.
        if not self._typed and any(one.score > 1 for way, one in found.items() if way != " "):
            del found[" "]
        way = max(found, key=lambda way: (found[way].score, found[way].width * (way != " ")))
        if not found[way].score or found[way].is_legend or (found[way].score == 1 and way == " "):
            starts = {way: first_numbers(rows, _HEADER_WITHIN) for way, rows in ways.items()}
            best = max(starts, key=lambda way: starts[way][0])
            count, (line, cells) = starts[best]
            numbers = self._chosen - {NONE}
            if count and numbers and all(map(str.isdecimal, numbers)):
                self.notes += [f"The sheet {best} was read."] * (self._typed and len(ways) > 1)
                names = tuple(f"column {place + 1}" for place in range(len(cells)))
                return best, Survey(line=line, start=line), names
            if errors and not found[way].score:
                raise errors[-1]
            if not found[way].score or found[way].is_legend:
                raise ValueError(
                    f"{self.name} has no header row with numbers under it. Give each column a name, such as "
                    "T [K], or name the columns by number, as in --column T=1 --unit T=K."
                )
        if self._typed and any_sheet and len(found) > 1:
            if len(sheets := [name for name, one in found.items() if one.score >= CONVINCING]) > 1:
                raise ValueError(
                    f"{self.name} has data on the sheets {listed(sheets)}. Choose one with --sheet."
                )
            if others := [name for name, one in found.items() if name != way and one.score]:
                self.notes.append(
                    f"The sheet {way} was read, and not {listed(others)}; --sheet names another."
                )
        return way, found[way], ()

    def batches(self) -> Iterator[tuple[Heading, list[Row]]]:
        """The rows of data, read again."""
        return self.layout.batches()

    def _main_heading(self) -> Heading | None:
        """The one that the user's options are meant for."""
        layout = Layout(self.layout.rows, self._found.line, self._score, self.layout.names)
        return next((heading for heading, _ in layout.batches()), None)

    def read(self, plan: Callable[[Header], Callable[[Block], Result]]) -> dict[Heading, Result]:
        """Read the whole table once. For each header, ``plan`` picks columns and says what to make of them.

        Where that fails for some headers of several, their rows are counted in a note.
        """
        main = self._main_heading()
        if main is None:
            raise ValueError(f"{self.name} has no rows under its header.")
        plans: dict[Heading, Callable[[Block], Result]] = {}
        only_point, columns = self._decimal == ".", 0
        for heading, rows in self.layout.batches():
            if heading not in self.blocks:
                if (columns := columns + len(set(heading.labels))) > MAX_COLUMNS:
                    raise ValueError(
                        f"{self.name} has over {MAX_COLUMNS:,} different column names, which is the limit. "
                        "Keep only the columns that you need."
                    )
                try:
                    header = Header(heading, self._choices, main.labels)
                    plans[heading] = plan(header)
                except ValueError as error:
                    self.failures[heading] = error
                    header = Header(heading, Choices(self.name, {}, {}, False, lambda _: None))
                self.blocks[heading] = Block(header, self._way == " " and not self._typed)
            block = self.blocks[heading]
            block.extend(rows, only_point)
            if not (only_point or self._decimal):
                only_point = any("." in column.needs for column in block.columns.values())
        decimal, results = self._decimal or self._decimal_mark(), {}
        for heading, finish in plans.items():
            self.blocks[heading].decimal = decimal
            try:
                results[heading] = finish(self.blocks[heading])
            except ValueError as error:
                self.failures[heading] = error
        if not results:
            raise self.failures.get(main) or next(iter(self.failures.values()))
        return results

    def _decimal_mark(self) -> str:
        needs: dict[str, str] = {}
        doubts: list[tuple[str, str]] = []
        for block in self.blocks.values():
            for column in block.columns.values():
                for mark, (row, cell) in [
                    *column.needs.items(),
                    *([("", column.doubtful)] if column.doubtful else []),
                ]:
                    example = f"{cell.strip()!r} on line {block.line_of(row)}"
                    needs.setdefault(mark, example) if mark else doubts.append((cell, example))
        remedy = "Settle it with --decimal point or --decimal comma."
        if len(needs) == 2:
            raise ValueError(f"{self.name} has both {needs['.']} and {needs[',']}. {remedy}")
        # In a workbook the numbers themselves always have a point; only its text cells may have commas.
        if needs and not (self._typed and "," in needs and any("." in cell for cell, _ in doubts)):
            return next(iter(needs))
        for cell, example in doubts:
            if "," in cell or self._way == ";" or needs:
                raise ValueError(
                    f"In {self.name}, {example} may have a decimal or a thousands mark. {remedy}"
                )
        return "."

    def account(self, hint: Callable[[Block, int], Sequence[str]] = lambda *_: ()) -> list[str]:
        """Notes on all that :meth:`read` has not used. ``hint`` gives the properties that a column holds."""
        notes, layout = list(self.notes), self.layout
        passed: dict[str, array[float]] = {
            "above the header": layout.preamble,
            "of comment": layout.comments,
            "with the header again": layout.repeats,
        }
        lines = [
            f"{counted(len(numbers), 'line')} {what} ({describe_lines(np.array(numbers))})"
            for what, numbers in passed.items()
            if numbers
        ]
        notes += [f"Passed over: {'; '.join(lines)}."] if lines else []
        unused: dict[str, Sequence[str]] = {}
        for heading, block in self.blocks.items():
            if heading in self.failures:
                notes.append(
                    f"{counted(len(block), 'row')} skipped ({describe_lines(block.lines)}), under the header "
                    f"on line {layout.first_lines[heading]}: {self.failures[heading]}"
                )
                continue
            notes += block.notes
            for position, label in enumerate(block.header.labels):
                if position not in block.used:
                    unused[label if label.strip() else f"column {position + 1}"] = hint(block, position)
        return list(dict.fromkeys([*notes, *([_passed_over(unused)] if unused else [])]))


def _passed_over(columns: Mapping[str, Sequence[str]]) -> str:
    """A few columns are given in full, and many by their names alone."""
    if len(columns) <= _FEW:
        hints = (f" (name {' or '.join(held)} to compare it)" if held else "" for held in columns.values())
        return f"Columns passed over: {', '.join(map('{!r}{}'.format, columns, hints))}."
    names = dict.fromkeys(re.sub(r"(?<=\S)\s*[(\[/].*", "", label.strip())[:30] for label in columns)
    held = listed(dict.fromkeys(name for names in columns.values() for name in names), 4)
    return f"Columns passed over: {listed(names, 8)}." + f" You can also compare {held}." * bool(held)
