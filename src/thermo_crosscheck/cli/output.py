"""Printing tables, notes and progress."""

import json
import math
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import StrEnum
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


def _printable(text: str) -> str:
    # A user's file must not be able to send escape codes to the terminal.
    return "".join(character if character.isprintable() else " " for character in text)


def say(text: str) -> None:
    print(_printable(text), file=sys.stderr)


def paragraph(text: str, indent: str = "", hanging: str = "  ") -> None:
    width = min(shutil.get_terminal_size((110, 0)).columns, 120)
    print(
        textwrap.fill(
            _printable(text),
            width,
            initial_indent=indent,
            subsequent_indent=indent + hanging,
            break_on_hyphens=False,
        )
    )


def show_notes(notes: Iterable[str], form: Format) -> None:
    """Under a table; beside data for a program, on the error stream."""
    for note in notes:
        (paragraph if form is Format.table else say)(note)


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


def show_columns(columns: Mapping[str, Sequence[str]], right: Iterable[str] = ()) -> None:
    """Aligned text. Nothing is cut short, however narrow the terminal."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for name in columns:
        table.add_column(Text(_printable(name)), justify="right" if name in right else "left", no_wrap=True)
    for row in zip(*columns.values(), strict=True):
        table.add_row(*(Text(_printable(cell)) for cell in row))
    console = Console(width=100_000)
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def _plain_value(value: Any) -> Any:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def show_data(frame: "pd.DataFrame", form: Format) -> None:
    """A frame for a program to read, with all its digits."""
    from ..files.writer import write_delimited

    records = [{key: _plain_value(value) for key, value in row.items()} for row in frame.to_dict("records")]
    if form is Format.json:
        print(json.dumps(records, indent=1))
    else:
        cells = (["" if value is None else str(value) for value in record.values()] for record in records)
        write_delimited(sys.stdout, [list(frame.columns), *cells])
