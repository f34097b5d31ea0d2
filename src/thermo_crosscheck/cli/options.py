"""The options that several commands share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .output import Format, say

if TYPE_CHECKING:
    from ..core.ranges import Range, Values
    from ..core.user_terms import UserTerms
    from ..files.tables.table import ReadOptions
    from ..plugin.switch import MethodChoice

_ICE_POINT = 273.15
_COLDEST_MEANT = 200.0
"""Far below the papers' ranges, a bare number was meant as Celsius."""


def option(name: str, metavar: str, text: str, *aliases: str) -> object:
    return typer.Option(name, *aliases, metavar=metavar, help=text, show_default=False)


def flag(name: str, text: str) -> object:
    return typer.Option(name, help=text)


Fluid = Annotated[
    str,
    typer.Argument(
        help="A name or formula (water, CO2, R134a), a CAS number, a blend (air, R410A, IG-541), or a "
        "composition (N2=79%,O2=21%).",
        show_default=False,
    ),
]
Form = Annotated[
    Format,
    typer.Option("--format", case_sensitive=False, help="Print a table to read, or CSV or JSON in SI units."),
]
Temperature = Annotated[
    str | None,
    option(
        "--T",
        "T",
        "A temperature (25C), a list (20C,40C) or a range (0:100C, or 0:100C:11 for 11 points). "
        "A number without a unit is in kelvins.",
    ),
]
Pressure = Annotated[
    str | None,
    option(
        "--P",
        "P",
        "A pressure (1atm, 5barg, 200psia), a list (1bar,5bar) or a range (1:300bar). "
        "A number without a unit is in pascals.",
    ),
]
Output = Annotated[
    Path | None,
    option("--output", "FILE", "Save the table in SI units, as .csv, .tsv, .json or .xlsx.", "-o"),
]
Plot = Annotated[Path | None, option("--plot", "FILE", "Save a plot as .png, .svg or .pdf.")]
Extrapolate = Annotated[bool, flag("--extrapolate", "Compute outside a method's range too.")]
Data = Annotated[Path | None, option("--data", "FILE", "Measurements, as CSV, TSV or xlsx.")]
Measurements = Annotated[
    list[Path] | None,
    option("--data", "PATH", "Measurements: CSV, TSV, xlsx, ThermoML, or a folder. May be repeated."),
]
Columns = Annotated[
    list[str] | None, option("--column", "ROLE=NAME", "Which column of the file has a role, as T=Temp.")
]
Units = Annotated[list[str] | None, option("--unit", "ROLE=UNIT", "The unit of a column, as T=degC.")]
Encoding = Annotated[str | None, option("--encoding", "NAME", "The file's encoding, as cp949.")]
Decimal = Annotated[str | None, option("--decimal", "point|comma", "The file's decimal mark.")]
Sheet = Annotated[str | None, option("--sheet", "NAME", "The workbook's sheet.")]


def check_apart(check: Callable[[Path, Path | None], object], output: Path, data: list[Path] | None) -> None:
    """An output must be writable, and none of the inputs."""
    check(output, None)
    for source in data or ():
        check(output, source)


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
    """In K: a float for one value, and an array for a list or a range."""
    from ..core.ranges import checked
    from ..files import units
    from .typed_values import parse

    if text is None:
        return None
    try:
        return checked(parse(text, units.TEMPERATURE, count), "T in K")
    except ValueError as error:
        raise ValueError(f"{error}{_celsius_hint(text) * ('positive' in str(error))}") from None


def _celsius_hint(text: str) -> str:
    from .typed_values import typed_unit, with_unit

    hint = f" A number without a unit is in kelvins. For Celsius, write {with_unit(text, 'degC')}."
    return "" if typed_unit(text) else hint


def check_temperatures(text: str, valid: "Range", owner: str) -> None:
    """Refuse a temperature outside ``valid``, in the unit in which it was typed."""
    import numpy as np

    from .typed_values import typed_terms

    values = np.ravel(temperatures(text))
    if (inside := valid.holds(values)).all():
        return
    unit = typed_terms(text, None).T
    meant_as_celsius = values.max() < _COLDEST_MEANT or valid.holds(values + _ICE_POINT).all()
    advice = _celsius_hint(text) * bool(meant_as_celsius) or " Pass --extrapolate to compute it anyway."
    raise ValueError(
        f"{unit.text(values[~inside][-1])} is outside the range of {owner}, "
        f"{unit.span(valid.low, valid.high, 6)}.{advice}"
    )


@contextmanager
def user_terms(T: str | None, P: str | None, fluid: object = None) -> "Iterator[UserTerms]":
    """The units and names that were typed. An error about a state that is raised inside is put in them too.

    ``fluid`` is a name, a composition or a list of names. Looking it up loads CoolProp.
    """
    import numpy as np

    from ..core.errors import NoSuchStateError, RangeError
    from ..reference.identifiers.typed_names import typed_names
    from .typed_values import typed_terms

    terms = replace(typed_terms(T, P), names=typed_names(fluid))
    try:
        yield terms
    except (NoSuchStateError, RangeError) as error:
        too_cold = T is not None and np.max(temperatures(T)) < _COLDEST_MEANT
        raise ValueError(terms.reword(str(error)) + (_celsius_hint(T) if T and too_cold else "")) from None


def names(texts: list[str] | None) -> list[str] | None:
    """Of an option that may be repeated, or given a list. A file's name may have a comma of its own."""
    lists = ([text] if Path(text).is_file() else text.split(",") for text in texts or ())
    return [name.strip() for each in lists for name in each if name.strip()] or None


def methods(texts: list[str] | None) -> "list[MethodChoice] | None":
    """A name that ends in .json is a saved fit."""
    from ..analysis.fitting.result import load_fit

    return [load_fit(name) if name.lower().endswith(".json") else name for name in names(texts) or ()] or None


def note_gauge(text: str) -> None:
    from ..files import units

    if note := units.gauge_note(text):
        say(f"Note: {note}")


def pressures(text: str | None, count: int = 31) -> "Values":
    """In Pa, as for ``temperatures``; or the word for saturation. What is assumed about them is said."""
    from ..core.ranges import checked
    from ..files import units
    from .typed_values import SATURATION, parse, pressure_notes

    if text is None or text.lower() in SATURATION:
        return text
    values = checked(parse(text, units.PRESSURE, count), "P in Pa")
    for note in pressure_notes(text):
        say(f"Note: {note}")
    return values
