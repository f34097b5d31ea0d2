"""Writing rows of text as CSV, TSV, JSON or xlsx, so that a spreadsheet runs none of it."""

import csv
import json
import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TextIO

from ..core.safe_writing import PathLike, check_output, whole_file
from .spelling import NUMBER

SUFFIXES = (".csv", ".tsv", ".txt", ".json", ".xlsx")

_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,14})(?:\.\d+)?(?:[eE][-+]?\d+)?")
"""Not a code such as 007 or 01112018, which would lose its zeros as a number."""
_FORMULA_IN_ROW = re.compile(rf"\0\s*(?:[=@]|(?!{NUMBER}\s*(?:\0|$))[-+]\s*[^\0\s])")
_XLSX_ROWS = 1_048_576


def inert(cell: str) -> str:
    """The cell, with an apostrophe before it if a spreadsheet would take it for a formula.

    >>> inert("=1+1"), inert("-3.5")
    ("'=1+1", '-3.5')
    """
    return f"'{cell}" if _FORMULA_IN_ROW.match(f"\0{cell}") else cell


def _typed(cell: str) -> str | float | None:
    if _PLAIN_NUMBER.fullmatch(cell.strip()) and math.isfinite(float(cell)):
        return int(cell) if cell.strip(" -").isdigit() else float(cell)
    return cell or None


def write_delimited(stream: TextIO, rows: Iterable[Sequence[str]], delimiter: str = ",") -> None:
    safe = (list(map(inert, row)) if _FORMULA_IN_ROW.search("\0" + "\0".join(row)) else row for row in rows)
    csv.writer(stream, delimiter=delimiter, lineterminator="\n").writerows(safe)


def write_json(stream: TextIO, rows: Iterable[Sequence[str]]) -> None:
    """One object a row. The first row is the header, whose names must differ."""
    remaining = iter(rows)
    header = next(remaining)
    stream.write("[")
    for index, row in enumerate(remaining):
        stream.write(
            ("," if index else "") + "\n" + json.dumps(dict(zip(header, map(_typed, row), strict=True)))
        )
    stream.write("\n]\n")


def _write_workbook(path: Path, rows: Iterable[Sequence[str]]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet()

    def cell(text: str) -> object:
        value = _typed(text)
        if text.endswith("%") and isinstance(percent := _typed(text[:-1]), float | int):
            share = WriteOnlyCell(sheet, percent / 100)
            share.number_format = "0.0##%"
            return share
        if not isinstance(value, str):
            return value
        held = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        held.data_type = "s"
        return held

    for count, row in enumerate(rows, 1):
        if count > _XLSX_ROWS:
            raise ValueError(f"A workbook holds at most {_XLSX_ROWS} rows. Write CSV instead.")
        sheet.append([cell(text) for text in row])
    workbook.save(path)


def check_table_output(path: PathLike, source: PathLike | None = None) -> str:
    """Raise now if the table could not be written there; else return the suffix."""
    suffix = check_output(path, source).suffix.lower()
    if suffix not in SUFFIXES:
        raise ValueError(f"Cannot tell the format of {path}. End its name with one of {', '.join(SUFFIXES)}.")
    return suffix


def write_table(path: PathLike, rows: Iterable[Sequence[str]], source: PathLike | None = None) -> None:
    """Write the file whole or not at all, in the format that its suffix names."""
    suffix = check_table_output(path, source)
    with whole_file(path, source) as scratch:
        if suffix == ".xlsx":
            return _write_workbook(scratch, rows)
        with scratch.open("w", encoding="utf-8", newline="") as stream:
            if suffix == ".json":
                return write_json(stream, rows)
            return write_delimited(stream, rows, "," if suffix == ".csv" else "\t")
