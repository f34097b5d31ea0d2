"""The options that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .output import Format, say

if TYPE_CHECKING:
    from ..core.ranges import Range, Values
    from ..files.tables.table import ReadOptions
    from ..plugin.switch import MethodChoice

_ICE_POINT = 273.15
_COLDEST_MEANT = 200.0
"""Far below the papers' ranges, a bare number was meant as Celsius."""


def option(name: str, metavar: str, text: str, *aliases: str) -> object:
    return typer.Option(name, *aliases, metavar=metavar, help=text, show_default=False)


def flag(name: str, text: str) -> object:
    return typer.Option(name, help=text)


Form = Annotated[Format, typer.Option("--format", case_sensitive=False, help="How to print.")]
Temperature = Annotated[
    str | None,
    option("--T", "T", "One value or low:high[:n], as 300, 20degC or 0:100degC. Bare numbers are K."),
]
Pressure = Annotated[
    str | None, option("--P", "P", "As 1atm, 5barg, 1:300bar or saturation. Bare numbers are Pa.")
]
Plot = Annotated[Path | None, option("--plot", "FILE", "Save a plot as .png, .svg or .pdf.")]
Extrapolate = Annotated[bool, flag("--extrapolate", "Compute outside a method's range too.")]
Data = Annotated[Path | None, option("--data", "FILE", "Measurements, as CSV, TSV or xlsx.")]
Columns = Annotated[
    list[str] | None, option("--column", "ROLE=NAME", "Which column of the file has a role, as T=Temp.")
]
Units = Annotated[list[str] | None, option("--unit", "ROLE=UNIT", "The unit of a column, as T=degC.")]
Encoding = Annotated[str | None, option("--encoding", "NAME", "The file's encoding, as cp949.")]
Decimal = Annotated[str | None, option("--decimal", "point|comma", "The file's decimal mark.")]
Sheet = Annotated[str | None, option("--sheet", "NAME", "The workbook's sheet.")]


def pairs(texts: list[str] | None, name: str, example: str) -> dict[str, str] | None:
    for text in texts or ():
        if not all(text.partition("=")):
            raise ValueError(f"{name} takes a name and a value, as in {name} {example}; not {text!r}.")
    return {text.partition("=")[0].strip(): text.partition("=")[2] for text in texts} if texts else None


def read_options(
    columns: list[str] | None,
    units: list[str] | None,
    encoding: str | None,
    decimal: str | None,
    sheet: str | None,
) -> "ReadOptions":
    return {
        "columns": pairs(columns, "--column", "T=Temp"),
        "units": pairs(units, "--unit", "T=degC"),
        "encoding": encoding,
        "decimal": decimal,
        "sheet": sheet,
    }


def temperatures(text: str | None, count: int = 51) -> "Values":
    from ..core.ranges import checked
    from ..files import units

    return None if text is None else checked(units.parse_values(text, units.TEMPERATURE, count), "T in K")


def check_temperatures(text: str, valid: "Range", owner: str) -> None:
    """Refuse a temperature outside ``valid``, in the unit in which it was typed."""
    import numpy as np

    from ..files import units

    values = np.ravel(temperatures(text))
    if (inside := valid.holds(values)).all():
        return
    unit = units.unit_of(text)
    zero, one = (units.parse_value(f"{number}{unit}", units.TEMPERATURE) for number in (0, 1))
    value, low, high = ((T - zero) / (one - zero) for T in (values[~inside][-1], valid.low, valid.high))
    symbol = {273: "°C", 255: "°F"}.get(round(zero), unit or "K")
    span = f"{low:.6g}{' to ' if low < 0 else '-'}{high:.6g} {symbol}"
    advice = "Pass --extrapolate to compute it anyway."
    if not unit and (values.max() < _COLDEST_MEANT or valid.holds(values + _ICE_POINT).all()):
        ends = text.strip().split(":")
        celsius = ":".join([":".join(ends[:2]) + "degC", *ends[2:]])
        advice = f"A bare number is in kelvins: for Celsius, write {celsius}."
    raise ValueError(f"{value:.6g} {symbol} is outside the range of {owner}, {span}. {advice}")


def methods(names: list[str] | None) -> "list[MethodChoice] | None":
    """A name that ends in .json is a saved fit."""
    from ..analysis.fitting.result import load_fit

    return [load_fit(name) if name.lower().endswith(".json") else name for name in names] if names else None


def note_gauge(text: str) -> None:
    from ..files import units

    if note := units.gauge_note(text):
        say(f"Note: {note}")


def pressures(text: str | None) -> "Values":
    from ..core.ranges import checked
    from ..files import units

    if text is None or text.lower() in ("sat", "saturation"):
        return text
    note_gauge(text)
    return checked(units.parse_values(text, units.PRESSURE, 31), "P in Pa")
