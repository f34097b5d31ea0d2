"""The ``fit`` command."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..core.properties import ALL_PROPERTIES
from ..core.safe_writing import check_output
from . import options
from .options import flag, option
from .output import Format, paragraph, say, show_columns, show_data, show_notes, working

if TYPE_CHECKING:
    from ..analysis.fitting.result import Fit
    from ..core.user_terms import UserTerms

_PROPERTY_HELP = f"One of {', '.join(quantity.name for quantity in ALL_PROPERTIES)}."


def _show_fit(result: "Fit", terms: "UserTerms") -> None:
    for line in terms.reword(repr(result)).splitlines():
        paragraph(line.strip(), indent="  " * line.startswith(" "))
    if result.alternatives:
        print()
        errors = {"cross-validated %": [f"{error:.3g}" for error in result.alternatives.values()]}
        show_columns({"form": list(result.alternatives), **errors}, right=errors)


def fit(
    fluid: Annotated[str, typer.Argument(help="A name or a CAS number.", show_default=False)],
    property: Annotated[str, typer.Argument(help=_PROPERTY_HELP, show_default=False)],
    shape: Annotated[
        str,
        option(
            "--form", "FORM", "As sutherland, power, log, quadratic, antoine or andrade. The default is auto."
        ),
    ] = "auto",
    T: options.Temperature = None,
    P: options.Pressure = None,
    absolute: Annotated[bool, flag("--absolute", "Minimise the absolute error, not the relative.")] = False,
    weighted: Annotated[bool, flag("--weighted", "Weight each measurement by its uncertainty.")] = False,
    name: Annotated[str | None, option("--name", "NAME", "The fitted method's name.")] = None,
    output: Annotated[
        Path | None, option("--output", "FILE", "Save the fit as JSON.", "-o", "--save")
    ] = None,
    data: options.Measurements = None,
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
        options.check_apart(check_output, output, data)
    with working(), options.user_terms(T, P, fluid) as terms:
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
        return _show_fit(result, terms)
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
