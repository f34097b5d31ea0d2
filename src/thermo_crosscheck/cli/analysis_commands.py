"""The commands that set methods beside CoolProp."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypedDict

import typer

from ..core.properties import ALL_PROPERTIES
from ..core.safe_writing import check_output
from . import options
from .analysis_tables import (
    show_comparison,
    show_fit,
    show_grades,
    show_poor_defaults,
    show_sets,
    show_summary,
)
from .options import flag, option
from .output import Format, say, show_data, show_notes, working

if TYPE_CHECKING:
    from ..core.ranges import Values

Fluids = Annotated[list[str] | None, typer.Argument(help="Names or CAS numbers.", show_default=False)]
Properties = Annotated[
    list[str] | None,
    option("--property", "NAME", "A property, or all. May be repeated. The default is the papers' seven."),
]
Data = Annotated[
    list[Path] | None,
    option("--data", "PATH", "Measurements: CSV, TSV, xlsx, ThermoML, or a folder. May be repeated."),
]
_PROPERTY_HELP = f"One of {', '.join(quantity.name for quantity in ALL_PROPERTIES)}."
_COMPARED_HELP = (
    f"{_PROPERTY_HELP} Or all. With --T and --P, a property of whichever phase is stable: density, "
    "viscosity, conductivity, cp, speed-of-sound or joule-thomson. For CO2, also second-virial or fugacity."
)
_FLUID_HELP = "A name, R-134a, a CAS number, a blend (air, R410A, IG-541), or N2=79%,O2=21%."


class _Sweep(TypedDict):
    T: "Values"
    P: "Values"
    x: "dict[str, Values]"


def _check_apart(check: Callable[[Path, Path | None], object], output: Path, data: list[Path] | None) -> None:
    """An output must be writable, and none of the inputs."""
    check(output, None)
    for source in data or ():
        check(output, source)


def _sweep(T: str | None, P: str | None, x: list[str] | None) -> _Sweep:
    """Several ranges give every combination."""
    import numpy as np

    from ..files import units

    fractions = options.pairs(x, "--x", "H2=0:1") or {}
    axes = [options.temperatures(T), options.pressures(P)]
    axes += [units.parse_values(text, units.FRACTION, 21) for text in fractions.values()]
    swept = [index for index, values in enumerate(axes) if np.ndim(values)]
    if np.prod([len(axes[index]) for index in swept]) > units.MAX_POINTS:
        raise ValueError(f"These ranges make over {units.MAX_POINTS} points. Give fewer, as low:high:n.")
    for index, values in zip(swept, np.meshgrid(*(axes[index] for index in swept)), strict=True):
        axes[index] = values.ravel()
    return {"T": axes[0], "P": axes[1], "x": dict(zip(fractions, axes[2:], strict=True))}


def compare(
    fluid: Annotated[str, typer.Argument(help=_FLUID_HELP, show_default=False)],
    property: Annotated[str | None, typer.Argument(help=_COMPARED_HELP, show_default=False)] = None,
    T: options.Temperature = None,
    P: options.Pressure = None,
    x: Annotated[
        list[str] | None, option("--x", "NAME=X", "Set or sweep a mole fraction, as H2=0:1.")
    ] = None,
    method: Annotated[
        list[str] | None,
        option("--method", "NAME", "A method, or a saved fit's .json file. May be repeated."),
    ] = None,
    plot: options.Plot = None,
    points: Annotated[bool, flag("--points", "Print each point instead of the summary.")] = False,
    sets: Annotated[bool, flag("--sets", "Print every method's deviation from each data set.")] = False,
    extrapolate: options.Extrapolate = False,
    data: Data = None,
    column: options.Columns = None,
    unit: options.Units = None,
    encoding: options.Encoding = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    form: options.Form = Format.table,
) -> None:
    """Show how far each method lies from CoolProp, or from your measurements.

    Without a property: the papers' methods and thermo's default, for the papers' seven properties. With one,
    or with all: every method. A file's column roles are T, P, value, uncertainty, phase and fluid.
    """
    if sets and (points or not data):
        raise ValueError("--sets goes with --data, and without --points.")
    states, reading = _sweep(T, P, x), options.read_options(column, unit, encoding, decimal, sheet)
    with working():
        from ..analysis.comparing import compare

        if plot:
            from ..plotting.canvas import check_plot_output

            _check_apart(check_plot_output, plot, data)
        result = compare.compare(
            fluid,
            property,
            methods=options.methods(method),
            data=data or None,
            extrapolate=extrapolate,
            **states,
            **reading,
        )
        if plot:
            result.plot(plot)
    if form is not Format.table:
        show_data(result.sets if sets else result.points if points else result.table, form)
    elif sets:
        show_sets(result)
    else:
        show_comparison(result, points)
    show_notes([f"Note: {note}" for note in result.notes], form)


def fit(
    fluid: Annotated[str, typer.Argument(help="A name or a CAS number.", show_default=False)],
    property: Annotated[str, typer.Argument(help=_PROPERTY_HELP, show_default=False)],
    shape: Annotated[
        str, option("--form", "FORM", "As sutherland, power, log or quadratic. The default is auto.")
    ] = "auto",
    T: options.Temperature = None,
    P: options.Pressure = None,
    absolute: Annotated[bool, flag("--absolute", "Minimise the absolute error, not the relative.")] = False,
    weighted: Annotated[bool, flag("--weighted", "Weight each measurement by its uncertainty.")] = False,
    name: Annotated[str | None, option("--name", "NAME", "The fitted method's name.")] = None,
    output: Annotated[
        Path | None, option("--output", "FILE", "Save the fit as JSON.", "-o", "--save")
    ] = None,
    data: Data = None,
    column: options.Columns = None,
    unit: options.Units = None,
    encoding: options.Encoding = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    form: options.Form = Format.table,
) -> None:
    """Fit a correlation to CoolProp, or to your measurements."""
    reading = options.read_options(column, unit, encoding, decimal, sheet)
    temperatures, pressures = options.temperatures(T, 100), options.pressures(P)
    if output:
        _check_apart(check_output, output, data)
    with working():
        from ..analysis.fitting import fit

        result = fit.fit(
            fluid,
            property,
            shape,
            data or None,
            T=temperatures,
            P=pressures,
            relative=not absolute,
            weighted=weighted,
            name=name,
            **reading,
        )
    if output:
        result.save(output)
        say(f"Wrote {output}.")
    if form is Format.table:
        return show_fit(result)
    if form is Format.json:
        print(json.dumps(result.to_record(), indent=1))
    else:
        import pandas as pd

        table = pd.DataFrame({"value": result.coefficients, "standard_error": result.standard_errors})
        show_data(
            table.rename_axis("coefficient").reset_index().assign(form=result.form, **result.statistics),
            form,
        )
    return show_notes(result.notes, form)


def audit(
    fluids: Fluids = None,
    property: Properties = None,
    T: options.Temperature = None,
    ranking: Annotated[
        bool, flag("--all", "Print every method's rank, as is done for named fluids.")
    ] = False,
    workers: Annotated[
        int | None, option("--workers", "N", "Processes to use. The default is one a core.")
    ] = None,
    form: options.Form = Format.table,
) -> None:
    """Rank every method for each fluid and property, and list where thermo's default is far from the best.

    Without fluids: every fluid that both thermo and CoolProp know. csv and json give the whole ranking.
    """
    temperatures = options.temperatures(T)
    with working("Loading CoolProp"):
        from ..analysis.comparing import audit
        from ..reference.library import coolprop

        coolprop()
    result = audit.audit(fluids or None, property, T=temperatures, workers=workers)
    table = result.summary.reset_index()
    if form is not Format.table:
        show_data(table, form)
        return show_notes(result.remarks(), form)
    if fluids or ranking:
        show_summary(table)
        show_grades(table)
        print()
    show_poor_defaults(result, audit.FAR)
    print()
    return show_notes([f"Note: {note}" for note in result.remarks()], form)


def report(
    fluids: Fluids = None,
    property: Properties = None,
    output: Annotated[
        Path, option("--output", "FILE", "The default is thermo-crosscheck-report.html.", "-o")
    ] = Path("thermo-crosscheck-report.html"),
) -> None:
    """Write one self-contained HTML page, for the papers or for the fluids named."""
    check_output(output)
    with working("Loading CoolProp and drawing"):
        from ..reporting import page

        page.report(output, fluids or None, property or None)
    print(f"Wrote {output}.")
