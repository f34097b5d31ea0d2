"""Measurements from whatever a user names: a frame, a file, a folder, or several of them."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, TypeVar

from .equilibria import from_table, from_thermoml, points
from .measured.reader import Request, read_table
from .measurements import Measurements, NoMeasurementsError, join
from .tables.sources import Source
from .tables.table import ReadOptions, check_keywords
from .thermoml.document import Series, is_xml, read_series
from .thermoml.series_choice import Selection
from .wanted_fluid import Subject, title
from .wording import counted, listed

if TYPE_CHECKING:
    import pandas as pd

Data: TypeAlias = "Source | Iterable[Source]"

_Part = TypeVar("_Part")

_SHOWN_FROM = 20
"""The number of files from which progress is shown."""


def _in_folder(folder: Path, notes: list[str]) -> list[Path]:
    """Only ThermoML says which fluid it is for, so a folder's tables are not read."""
    files = [
        path
        for path in sorted(folder.rglob("*"))
        if not path.is_dir() and not any(part.startswith(".") for part in path.relative_to(folder).parts)
    ]
    found = [path for path in files if path.suffix.lower() == ".xml"]
    others = listed((path.name for path in files if path.suffix.lower() != ".xml"), 6)
    if not found:
        held = f" Name its tables one by one: {others}." if others else ""
        raise ValueError(f"The folder {folder} holds no ThermoML (.xml) file.{held}")
    if others:
        notes.append(f"Passed over in {folder}, as only a folder's .xml files are read: {others}.")
    return found


def list_sources(data: Data) -> tuple[list["Path | pd.DataFrame"], list[str]]:
    """Each frame and each file once, and notes on what a folder holds besides."""
    single = isinstance(data, str | bytes | os.PathLike) or hasattr(data, "itertuples")
    sources: dict[object, Path | pd.DataFrame] = {}
    notes: list[str] = []
    named: Iterable[object] = data if isinstance(data, Iterable) and not single else [data]
    for source in named:
        if isinstance(source, str | os.PathLike):
            path = Path(source)
            for file in _in_folder(path, notes) if path.is_dir() else [path]:
                sources.setdefault(os.path.realpath(file), file)
            continue
        from pandas import DataFrame

        if not isinstance(source, DataFrame):
            raise TypeError(f"data is a path, a DataFrame or a list of those, not {type(source).__name__}.")
        sources[id(source)] = source
    if not sources:
        raise ValueError("data names no file.")
    return list(sources.values()), notes


def _with_progress(sources: list["Path | pd.DataFrame"]) -> Iterator["Path | pd.DataFrame"]:
    if len(sources) < _SHOWN_FROM or not (sys.__stderr__ and sys.__stderr__.isatty()):
        yield from sources
        return
    from rich.console import Console
    from rich.progress import track

    console = Console(file=sys.__stderr__)
    yield from track(sources, f"Reading {len(sources)} files", console=console, transient=True)


def _with_index(source: "Path | pd.DataFrame") -> "Path | pd.DataFrame":
    """A frame's named index is a column like the others."""
    if isinstance(source, Path):
        return source
    levels = [name for name in source.index.names if name is not None and name not in source.columns]
    return source.reset_index(levels) if levels else source


def _read_all(
    data: Data,
    options: ReadOptions,
    selection: Selection,
    of_paper: Callable[[list[Series]], Iterable[_Part]],
    of_table: Callable[[Source], Iterable[_Part]],
    lacking: str,
) -> tuple[list[_Part], list[str]]:
    """What each source holds, and notes on the rest. ``lacking`` opens the error if they hold nothing."""
    check_keywords(options)
    sources, notes = list_sources(data)
    tables = read = 0
    parts: list[_Part] = []
    for source in _with_progress(sources):
        try:
            if isinstance(source, Path) and is_xml(source):
                parts += of_paper(read_series(source))
                read += 1
            else:
                tables += 1
                parts += of_table(_with_index(source))
        except (ValueError, OSError) as error:
            # A table's fault has an option that settles it, and a missing file is a slip in typing.
            is_broken_xml = isinstance(source, Path) and source.suffix.lower() == ".xml"
            if len(sources) == 1 or not (is_broken_xml and os.path.lexists(str(source))):
                raise
            notes.append(f"Not read: {error}")
    if not tables and (idle := [name for name, value in options.items() if value is not None]):
        raise ValueError(f"ThermoML explains itself, so there is no use for {', '.join(idle)}.")
    if not parts:
        where = Path(str(sources[0])).name if len(sources) == 1 else counted(read, "file")
        raise NoMeasurementsError(
            f"{lacking} for {title(selection.subject)} in {where}. "
            f"Found, with their points: {selection.holdings()} {listed(notes, 5, ' ')}".strip()
        )
    if read and selection.subject.components[1:]:
        notes.append("ThermoML's points are taken at their own compositions, whatever the mixture's is.")
    return parts, [*selection.notes(), *notes]


def read_measurements(data: Data, request: Request, options: ReadOptions) -> list[Measurements]:
    """The rows of all sources for each wanted property that they hold. Raises if they hold none."""
    quantities = request.quantities
    selection, names = Selection(quantities, request.subject), {quantity.name for quantity in quantities}
    parts, notes = _read_all(
        data,
        options,
        selection,
        lambda paper: [part for series in paper for part in selection.take(series)],
        partial(read_table, request=request, options=options),
        f"There is no {min(names)}" if len(names) == 1 else "There are no measurements to compare",
    )
    by_quantity = [[part for part in parts if part.quantity is quantity] for quantity in quantities]
    joined = [join(alike) for alike in by_quantity if alike]
    joined[0].notes.extend(notes)
    return joined


def read_phase_equilibria(
    data: Data, subject: Subject, options: ReadOptions, T: float | None, P: float | None
) -> points.Equilibria:
    """The bubble and dew points in all sources. ``T`` and ``P`` serve a table that does not give its own."""
    selection = Selection((), subject)
    parts, notes = _read_all(
        data,
        options,
        selection,
        partial(from_thermoml.equilibria_in, selection=selection),
        lambda source: [from_table.read_table(source, subject, options, T, P)],
        "There are no vapor-liquid equilibria",
    )
    joined = points.join(parts)
    joined.notes.extend(notes)
    return joined
