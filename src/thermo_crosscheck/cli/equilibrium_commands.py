"""The commands for phase equilibrium: ``diagram`` and ``fit-pair``."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..core.notices import collected
from ..core.safe_writing import check_output
from . import options
from .options import flag, option
from .output import Format, paragraph, save_data, say, show_columns, show_data, show_notes, working

if TYPE_CHECKING:
    import pandas as pd

    from ..core.user_terms import UserTerms


@contextmanager
def _computing(T: str | None, P: str | None, fluids: str, notes: list[str]) -> "Iterator[UserTerms]":
    """Warnings are added to ``notes``, because the result's own notes repeat most of them."""
    with working(), collected() as notices:
        from ..analysis.equilibria.components import names_typed

        with options.user_terms(T, P) as terms:
            terms = replace(terms, names=names_typed(fluids))
            yield terms
    notes += [terms.reword(notice.message) for notice in notices]


def _show_table(table: "pd.DataFrame", words: int) -> None:
    """The first columns are ``words``, and the rest numbers."""
    columns = {str(name): list(table[name]) for name in table}
    print()
    show_columns(columns, list(columns)[words:])
    print()


def _show_notes(notes: list[str], form: Format) -> None:
    show_notes([f"Note: {note}" for note in dict.fromkeys(notes)], form)


def diagram(
    fluids: Annotated[
        str,
        typer.Argument(
            help="Two names (CO2,N2) with --T or --P, or a composition (CH4=0.95,butane=0.05), or a blend.",
            show_default=False,
        ),
    ],
    T: Annotated[
        str | None, option("--T", "T", "The temperature of a P-x-y diagram (250, -20C), or a list.")
    ] = None,
    P: Annotated[
        str | None, option("--P", "P", "The pressure of a T-x-y diagram (1atm, 5bar), or a list.")
    ] = None,
    method: Annotated[
        list[str] | None,
        option(
            "--method",
            "NAME",
            "REFERENCE, REFERENCE_EOS, PR, SRK, IDEAL, UNIFAC, or the .json file of a fitted pair. "
            "May be repeated. The default is REFERENCE and PR.",
        ),
    ] = None,
    plot: options.Plot = None,
    points: Annotated[bool, flag("--points", "Print the points of the lines, as CSV or JSON.")] = False,
    output: Annotated[
        Path | None,
        option("--output", "FILE", "Save the points in SI units, as .csv, .tsv, .json or .xlsx.", "-o"),
    ] = None,
    data: options.Measurements = None,
    column: options.Columns = None,
    unit: options.Units = None,
    encoding: options.Encoding = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    form: options.Form = Format.table,
) -> None:
    """Draw a P-x-y or T-x-y diagram, or a phase envelope.

    It prints the critical point, the cricondentherm and cricondenbar, and any azeotrope. The column roles of
    a data file are T, P, x and y.

    Start with: thermo-crosscheck diagram CO2,N2 --T 250 --plot pxy.png
    """
    reading, warnings = options.read_options(column, unit, encoding, decimal, sheet), list[str]()
    temperatures, pressures = options.temperatures(T, 3), options.pressures(P, 3)
    with _computing(T, P, fluids, warnings) as terms:
        from ..analysis.equilibria.phase_diagram import phase_diagram
        from ..files.writer import check_table_output

        if output:
            options.check_apart(check_table_output, output, data)
        if plot:
            from ..plotting.canvas import check_plot_output

            options.check_apart(check_plot_output, plot, data)
        methods = options.methods(method)
        result = phase_diagram(
            fluids, T=temperatures, P=pressures, methods=methods, data=data or None, **reading
        )
        result = replace(result, terms=terms)
        if plot:
            result.plot(plot)
    if plot:
        say(f"Wrote {plot}.")
    if output:
        save_data(result.points, output)
    if points:
        form = Format.csv if form is Format.table else form
    if form is not Format.table:
        show_data(result.points if points else result.summary, form)
    else:
        paragraph(result.title)
        if not result.summary.empty:
            _show_table(result.shown(), 2)
    _show_notes([*result.shown_notes(), *warnings], form)


def fit_pair(
    fluids: Annotated[
        str,
        typer.Argument(help="Two names, as CO2,N2. Or one composition of two, as R410A.", show_default=False),
    ],
    model: Annotated[
        str, option("--model", "NAME", "PR (the default) or SRK, for its kij. With --data, also REFERENCE.")
    ] = "PR",
    T: Annotated[
        str | None, option("--T", "RANGE", "The temperatures to fit over, as 220:290 or -40:20C.")
    ] = None,
    P: Annotated[str | None, option("--P", "RANGE", "The pressures to fit over, as 1:100bar.")] = None,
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
    """Fit a pair's kij to the reference, or to measurements.

    It shows the deviation before and after the fit, and on points that were left out of it. The column roles
    of a data file are T, P, x and y.

    Start with: thermo-crosscheck fit-pair CO2,N2 --model PR --T 220:290 -o pair.json
    """
    reading, warnings = options.read_options(column, unit, encoding, decimal, sheet), list[str]()
    temperatures, pressures = options.temperatures(T, 2), options.pressures(P, 2)
    if output:
        options.check_apart(check_output, output, data)
    with _computing(T, P, fluids, warnings) as terms:
        from ..analysis.equilibria import fit_pair

        result = fit_pair.fit_pair(fluids, model, T=temperatures, P=pressures, data=data or None, **reading)
        result = replace(result, terms=terms)
    if output:
        result.save(output)
        say(f"Wrote {output}.")
    if form is Format.json:
        print(json.dumps(result.to_record(), indent=1))
    elif form is Format.csv:
        rows = [result.previous, result.parameters, result.parameters]
        parameters = {name: [row.get(name, 0.0) for row in rows] for name in result.parameters}
        show_data(result.summary.reset_index().assign(model=result.model, **parameters), form)
    else:
        for line in result.headline():
            paragraph(line)
        _show_table(result.shown(), 1)
    _show_notes([*result.shown_notes(), *warnings], form)


def add_to(app: typer.Typer) -> None:
    """Add this module's commands."""
    app.command("diagram")(diagram)
    app.command("fit-pair")(fit_pair)
