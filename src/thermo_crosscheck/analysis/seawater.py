"""The fugacity of CO2 for every row of a ship's table."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import zip_longest
from typing import TYPE_CHECKING, Any, NamedTuple, Unpack

import numpy as np
from numpy.typing import NDArray

from ..core.properties import ATMOSPHERE
from ..core.ranges import Array, Mask, Range, checked, fraction
from ..core.safe_writing import PathLike
from ..files import underway
from ..files.tables.block import Block
from ..files.tables.columns import NONE, DoubtError, Found, Header
from ..files.tables.layout import Heading, Layout
from ..files.tables.numbers import with_point
from ..files.tables.sources import Source
from ..files.tables.table import ReadOptions, Table
from ..files.wording import describe_lines
from ..files.writer import write_table
from ..papers import sop_24

if TYPE_CHECKING:
    import pandas as pd

SEA_WATER = Range(271.15, sop_24.TEMPERATURES.high + 0.15)
"""-2 to 40 °C: a little more than the printed range, over which B still holds to 0.5 %."""
EQUILIBRATOR = Range(45e3, 150e3, "Pa")
"""From a lake at 6000 m to well above any weather."""
MICROATMOSPHERE = ATMOSPHERE * 1e-6
RESULT_COLUMNS = ("fCO2_calc_uatm", "fCO2_calc_flag")
_WEATHER = Range(90e3, 106e3, "Pa")
_THINNEST_AIR = 15e3
"""In Pa. An atmosphere in hPa that is taken for Pa, or in kPa for hPa, is below it."""
_MOST_WARMING = 5.0
"""In K. Water warms by about 1 K on its way to the equilibrator, and by 3 K in polar seas."""
_NINES = (999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 99999, 99999.9, 999999)
"""In ppm: what loggers write where they have no value."""


def _unique(names: Sequence[str]) -> list[str]:
    taken: dict[str, None] = {}
    counts: Counter[str] = Counter()
    for place, name in enumerate(names, 1):
        stem = unique = name or f"column {place}"
        while unique in taken:
            counts[stem] += 1
            unique = f"{stem}_{counts[stem] + 1}"
        taken[unique] = None
    return list(taken)


def _input_cells(table: Table, labels: Mapping[Heading, list[str]], decimal: str) -> Iterator[list[str]]:
    """The names of all the file's columns, then each row in their order. ``labels`` are each header's own."""
    names = list(dict.fromkeys(name for own in labels.values() for name in own))
    yield names
    for heading, rows in table.batches():
        if heading not in labels:
            raise ValueError(f"{table.name} has changed since it was read.")
        places = {name: place for place, name in enumerate(labels[heading])}
        width, in_order = len(places), labels[heading] == names
        for _, cells in rows:
            if len(cells) != width:
                cells = (cells + [""] * width)[:width]
            if not in_order:
                cells = [cells[places[name]] if name in places else "" for name in names]
            if decimal == ",":
                cells = [("," in cell and with_point(cell, ",")) or cell for cell in cells]
            yield cells


@dataclass(repr=False)
class FugacityTable:
    """A table with the fugacity of each row.

    The input's cells are read again as they are needed. A pickle holds them, and so needs no file.
    """

    fugacity: Array
    """In Pa; NaN for a skipped row."""
    flags: list[str]
    """Why each row was skipped or is in doubt; empty for a sound one."""
    notes: list[str]
    _cells: Callable[[], Iterator[list[str]]]
    _path: PathLike | None

    def __getstate__(self) -> dict[str, Any]:
        try:
            cells = [row[: -len(RESULT_COLUMNS)] for row in self.rows()]
        except (OSError, ValueError):
            cells = []  # The input is gone or has changed, and the results are still worth keeping.
        return {**vars(self), "_cells": partial(iter, cells)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if released := state.pop("_table", None):
            source = state.pop("_source")
            state["_cells"] = partial(released.cells, state.pop("_decimal"))
            state["_path"] = None if released.is_frame else source
        vars(self).update(state)

    def rows(self) -> Iterator[list[str]]:
        """The header, then each input row with the fugacity [µatm] and its flag added."""
        cells = self._cells()
        yield _unique([*next(cells, []), *RESULT_COLUMNS])
        results = map(float, self.fugacity / MICROATMOSPHERE)
        for row, result, flag in zip_longest(cells, results, self.flags):
            if row is None or flag is None:
                raise ValueError(f"{self._path or 'The frame'} has changed since it was read.")
            yield [*row, f"{result:.4f}" if result == result else "", flag]

    def frame(self) -> "pd.DataFrame":
        """The input's columns as text, then the fugacity [µatm] as a number, and its flag."""
        import pandas as pd

        rows = self.rows()
        header = next(rows)
        return pd.DataFrame(rows, columns=header).assign(**{header[-2]: self.fugacity / MICROATMOSPHERE})

    def write(self, path: PathLike) -> None:
        """Write CSV, TSV, JSON or xlsx, whole or not at all, and never over the input."""
        write_table(path, self.rows(), self._path)

    def __repr__(self) -> str:
        return "\n".join(self.notes)


def _faults(values: dict[str, Array]) -> dict[str, Mask]:
    """The rows that cannot be computed, by reason."""
    faults = {f"{key} is missing": np.isnan(column) for key, column in values.items()}
    valid = {"T": SEA_WATER, "T_sea": SEA_WATER, "P": sop_24.PRESSURES, "salinity": sop_24.SALINITIES}
    for key, column in values.items():
        limits = valid.get(key, Range(0, 1, ""))
        faults[f"{key} is outside its range, {limits}"] = ~limits.holds(column)
    # Water's vapor pressure is 7.4 kPa at 40 °C.
    faults["P is too low; check its unit"] = values["P"] <= (7500 if "salinity" in values else 0)
    return faults


def _doubts(values: dict[str, Array], sound: Mask) -> dict[str, Mask]:
    """The rows that can be computed, but that may rest on a logger's stand-in for a missing value."""
    ppm = np.round(1e6 * values["x"], 4)
    typical = float(np.median(ppm[sound]))
    apart = abs(ppm - typical) > typical / 2
    fill = np.isin(ppm, _NINES) & apart
    doubts = {}
    if "salinity" in values:
        fill |= (ppm == 0) | (np.isin(ppm, _NINES) & (ppm > 1000)) | ((ppm > 10 * typical) & (ppm > 5000))
    doubts["x looks like a fill value"] = fill
    if "T_sea" in values:
        warming = abs(values["T"] - values["T_sea"])
        is_zero = (values["T_sea"] == 273.15) | (values["T"] == 273.15)
        doubts["T and T_sea are too far apart; one may be a fill value"] = warming > np.where(
            is_zero, 3.0, _MOST_WARMING
        )
    return doubts


class _Result(NamedTuple):
    fugacity: Array
    flags: NDArray[np.object_]
    meaning: str
    notes: list[str]


class _Log:
    """Computes the rows under one header."""

    def __init__(self, constants: Mapping[str, float], layout: Layout, header: Header) -> None:
        self._constants, self._layout, self._header = constants, layout, header
        self._columns = underway.UnderwayColumns(header, constants)
        x = self._columns.found.get("x")
        self._x_words = x.label.words if x else frozenset()

    def _values(self, block: Block) -> tuple[dict[str, Array], dict[str, Mask]]:
        values, faults = {}, block.faults(self._layout.text_lines) | self._other_samples(block)
        for key, column in self._columns.found.items():
            numbers = block.numbers(column)
            values[key], faults = numbers.values, faults | numbers.faults
        values |= {key: np.broadcast_to(float(value), len(block)) for key, value in self._constants.items()}
        if "P_ambient" in values:
            values["P"] += values.pop("P_ambient")
        if "sst" in self._x_words and "T_sea" in values:
            block.notes.append("x is for the sea's temperature already, so the equilibrator's is not used.")
            values["T"] = values["T_sea"]
        return {role.key: values[role.key] for role in underway.ROLES if role.key in values}, faults

    def _refuse_a_stated_salinity(self) -> None:
        if self._columns.is_sea_water or self._header.is_settled(underway.SALINITY):
            return
        for line, text in self._layout.remarks:
            if re.search(r"(?:(?i:\bsal(?:inity)?\b)[^\d]{0,12}|\bS\s*=\s*)\d", text):
                raise DoubtError(
                    f"Line {line} of {self._header.name} speaks of a salinity, which has no column. Give it "
                    f"with --salinity, or for air pass --column salinity={NONE}."
                )

    def _other_samples(self, block: Block) -> dict[str, Mask]:
        """An underway system logs standards and marine air between its equilibrator's samples."""
        if column := self._columns.type:
            words = block.words[column.position]
            is_equilibrator = np.array([word.upper().startswith("EQU") for word in words.distinct])
            if is_equilibrator.any():
                block.used.add(column.position)
                return {f"its {column.header} is not EQU": ~is_equilibrator[words.codes] & (words.codes > 0)}
        return {}

    def _impossible_pressures(self, values: dict[str, Array], rows: Mask) -> Mask:
        """The rows whose pressure no equilibrator has. Raises if they are most."""
        P, column = values["P"], self._columns.found.get("P")
        rows = rows & np.isfinite(P)
        # A pressure whose unit the user has given may be meant, however odd.
        meant = column is None or bool(self._header.given_unit(underway.P))
        if self._columns.is_equilibrator_pressure:
            wrong = (P < EQUILIBRATOR.low) | ((P > EQUILIBRATOR.high) & (not meant))
        else:
            hectopascals = (
                column and column.unit and column.unit.scale == 1e3 and _WEATHER.holds(P[rows] / 10).all()
            )
            odd = (P[rows] < _THINNEST_AIR).all() or hectopascals
            wrong = np.full(len(P), bool(odd and not meant and not (values["x"][rows] > 0.01).any()))
        if (wrong & rows).sum() > rows.sum() / 2:
            raise ValueError(self._pressure_fault(column, float(np.median(P[rows]))))
        return wrong

    def _pressure_fault(self, column: Found | None, typical: float) -> str:
        fault = f"is about {typical / 100:.5g} hPa, a pressure that no equilibrator has."
        if column is None:
            return f"P {fault} A bare number is in Pa, so add its unit."
        fault = (
            f"{column.header!r} of {self._header.name} {fault} Give its unit with --unit P=hPa or the like."
        )
        if column.unit and column.unit.datum == "gauge":
            return f"{fault} If it is absolute after all, write hPa_abs."
        if abs(typical) > _THINNEST_AIR:
            return fault
        others = self._columns.other_pressures()
        remedy = f"add that with --column P_ambient=NAME; it may be {others}" if others else "write hPa_gauge"
        return f"{fault} If it is the difference from the room's pressure, {remedy}."

    def _compute(self, state: dict[str, Array]) -> tuple[Array, str]:
        T, P, x = state["T"], state["P"], state["x"]
        if "salinity" not in state:
            meaning = "in air, with no correction for water vapor since there is no salinity"
            return sop_24.fugacity_co2(T, P, x, extrapolate=True), meaning
        wet = "wet" in self._x_words
        x = x if wet else sop_24.wet_mole_fraction(T, P, x, state["salinity"], extrapolate=True)
        fugacity = sop_24.fugacity_co2(T, P, x, extrapolate=True)
        if "T_sea" in state:
            fugacity = sop_24.to_sea_temperature(fugacity, T, state["T_sea"], extrapolate=True)
        where = "the sea temperature" if "T_sea" in state else "T"
        return fugacity, f"in sea water at {where}, with x in {'wet' if wet else 'dried'} air"

    def __call__(self, block: Block) -> _Result:
        self._refuse_a_stated_salinity()
        values, faults = self._values(block)
        if self._constants.get("P", ATMOSPHERE) < _THINNEST_AIR:
            block.notes.append(f"P is {self._constants['P']:g} Pa, far below an atmosphere. Check its unit.")
        flags, sound, notes = np.full(len(block), "", object), np.ones(len(block), bool), []

        def flag(rows: Mask, text: str) -> None:
            if rows.any():
                flags[rows] = text
                notes.append(f"{rows.sum()} {text}: {describe_lines(block.lines[rows])}.")

        impossible = self._impossible_pressures(values, ~np.any(list(faults.values()), axis=0))
        for reason, rows in {**faults, **_faults(values), "no equilibrator has its P": impossible}.items():
            flag(rows & sound, f"skipped, as {reason}")
            sound &= ~rows
        if not sound.any():
            raise ValueError(f"No row of {self._header.name} can be computed. {' '.join(notes)}")
        inside = [sop_24.TEMPERATURES.holds(values[key]) for key in values if key.startswith("T")]
        flag(
            sound & ~np.all(inside, axis=0), f"computed just outside the printed range, {sop_24.TEMPERATURES}"
        )
        for reason, rows in _doubts(values, sound).items():
            flag(rows & sound, f"computed, but {reason}")
        fugacity = np.full(len(block), np.nan)
        fugacity[sound], meaning = self._compute({key: values.pop(key)[sound] for key in list(values)})
        columns = self._columns.found
        used = ", ".join(
            f"{role.key} = {columns[role.key].header}" for role in underway.ROLES if role.key in columns
        )
        return _Result(fugacity, flags, f"{meaning}. Columns: {used}", [*self._columns.notes, *notes])


def fugacity_table(
    data: Source,
    *,
    T: float | None = None,
    P: float | None = None,
    x: float | None = None,
    salinity: float | None = None,
    T_sea: float | None = None,
    **options: Unpack[ReadOptions],
) -> FugacityTable:
    """The fugacity of CO2 for each row of a file or a frame. The keywords stand in for columns.

    With a salinity, x is the analyser's value in dried air and the result is the fugacity in sea water: at
    ``T_sea`` if there is one, else at the equilibrator's T. Without, it is the fugacity in air that holds x.
    """
    table = Table(data, underway.ROLES, options, [underway.TYPE.key], as_it_stands=True)
    given = {"T": T, "P": P, "x": x, "salinity": salinity, "T_sea": T_sea}
    constants = {key: value for key, value in given.items() if value is not None}
    for key in constants.keys() - {"salinity"}:
        (fraction if key == "x" else checked)(constants[key], key)
    results = table.read(partial(_Log, constants, table.layout))
    notes = [*table.account(), *(note for result in results.values() for note in result.notes)]
    blocks = table.blocks
    for heading in table.failures:
        flags = np.full(len(blocks[heading]), "skipped, as its header cannot be used", object)
        results[heading] = _Result(np.full(len(flags), np.nan), flags, "", [])
    order = (
        np.argsort(np.concatenate([blocks[h].lines for h in results])) if len(results) > 1 else slice(None)
    )
    fugacity = np.concatenate([result.fugacity for result in results.values()])[order]
    flags = np.concatenate([result.flags for result in results.values()])[order]
    meanings = "; and ".join(dict.fromkeys(result.meaning for result in results.values() if result.meaning))
    head = f"{np.isfinite(fugacity).sum()} of {len(flags)} rows computed: the fugacity {meanings}."
    labels = {
        heading: _unique([*block.header.labels, *[""] * (block.width - len(heading.labels))])
        for heading, block in blocks.items()
    }
    decimal = next(block.decimal for heading, block in blocks.items() if heading not in table.failures)
    blocks.clear()  # Their cells would double the memory that the result holds.
    cells = partial(_input_cells, table, labels, decimal)
    return FugacityTable(fugacity, flags.tolist(), [head, *notes], cells, table.path)
