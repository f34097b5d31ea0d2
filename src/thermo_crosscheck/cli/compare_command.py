"""The ``compare`` command."""

from typing import TYPE_CHECKING, Annotated, TypedDict

import typer

from ..core.properties import ALL_PROPERTIES
from . import options
from .analysis_tables import (
    show_comparison,
    show_sets,
)
from .options import flag, option
from .output import Format, save_data, show_data, show_notes, working

if TYPE_CHECKING:
    from ..core.ranges import Values

_PROPERTY_HELP = f"One of {', '.join(quantity.name for quantity in ALL_PROPERTIES)}."
_COMPARED_HELP = (
    f"{_PROPERTY_HELP} Or all. With --T and --P, a property of whichever phase is stable: density, "
    "Z, viscosity, conductivity, cp, speed-of-sound or joule-thomson. For a mixture, also bubble-pressure or "
    "dew-pressure. For CO2, also second-virial or fugacity."
)


class _Sweep(TypedDict):
    T: "Values"
    P: "Values"
    x: "dict[str, Values]"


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
    fluid: options.Fluid,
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
    data: options.Measurements = None,
    column: options.Columns = None,
    unit: options.Units = None,
    encoding: options.Encoding = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    output: options.Output = None,
    form: options.Form = Format.table,
) -> None:
    """Say which method to use, and how far off thermo's default is.

    The methods are judged against the reference, or with --data against your measurements. With a property,
    or with all, every method is listed. Without one, the list has the papers' methods and thermo's default.

    \b
    Examples:
      thermo-crosscheck compare nitrogen
      thermo-crosscheck compare water liquid-viscosity --T 20C:80C
      thermo-crosscheck compare CO2,methanol bubble-pressure --data vle.csv
    """
    if sets and (points or not data):
        raise ValueError("--sets goes with --data, and without --points.")
    states, reading = _sweep(T, P, x), options.read_options(column, unit, encoding, decimal, sheet)
    with working(), options.user_terms(T, P, fluid) as terms:
        from ..analysis import compare
        from ..files.writer import check_table_output

        if output:
            options.check_apart(check_table_output, output, data)
        if plot:
            from ..plotting.canvas import check_plot_output

            options.check_apart(check_plot_output, plot, data)
        result = compare.compare(
            fluid,
            property,
            methods=options.methods(method),
            data=data or None,
            extrapolate=extrapolate,
            **states,
            **reading,
        )
        result.terms = terms
        if plot:
            result.plot(plot)
    frame = result.sets if sets else result.points if points else result.table
    if form is not Format.table:
        show_data(frame, form)
    elif sets:
        show_sets(result)
    else:
        show_comparison(result, points)
    notes = result.short_notes if form is Format.table and not points else result.notes
    show_notes([f"Note: {note}" for note in notes], form, terms)
    if output:
        save_data(frame, output)
