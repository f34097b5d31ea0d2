"""The options that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .output import Format

if TYPE_CHECKING:
    from ..files.table import ReadOptions


def option(name: str, metavar: str, text: str, *aliases: str) -> Any:
    return typer.Option(name, *aliases, metavar=metavar, help=text, show_default=False)


def flag(name: str, text: str) -> Any:
    return typer.Option(name, help=text)


Form = Annotated[Format, typer.Option("--format", case_sensitive=False, help="How to print.")]
Temperature = Annotated[
    str | None,
    option("--T", "T", "One value or low:high[:n], as 300, 20degC or 0:100degC. Bare numbers are K."),
]
Pressure = Annotated[str | None, option("--P", "P", "As 1atm, 1:300bar or saturation. Bare numbers are Pa.")]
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


def temperatures(text: str | None, count: int = 51) -> Any:
    from ..core.ranges import checked
    from ..files import units

    return None if text is None else checked(units.parse_values(text, units.TEMPERATURE, count), "T in K")


def pressures(text: str | None) -> Any:
    from ..core.ranges import checked
    from ..files import units

    if text is None or text.lower() in ("sat", "saturation"):
        return text
    return checked(units.parse_values(text, units.PRESSURE, 31), "P in Pa")
