"""From a file or a frame to rows of text cells."""

import codecs
import csv
import io
import os
import re
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    import pandas as pd
    from openpyxl import Workbook

Source: TypeAlias = "str | os.PathLike[str] | pd.DataFrame"

MAX_BYTES = 512 * 2**20
"""Of a file, or of a workbook once it is unpacked."""
MAX_COLUMNS = 1000
"""Different column names, in all the headers of a table together."""
DELIMITERS = ("\t", ";", ",", "|", " ")

Row: TypeAlias = tuple[int, list[str]]
"""A line number and the cells."""
Rows: TypeAlias = Callable[[], Iterator[Row]]
"""One way to read a source. Each call starts again, so that no file is held in memory."""

_CHUNK = 2**20
_SMALL_WORKBOOK = 2**22
_MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))


def _check_size(path: Path, size: int) -> None:
    if size > MAX_BYTES:
        raise ValueError(
            f"{path} holds {size / 2**20:.0f} MiB, over the limit of {MAX_BYTES // 2**20} MiB. Split it."
        )


def _decodes(path: Path, encoding: str) -> bool:
    try:
        with path.open(encoding=encoding) as stream:
            while stream.read(_CHUNK):
                pass
    except UnicodeError:
        return False
    return True


def _is_korean(path: Path) -> bool:
    """Python's cp949 takes ``°C`` in cp1252 for a rare syllable; its common letters have two high bytes."""
    with path.open("rb") as stream:
        while chunk := stream.read(_CHUNK):
            if re.search(rb"[\xa1-\xc8][\xa1-\xfe]", chunk):
                return _decodes(path, "cp949")
    return False


def _encoding(path: Path, start: bytes, chosen: str | None) -> tuple[str, bool]:
    """The encoding, and whether it is a code page that had to be inferred."""
    marked = next((name for mark, name in _MARKS if start.startswith(mark)), None)
    if not (chosen or marked) and start.count(0) > len(start) / 5:
        marked = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if name := chosen or marked:
        try:
            if _decodes(path, name):
                return name, False
        except LookupError:
            raise ValueError(f"Unknown encoding {name!r}. Try utf-8, utf-16, cp1252 or cp949.") from None
        raise ValueError(f"{path} is not {name} text. Name its encoding with --encoding.")
    if b"\0" not in start:
        if _decodes(path, "utf-8"):
            return "utf-8", False
        if _is_korean(path):
            return "cp949", True
        if _decodes(path, "cp1252"):
            return "cp1252", True
    raise ValueError(f"{path} is not CSV, TSV or xlsx. If it is text, name its encoding with --encoding.")


def _lines(stream: io.TextIOWrapper, path: Path, delimiter: str) -> Iterator[str]:
    for line in iter(partial(stream.readline, _CHUNK), ""):
        if len(line) == _CHUNK:
            raise ValueError(f"{path} has a line of over a million characters, so it is no table.")
        # A stray quotation mark in a comment must not swallow the lines after it.
        text = line.strip("\ufeff\x1a")
        if text.startswith("#") and text.count('"') % 2:
            text = text.replace('"', "")
        yield text.strip() if delimiter == " " else text


def _rejoined(cells: list[str]) -> list[str]:
    """Where spaces separate the cells, a unit in brackets and an uncertainty belong to the cell before."""
    if not re.search(r"[(\[±]|\+/-", "".join(cells)):
        return cells
    joined: list[str] = []
    for cell in cells:
        last = joined[-1] if joined else ""
        unclosed = last.count("(") + last.count("[") > last.count(")") + last.count("]")
        follows = cell.startswith(("(", "[", "±", "+/-")) and not last.startswith(("(", "[", "#"))
        if last and (unclosed or follows or last.endswith(("±", "+/-"))) and len(last) < 100:
            joined[-1] = f"{last} {cell}"
        else:
            joined.append(cell)
    return joined


def _text_rows(path: Path, encoding: str, delimiter: str) -> Iterator[Row]:
    with path.open(encoding=encoding, newline="") as stream:
        reader = csv.reader(_lines(stream, path, delimiter), delimiter=delimiter, skipinitialspace=True)
        line = 1
        try:
            for cells in reader:
                if reader.line_num > line and any(
                    len(row.split(delimiter)) >= max(len(cells), 2)
                    for cell in cells
                    for row in cell.splitlines()[1:]
                ):
                    raise csv.Error("a quotation mark is never closed")
                yield line, _rejoined(cells) if delimiter == " " else cells
                line = reader.line_num + 1
        except csv.Error as error:
            raise ValueError(f"{path}, line {line}: {error}. Look for a stray quotation mark.") from None


def _cell(value: object) -> str:
    return "" if value is None else str(value)


def _shown(value: object, number_format: str | None) -> str:
    """A workbook's cell as its user sees it, but with all its digits."""
    if isinstance(value, float | int) and number_format and "%" in number_format:
        if "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
            return f"{value * 100:.15g}%"
    elif isinstance(value, list):
        # Text in several fonts, some of which may be raised.
        raised = [getattr(getattr(run, "font", None), "vertAlign", "") == "superscript" for run in value]
        return "".join(
            f"^{run}" if up and str(run) != "o" else str(run) for run, up in zip(value, raised, strict=True)
        )
    return _cell(value)


def _workbook(path: Path) -> "Workbook":
    import openpyxl

    # Opened as a stream, since openpyxl refuses a workbook whose name has another suffix.
    load = partial(openpyxl.load_workbook, io.BytesIO(path.read_bytes()), data_only=True, rich_text=True)
    with zipfile.ZipFile(path) as archive:
        size = sum(member.file_size for member in archive.infolist())
        _check_size(path, size)
        sheets = [name for name in archive.namelist() if "worksheets/" in name and size < _SMALL_WORKBOOK]
        has_raised_type = any(b"superscript" in archive.read(name) for name in sheets)
    if has_raised_type:
        # Read row by row, openpyxl drops the fonts of text that a sheet holds itself.
        whole = load()
        if all(sheet.max_row * sheet.max_column < _SMALL_WORKBOOK for sheet in whole.worksheets):
            return whole
    return load(read_only=True)


def _sheet_rows(path: Path, sheet: str | None) -> dict[str, Rows]:
    def rows(name: str) -> Iterator[Row]:
        try:
            worksheet = workbook[name]
            if workbook.read_only:
                worksheet.reset_dimensions()  # Some programs write a wrong size, which would hide rows.
            for line, cells in enumerate(worksheet.iter_rows(), 1):
                yield line, [_shown(cell.value, cell.number_format) for cell in cells]
        except (SyntaxError, IndexError, zipfile.BadZipFile) as error:
            raise ValueError(f"{path} is a damaged workbook: {error}.") from None

    try:
        workbook = _workbook(path)
    except (KeyError, OSError, SyntaxError, zipfile.BadZipFile):
        raise ValueError(f"{path} is not an xlsx workbook, or it is damaged.") from None
    names = [worksheet.title for worksheet in workbook.worksheets]
    if sheet is not None and sheet not in names:
        raise ValueError(f"{path} has no sheet {sheet!r}. It has: {', '.join(names)}.")
    return {name: partial(rows, name) for name in names if sheet in (None, name)}


def _column_name(name: object) -> str:
    """The levels of a name after the first hold its unit or phase."""
    if not isinstance(name, tuple):
        return str(name)
    first, *others = (str(level) for level in name)
    return " ".join([first, *(f"[{level}]" for level in others if level and not level.startswith("Unnamed"))])


def frame_rows(frame: "pd.DataFrame") -> Iterator[Row]:
    yield 1, [_column_name(name) for name in frame.columns]
    for line, values in enumerate(frame.itertuples(index=False), 2):
        yield line, [_cell(value) for value in values]


def first_bytes(path: Path) -> bytes:
    """The start of a file, once it is known to be there, to hold something and to be within the limit."""
    if not path.is_file():
        raise ValueError(f"{path} is not a plain file." if path.exists() else f"There is no file {path}.")
    _check_size(path, path.stat().st_size)
    with path.open("rb") as stream:
        start = stream.read(4096)
    if not start.strip():
        raise ValueError(f"{path} is empty.")
    return start


def readings(path: Path, encoding: str | None, sheet: str | None) -> tuple[dict[str, Rows], bool, list[str]]:
    """The ways to read a file, by sheet or by delimiter; whether it is a workbook; and notes."""
    start = first_bytes(path)
    if start.startswith(b"PK\x03\x04"):
        return _sheet_rows(path, sheet), True, []
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError(f"{path} is an xls or password-protected workbook. Save it as plain xlsx or CSV.")
    name, inferred = _encoding(path, start, encoding)
    notes = [f"{path.name} was read as {name}; --encoding names another code page."] if inferred else []
    return {delimiter: partial(_text_rows, path, name, delimiter) for delimiter in DELIMITERS}, False, notes
