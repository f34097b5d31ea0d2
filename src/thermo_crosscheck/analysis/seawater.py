"""The fugacity of CO2 for every row of a ship's table."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from ..core.properties import ATMOSPHERE
from ..core.ranges import Array, Mask, Range, checked, fraction
from ..core.safe_writing import PathLike
from ..files import units
from ..files.headers import Role
from ..files.measured_table import PRESSURE, TEMPERATURE
from ..files.numbers import with_point
from ..files.table import ReadOptions, Table, describe_lines
from ..files.writer import write_table
from ..papers import sop_24

if TYPE_CHECKING:
    import pandas as pd

SEA_WATER = Range(271.15, sop_24.TEMPERATURES.high + 0.15)
"""-2 to 40 °C: a little more than the printed range, over which B still holds to 0.5 %."""
MICROATMOSPHERE = ATMOSPHERE * 1e-6
RESULT_COLUMNS = ("fCO2_calc_uatm", "fCO2_calc_flag")

_EQUILIBRATOR = "{0} equ|{0} eq|{0} equi|{0} equil|{0} equilibrator|equ {0}|eq {0}|equilibrator {0}"


def _at_equilibrator(role: Role) -> Role:
    names = "|".join(_EQUILIBRATOR.format(name) for name in role.names[0].split("|"))
    return replace(role, names=(names, *role.names))


_T, _P = _at_equilibrator(TEMPERATURE), _at_equilibrator(PRESSURE)
_X = _at_equilibrator(
    Role("x", "CO2 mole fraction", units.FRACTION, ("xco2|x|co2|xco2 dry|xco2 sw|xco2 water",))
)
_SALINITY = Role(
    "salinity", "salinity", units.SALINITY, ("sal|salinity|s|sss|psal|염분",), unit_optional=True
)
_T_SEA = Role(
    "T_sea", "sea temperature", units.TEMPERATURE, ("sst|t sea|sea temperature|sea surface temperature|수온",)
)
_ROLES = (_T, _P, _X, _SALINITY, _T_SEA)


@dataclass(repr=False)
class FugacityTable:
    """A table with the fugacity of each row. The input's cells are read again as they are needed."""

    fugacity: Array
    """In Pa; NaN for a skipped row."""
    flags: list[str]
    """Why each row was skipped or is in doubt; empty for a sound one."""
    notes: list[str]
    _table: Table
    _decimal: str
    _source: Any

    def _header(self, width: int) -> list[str]:
        names: list[str] = []
        for name in [*self._table.header, *[""] * (width - len(self._table.header)), *RESULT_COLUMNS]:
            unique = name or f"column {len(names) + 1}"
            while unique in names:
                unique += "_2"
            names.append(unique)
        return names

    def rows(self) -> Iterator[list[str]]:
        """The header, then each input row with the fugacity [µatm] and its flag added."""
        width = self._table.width
        yield self._header(width)
        results = map(float, self.fugacity / MICROATMOSPHERE)
        for row, result, flag in zip_longest(self._table.rows(), results, self.flags):
            if row is None or flag is None:
                raise ValueError(f"{self._table.name} has changed since it was read.")
            cells = row[1]
            if len(cells) != width:
                cells = (cells + [""] * width)[:width]
            if self._decimal == ",":
                cells = [("," in cell and with_point(cell, ",")) or cell for cell in cells]
            yield [*cells, f"{result:.4f}" if result == result else "", flag]

    def frame(self) -> "pd.DataFrame":
        """The input's columns as text, then the fugacity [µatm] as a number, and its flag."""
        import pandas as pd

        rows = self.rows()
        header = next(rows)
        return pd.DataFrame(rows, columns=header).assign(**{header[-2]: self.fugacity / MICROATMOSPHERE})

    def write(self, path: PathLike) -> None:
        """Write CSV, TSV, JSON or xlsx, whole or not at all, and never over the input."""
        write_table(path, self.rows(), None if self._table.is_frame else self._source)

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


def fugacity_table(
    data: Any,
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
    table = Table(data, _ROLES, options)
    given = {"T": T, "P": P, "x": x, "salinity": salinity, "T_sea": T_sea}
    constants = {key: value for key, value in given.items() if value is not None}
    for key in constants.keys() - {"salinity"}:
        (fraction if key == "x" else checked)(constants[key], key)
    columns = {}
    for role in (role for role in _ROLES if role.key not in constants):
        needed = role in (_T, _P, _X)
        found = (
            table.require(role, otherwise=f", or give one value with --{role.key}")
            if needed
            else table.find(role)
        )
        if found:
            columns[role.key] = found
    if "T_sea" in {*columns, *constants} and "salinity" not in {*columns, *constants}:
        table.require(_SALINITY, otherwise=", or give one value with --salinity")
    numbers = table.numbers(list(columns.values()))
    count = len(numbers.lines)
    values = {key: found.unit.to_si(numbers.values[found.position]) for key, found in columns.items()}
    values |= {key: np.full(count, float(value)) for key, value in constants.items()}

    flags, sound, notes = np.full(count, "", object), np.ones(count, bool), []

    def flag(rows: Mask, text: str) -> None:
        if rows.any():
            flags[rows] = text
            notes.append(f"{rows.sum()} {text}: {describe_lines(numbers.lines[rows])}.")

    for reason, rows in {**numbers.problem_rows(), **_faults(values)}.items():
        flag(rows & sound, f"skipped, as {reason}")
        sound &= ~rows
    if not sound.any():
        raise ValueError(f"No row of {table.name} can be computed. {' '.join(notes)}")
    inside = np.all([sop_24.TEMPERATURES.holds(values[key]) for key in values if key.startswith("T")], axis=0)
    flag(sound & ~inside, f"computed just outside the printed range, {sop_24.TEMPERATURES}")

    fugacity, state = np.full(count, np.nan), {key: column[sound] for key, column in values.items()}
    if "salinity" in state:
        arguments = [state.get(role.key) for role in _ROLES]
        fugacity[sound] = sop_24.sea_surface_fugacity(*arguments, extrapolate=True)  # type: ignore[arg-type]
        what = f"in sea water at {'the sea temperature' if 'T_sea' in state else 'T'}, with x in dried air"
    else:
        fugacity[sound] = sop_24.fugacity_co2(state["T"], state["P"], state["x"], extrapolate=True)
        what = "in air, with no correction for water vapor since there is no salinity"
    used = ", ".join(f"{key} = {found.label}" for key, found in columns.items())
    head = f"{sound.sum()} of {count} rows computed: the fugacity {what}. Columns: {used}."
    return FugacityTable(fugacity, flags.tolist(), [head, *table.notes, *notes], table, numbers.decimal, data)
