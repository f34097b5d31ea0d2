"""The commands that need no CoolProp."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer

from . import options
from .options import option
from .output import Format, paragraph, say, show_columns, show_data, show_notes

if TYPE_CHECKING:
    import pandas as pd

    from ..files.tables.table import ReadOptions
    from ..flammability import Basis

Fluid = Annotated[str | None, typer.Argument(help="Only this fluid's.", show_default=False)]
Property = Annotated[str | None, typer.Argument(help="Only this property's.", show_default=False)]
_ROWS_IN_TABLE = 2000


def _filtered(table: "pd.DataFrame", fluid: str | None, property: str | None) -> "pd.DataFrame":
    from ..core.errors import unknown
    from ..core.gases import find_gas
    from ..core.properties import PROPERTIES

    by_class = {quantity.thermo_class.lower(): quantity.name for quantity in PROPERTIES}
    gas = find_gas(fluid or "")
    for column, name in (("fluid", gas.name if gas else fluid), ("property", property)):
        if name is not None:
            wanted = table[table[column] == by_class.get(name.lower(), name.lower())]
            if wanted.empty:
                raise unknown(column, name, table[column])
            table = wanted
    return table


def list_equations(fluid: Fluid = None, property: Property = None, form: options.Form = Format.table) -> None:
    """List every equation, with its source, range, state and status."""
    from ..papers import catalogue

    table = _filtered(catalogue(), fluid, property)
    if form is not Format.table:
        return show_data(table, form)
    table = table.sort_values(["fluid", "property", "state"], kind="stable").assign(
        method=table.method.where(~table.default, table.method + " *"),
        source=table.source + (", eq. " + table.equation).where(table.equation != "", ""),
    )
    show_columns(
        {
            name: list(table[name])
            for name in ("fluid", "property", "method", "range", "state", "status", "source")
        },
        headings=("fluid", "property", "state"),
    )
    print()
    return paragraph(
        "* The form that the paper's short name selects. --format csv adds formulas, units and r²."
    )


def errata(fluid: Fluid = None, property: Property = None, form: options.Form = Format.table) -> None:
    """Show the misprints and unusable equations, with the evidence for each reading."""
    from .. import papers

    table = _filtered(papers.errata(), fluid, property)
    if form is not Format.table:
        return show_data(table, form)
    for row in table.to_dict("records"):
        paragraph(
            f"{row['source']}, eq. {row['equation']}: {row['fluid']}, {row['property']}, {row['method']} "
            f"[{row['status']}]"
        )
        if row["printed"]:
            paragraph(f"printed: {row['printed']}", "  ")
        paragraph(f"read as: {row['formula']}" + f"  [{row['unit']}]" * bool(row["unit"]), "  ")
        paragraph(row["evidence"], "  ", "")
        print()
    return None


def _one_state(state: dict[str, float], typed: list[str], extrapolate: bool, form: Format) -> None:
    import pandas as pd

    from ..analysis.seawater import MICROATMOSPHERE, SEA_WATER
    from ..core.properties import ATMOSPHERE
    from ..papers import sop_24

    if "T" not in state:
        raise ValueError("Give a temperature, as in --T 25degC --P 1atm --x 350ppm, or a file.")
    T, P, x = state["T"], state.get("P", ATMOSPHERE), state.get("x", 1.0)
    temperatures = [T, state.get("T_sea", T)]
    inside = all(map(sop_24.TEMPERATURES.holds, temperatures)) and sop_24.PRESSURES.holds(P)
    if not extrapolate:
        for text in typed:
            options.check_temperatures(
                text, SEA_WATER if "salinity" in state else sop_24.TEMPERATURES, sop_24.METHOD
            )
    if "salinity" in state:
        extrapolate |= (
            all(map(SEA_WATER.holds, temperatures))
            and sop_24.PRESSURES.holds(P)
            and sop_24.SALINITIES.holds(state["salinity"])
        )
        f = sop_24.sea_surface_fugacity(
            T, P, x, state["salinity"], state.get("T_sea"), extrapolate=extrapolate
        )
    elif "T_sea" in state:
        raise ValueError("--T_sea is for sea water: give --salinity too.")
    else:
        f = sop_24.fugacity_co2(T, P, x, extrapolate=extrapolate)
    B, delta = (coefficient(T, extrapolate=True) for coefficient in (sop_24.second_virial, sop_24.air_delta))
    if form is Format.table:
        medium = "sea water" if "salinity" in state else "air" if x < 1 else "the pure gas"
        paragraph(f"CO2 in {medium} at {T:g} K and {P:g} Pa, x = {x:g} ({sop_24.METHOD})")
        print(f"fugacity  {f:.6g} Pa = {f / MICROATMOSPHERE:.6g} µatm")
        print(f"B         {B * 1e6:.1f} cm³/mol\nδ         {delta * 1e6:.1f} cm³/mol")
    else:
        row = {
            **state,
            "P": P,
            "x": x,
            "fugacity": f,
            "fugacity_uatm": f / MICROATMOSPHERE,
            "B": B,
            "delta": delta,
        }
        show_data(pd.DataFrame([row]), form)
    if not inside:
        say(
            f"Warning: this state is outside the range of {sop_24.METHOD}, {sop_24.TEMPERATURES}, "
            f"{sop_24.PRESSURES}."
        )


def _whole_table(
    file: Path, state: dict[str, float], reading: "ReadOptions", output: Path | None, form: Format
) -> None:
    from ..analysis.seawater import fugacity_table
    from ..files import writer

    if output:
        writer.check_table_output(output, file)
    result = fugacity_table(file, **state, **reading)
    if output:
        result.write(output)
    elif form is not Format.table:
        (writer.write_json if form is Format.json else writer.write_delimited)(sys.stdout, result.rows())
    elif len(result.flags) > _ROWS_IN_TABLE:
        raise ValueError(
            f"{len(result.flags)} rows are too many for --format table. Use csv, json or --output."
        )
    else:
        show_columns({name: cells for name, *cells in zip(*result.rows(), strict=True)})
    show_notes([*result.notes, *([f"Wrote {output}."] if output else [])], Format.csv)


def fugacity(
    file: Annotated[
        Path | None, typer.Argument(help="A ship's table, as CSV, TSV or xlsx.", show_default=False)
    ] = None,
    T: Annotated[str | None, option("--T", "T", "Temperature, as 25degC. Bare numbers are K.")] = None,
    P: Annotated[str | None, option("--P", "P", "Pressure, as 1atm (the default for one state).")] = None,
    x: Annotated[
        str | None, option("--x", "X", "CO2 in air, as 350ppm. For one state the default is pure CO2.")
    ] = None,
    salinity: Annotated[
        str | None, option("--salinity", "S", "For sea water; x is then in dried air.")
    ] = None,
    T_sea: Annotated[
        str | None, option("--T_sea", "T", "The sea's temperature, if --T is the equilibrator's.", "--T-sea")
    ] = None,
    output: Annotated[
        Path | None, option("--output", "FILE", "Write the table as .csv, .tsv, .json or .xlsx.", "-o")
    ] = None,
    extrapolate: Annotated[
        bool, options.flag("--extrapolate", "Compute one state outside the range too.")
    ] = False,
    column: options.Columns = None,
    unit: options.Units = None,
    encoding: options.Encoding = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    form: Annotated[
        Format | None,
        typer.Option("--format", case_sensitive=False, help="By default a table, or csv for a file."),
    ] = None,
) -> None:
    """Compute the fugacity of CO2 (SOP 24) for one state, or for each row of a file.

    A file's column roles are T, P, x, salinity and T_sea. An option of the same name stands in for a column.
    """
    from ..files import units

    given = {
        "T": (T, units.TEMPERATURE),
        "P": (P, units.PRESSURE),
        "x": (x, units.FRACTION),
        "salinity": (salinity, units.SALINITY),
        "T_sea": (T_sea, units.TEMPERATURE),
    }
    state = {key: units.parse_value(text, kind) for key, (text, kind) in given.items() if text is not None}
    if P:
        options.note_gauge(P)
    reading = options.read_options(column, unit, encoding, decimal, sheet)
    if file is not None and not extrapolate:
        _whole_table(file, state, reading, output, form or Format.csv)
    elif file is not None:
        raise ValueError("--extrapolate is for one state. A file's rows are computed from -2 to 40 °C.")
    elif output or any(reading.values()):
        raise ValueError("--output and the options for reading need a file.")
    else:
        _one_state(state, [text for text in (T, T_sea) if text], extrapolate, form or Format.table)


def flammability(
    fuel: Annotated[str, typer.Argument(help="Methanol to 1-hexanol.", show_default=False)],
    T: options.Temperature = None,
    basis: Annotated[
        str,
        option(
            "--basis", "BASIS", "The limit at 25 °C: measured (default), correlation, chemicals, or as 3.3%."
        ),
    ] = "measured",
    plot: options.Plot = None,
    extrapolate: options.Extrapolate = False,
    form: options.Form = Format.table,
) -> None:
    """Show an alcohol's flammability limits by each method, beside the tabulated values."""
    from ..analysis.flammability_chart import limits_figure, limits_table
    from ..files import units
    from ..papers.ha_1999 import METHOD, TEMPERATURES, find_alcohol, safety_notice

    alcohol = find_alcohol(fuel)
    start = cast("Basis", basis.lower()) if basis[:1].isalpha() else units.parse_value(basis, units.FRACTION)
    if T and not extrapolate:
        options.check_temperatures(T, TEMPERATURES, METHOD)
    table = limits_table(fuel, options.temperatures(T or "25degC", 12), start, extrapolate)
    if plot:
        from ..plotting.canvas import save

        save(limits_figure(fuel, start), plot)
    if form is Format.table:
        print(f"{alcohol.name} in air at 1 atm, limits in vol %\n")
        columns = {"method": list(table.method), "t [°C]": [f"{value - 273.15:.4g}" for value in table["T"]]}
        for name in ("lower", "upper"):
            columns[name] = [f"{100 * value:.2f}".replace("nan", "") for value in table[name]]
        show_columns({**columns, "note": list(table.note)}, right=("t [°C]", "lower", "upper"))
        print()
    else:
        show_data(table, form)
    show_notes([safety_notice()], form)
