"""Printing tables, notes and progress."""

import io
import json
import math
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING

from .table_layout import Column, lay_out, wrapped

if TYPE_CHECKING:
    import pandas as pd

    from ..core.user_terms import UserTerms

_FILE_WIDTH = 80


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


def prepare_streams() -> None:
    """A file or a pipe gets UTF-8, whatever the console's code page."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A legacy console lacks √ and ², which is no reason to stop.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")


def page_width() -> int:
    return max(shutil.get_terminal_size().columns, 40) if sys.stdout.isatty() else _FILE_WIDTH


def _printable(text: str) -> str:
    # A user's file must not be able to send escape codes to the terminal.
    return "".join(character if character.isprintable() else " " for character in text)


def say(text: str) -> None:
    print(_printable(text), file=sys.stderr)


def paragraph(text: str, indent: str = "", hanging: str = "  ") -> None:
    print("\n".join(wrapped(_printable(text), min(page_width(), 120), indent, hanging)))


def show_notes(notes: Iterable[str], form: Format, terms: "UserTerms | None" = None) -> None:
    """Under a table; beside data for a program, on the error stream."""
    for note in notes:
        (paragraph if form is Format.table else say)(as_options(terms.reword(note) if terms else note))


def as_options(message: object) -> str:
    """The message, with Python's keyword written as the option that stands for it."""
    return str(message).replace("extrapolate=True", "--extrapolate")


@contextmanager
def working(message: str = "Loading CoolProp and computing") -> Iterator[None]:
    """Show that the command has not hung, where a person is watching."""
    from rich.console import Console
    from rich.live import Live
    from rich.spinner import Spinner

    console = Console(stderr=True)
    if not console.is_terminal:
        yield
        return
    with Live(Spinner("dots", f"{message}..."), console=console, transient=True) as live:
        # CoolProp holds the interpreter while it loads, so the first frame is drawn now.
        live.refresh()
        yield


def percent(value: float) -> str:
    if math.isnan(value):
        return ""
    return f"{value:.2f}".replace("-0.00", "0.00") if abs(value) < 1e4 else f"{value:.2g}"


def show_columns(
    columns: Mapping[str, Sequence[str]],
    right: Iterable[str] = (),
    *,
    headings: Iterable[str] = (),
    optional: Iterable[str] = (),
) -> None:
    """Aligned text that fits the terminal, or 80 columns in a file. No number or name is cut short.

    If the table is too wide, its ``headings`` columns become lines above their rows (an empty cell repeats
    the one above), prose is wrapped, and the ``optional`` columns are left out, first to last. A table that
    is still too wide is shown in parts, each of which begins with the first column.
    """
    right = set(right)
    table = [
        Column(_printable(name), [_printable(cell) for cell in cells], name in right)
        for name, cells in columns.items()
    ]
    lines, left_out = lay_out(table, page_width(), list(headings), list(optional))
    print("\n".join(lines))
    if left_out:
        paragraph(f"(Left out for width: {', '.join(left_out)}. --format csv has every column.)")


def _plain_value(value: object) -> object:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _records(frame: "pd.DataFrame") -> list[dict[str, object]]:
    return [{str(key): _plain_value(value) for key, value in row.items()} for row in frame.to_dict("records")]


def _text_rows(frame: "pd.DataFrame") -> list[list[str]]:
    cells = (["" if value is None else str(value) for value in row.values()] for row in _records(frame))
    return [list(map(str, frame.columns)), *cells]


def show_data(frame: "pd.DataFrame", form: Format) -> None:
    """A frame for a program to read, with all its digits."""
    from ..files.writer import write_delimited

    if form is Format.json:
        print(json.dumps(_records(frame), indent=1))
    else:
        write_delimited(sys.stdout, _text_rows(frame))


def save_data(frame: "pd.DataFrame", path: Path) -> None:
    """The same in a file, whole or not at all, in the format that its name ends with."""
    from ..core.safe_writing import whole_file
    from ..files.writer import check_table_output, write_table

    if check_table_output(path) == ".json":
        with whole_file(path) as scratch:
            scratch.write_text(json.dumps(_records(frame), indent=1) + "\n", encoding="utf-8")
    else:
        write_table(path, _text_rows(frame))
    say(f"Wrote {path}.")
