"""The commands that set methods beside CoolProp."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..core.properties import PROPERTIES
from ..core.safe_writing import check_output
from . import options
from .options import flag, option
from .output import Format, paragraph, percent, say, show_columns, show_data, show_notes, working

if TYPE_CHECKING:
    import pandas as pd

Fluids = Annotated[list[str] | None, typer.Argument(help="Names or CAS numbers.", show_default=False)]
_PROPERTY_HELP = f"One of {', '.join(quantity.name for quantity in PROPERTIES)}."
_LEGEND = "* thermo's default.  † The reference itself or a fit to it, so its agreement proves little."
_RANKS = (
    "Methods that cover most of the range are ranked on the points that they share. Narrower ones follow."
)


def _show_summary(table: "pd.DataFrame", ranked: bool = True) -> None:
    rows = table.to_dict("records")
    names = [name for name in ("fluid", "property") if table[name].nunique() > 1]
    columns = {name: list(table[name].where(table[name] != table[name].shift(), "")) for name in names}
    columns["method"] = [row["method"] + " *" * row["default"] + " †" * row["from_reference"] for row in rows]
    columns["T [K]"] = [
        "-".join(dict.fromkeys(f"{row[end]:.5g}" for end in ("T_min", "T_max"))) for row in rows
    ]
    columns["state"] = list(table.state)
    numbers = {
        "n": [str(n) for n in table.n],
        "mean %": [percent(value) for value in table.aape],
        "max %": [percent(value) for value in table.max_ape],
        "bias %": [percent(value) for value in table.bias],
        "r²": [f"{value:.4f}".replace("nan", "") if not value < -10 else "< -10" for value in table.r2],
    }
    if ranked:
        numbers["cover %"] = [f"{value:.0f}".replace("nan", "") for value in table.coverage]
        numbers["rank"] = [str(row["rank"] or "") for row in rows]
    if table.failed.any():
        numbers["failed"] = [str(count or "") for count in table.failed]
    show_columns({**columns, **numbers}, right=numbers)
    print()
    paragraph(_LEGEND)
    if ranked:
        paragraph(_RANKS)


def _sweep(T: str | None, P: str | None, x: list[str] | None) -> dict[str, Any]:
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
    fluid: Annotated[
        str, typer.Argument(help="A name, a CAS number, IG-541, or N2=0.5,Ar=0.5.", show_default=False)
    ],
    property: Annotated[
        str | None,
        typer.Argument(help=f"{_PROPERTY_HELP} For CO2, also second-virial or fugacity.", show_default=False),
    ] = None,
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
    extrapolate: options.Extrapolate = False,
    data: options.Data = None,
    column: options.Columns = None,
    unit: options.Units = None,
    encoding: options.Encoding = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    form: options.Form = Format.table,
) -> None:
    """Show how far each method lies from CoolProp, or from your measurements.

    Without a property: the papers' methods and thermo's default, for every property. With one: every method.
    A file's column roles are T, P, value and phase.
    """
    states, reading = _sweep(T, P, x), options.read_options(column, unit, encoding, decimal, sheet)
    with working():
        from ..analysis.comparing import compare
        from ..analysis.fitting.result import load_fit

        if plot:
            from ..plotting.canvas import check_plot_output

            check_plot_output(plot, data)
        methods: Any = method and [
            load_fit(name) if name.lower().endswith(".json") else name for name in method
        ]
        result = compare.compare(
            fluid, property, methods=methods or None, data=data, extrapolate=extrapolate, **states, **reading
        )
        if plot:
            result.plot(plot)
    if form is not Format.table:
        show_data(result.points if points else result.table, form)
    else:
        title = ", ".join([*result.table.fluid.unique(), *([result.table.property[0]] if property else [])])
        paragraph(
            f"{title}: deviation from {result.baseline.replace('REFERENCE_EOS', 'CoolProp (REFERENCE_EOS)')}"
        )
        print()
        if points:
            print(
                result.points.drop(columns="fluid").to_string(
                    index=False, na_rep="", float_format="{:.6g}".format
                )
            )
        else:
            _show_summary(result.table, ranked=result.table.property.nunique() == 1)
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
    name: Annotated[str | None, option("--name", "NAME", "The fitted method's name.")] = None,
    output: Annotated[
        Path | None, option("--output", "FILE", "Save the fit as JSON.", "-o", "--save")
    ] = None,
    data: options.Data = None,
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
        check_output(output, data)
    with working():
        from ..analysis.fitting import fit

        result = fit.fit(
            fluid,
            property,
            shape,
            data,
            T=temperatures,
            P=pressures,
            relative=not absolute,
            name=name,
            **reading,
        )
    if output:
        result.save(output)
        say(f"Wrote {output}.")
    record = result.to_record()
    if form is Format.table:
        print(result)
        if result.alternatives:
            print()
            errors = {"cross-validated %": [f"{error:.3g}" for error in result.alternatives.values()]}
            show_columns({"form": list(result.alternatives), **errors}, right=errors)
        return
    if form is Format.json:
        print(json.dumps(record, indent=1))
    else:
        import pandas as pd

        table = pd.DataFrame({"value": result.coefficients, "standard_error": result.standard_errors})
        show_data(
            table.rename_axis("coefficient").reset_index().assign(form=result.form, **record["statistics"]),
            form,
        )
    show_notes(result.notes, form)


def audit(
    fluids: Fluids = None,
    property: Annotated[
        list[str] | None, option("--property", "NAME", "Only this property. May be repeated.")
    ] = None,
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
    notes, lacking = result.notes, [note for note in result.notes if note.startswith("CoolProp has no")]
    if len(lacking) > 5:
        notes = [note for note in notes if note not in lacking]
        notes.append(f"{len(lacking)} cases are left out because CoolProp has no model for the property.")
    if form is not Format.table:
        show_data(result.summary.reset_index(), form)
        return show_notes(notes, form)
    if fluids or ranking:
        _show_summary(result.summary.reset_index())
        print()
    poor = result.poor_defaults().reset_index()
    paragraph(
        f"In {len(poor)} of {len(result.defaults)} cases, the mean error of thermo's default is over "
        f"{audit.FAR:g} percentage point more than the best method's. "
        "An independent method is no fit to the reference."
    )
    if len(poor):
        columns = {"fluid": list(poor.fluid), "property": list(poor.property)}
        for role in ("default", "best", "independent"):
            columns |= {
                role: list(poor[role]),
                f"{role.replace('independent', 'its')} %": [percent(value) for value in poor[f"{role}_aape"]],
            }
        print()
        show_columns(columns, right=[name for name in columns if "%" in name])
    return show_notes([f"Note: {note}" for note in notes], form)


def report(
    fluids: Fluids = None,
    output: Annotated[
        Path, option("--output", "FILE", "The default is thermo-crosscheck-report.html.", "-o")
    ] = Path("thermo-crosscheck-report.html"),
) -> None:
    """Write one self-contained HTML page, for the papers or for the fluids named."""
    check_output(output)
    with working("Loading CoolProp and drawing"):
        from ..reporting import page

        page.report(output, fluids or None)
    print(f"Wrote {output}.")
