"""The ``map`` command."""

from typing import TYPE_CHECKING, Annotated

import typer

from ..core.state_properties import STATE_PROPERTIES
from . import options
from .options import flag, option
from .output import Format, paragraph, percent, say, show_columns, show_data, show_notes, working

if TYPE_CHECKING:
    import pandas as pd

    from ..core.ranges import Array
    from ..files.units import Kind

_PROPERTY_HELP = (
    f"One of {', '.join(quantity.name for quantity in STATE_PROPERTIES)}; or of one phase, as gas-viscosity."
)
_DEVIATIONS = {"aape": "mean %", "max_ape": "max %", "bias": "bias %"}
_SHARES = {"within_1": "≤1 %", "within_5": "≤5 %", "within_10": "≤10 %"}
_LEFT_OUT = {"other_phase": "other phase", "out_of_range": "out of range", "failed": "fails"}


def _range(text: str | None, kind: "Kind", name: str, example: str) -> "tuple[Array | None, int | None]":
    """The two ends, and the number of steps if that is given."""
    import numpy as np

    from ..files import units

    if text is None:
        return None, None
    values = units.parse_values(text, kind, 2)
    if np.ndim(values) == 0 or values[0] == values[-1]:
        raise ValueError(f"{name} takes a range, as in {name} {example}. For one state, use compare.")
    # A count that was given does not follow the one asked for.
    counted = len(units.parse_values(text, kind, 3)) == len(values)
    return values[[0, -1]], len(values) if counted else None


def _show_summary(summary: "pd.DataFrame") -> None:
    shares = _SHARES | {name: heading for name, heading in _LEFT_OUT.items() if summary[name].any()}
    columns = {"method": list(map(str, summary.index))}
    columns |= {heading: list(map(percent, summary[name])) for name, heading in _DEVIATIONS.items()}
    columns |= {heading: [f"{share:.1f}" for share in summary[name]] for name, heading in shares.items()}
    show_columns(columns, list(columns)[1:])
    print()
    paragraph("From ≤1 % on, the columns are shares of the area, in %.")


def map_command(
    fluid: options.Fluid,
    property: Annotated[str, typer.Argument(help=_PROPERTY_HELP, show_default=False)],
    T: Annotated[
        str | None, option("--T", "RANGE", "low:high[:n], as 220:400 or 0:100degC. Bare numbers are K.")
    ] = None,
    P: Annotated[
        str | None, option("--P", "RANGE", "low:high[:n], as 1:300bar. Bare numbers are Pa.")
    ] = None,
    method: Annotated[
        list[str] | None,
        option(
            "--method", "NAME", "PR, SRK, IDEAL, DEFAULT, a method, or a fit's .json file. May be repeated."
        ),
    ] = None,
    plot: options.Plot = None,
    log_P: Annotated[bool, flag("--log-P", "Space the pressures logarithmically.")] = False,
    points: Annotated[
        bool, flag("--points", "Print each point instead of the summary, as CSV or JSON.")
    ] = False,
    extrapolate: options.Extrapolate = False,
    form: options.Form = Format.table,
) -> None:
    """Show where a model is good enough, over temperature and pressure.

    Start with: thermo-crosscheck map CO2 density --plot co2.png
    """
    from ..files import units
    from .typed_values import pressure_notes

    temperatures, T_steps = _range(T, units.TEMPERATURE, "--T", "220:400")
    pressures, P_steps = _range(P, units.PRESSURE, "--P", "1:300bar")
    for note in pressure_notes(P) if P else ():
        say(f"Note: {note}")
    with working("Loading CoolProp"):
        from ..analysis.mapping.deviation_map import deviation_map
        from ..reference.library import coolprop

        if plot:
            from ..plotting.canvas import check_plot_output

            check_plot_output(plot)
        methods = options.methods(method)
        coolprop()
    with options.user_terms(T, P, fluid) as terms:
        area = deviation_map(
            fluid,
            property,
            T=temperatures,
            P=pressures,
            methods=methods,
            steps=(T_steps, P_steps),
            log_P=log_P or None,
            extrapolate=extrapolate,
        )
    area.terms = terms
    if plot:
        area.plot(plot)
    if points:
        form = Format.csv if form is Format.table else form
        show_data(area.points, form)
    elif form is not Format.table:
        show_data(area.summary.reset_index().assign(grade=area.grade, reference=area.reference), form)
    else:
        paragraph(area.title)
        print()
        _show_summary(area.summary)
    show_notes([f"Note: {note}" for note in area.notes], form, terms)
