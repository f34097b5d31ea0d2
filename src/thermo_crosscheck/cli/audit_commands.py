"""The ``audit`` and ``report`` commands."""

from pathlib import Path
from typing import Annotated

import typer

from ..core.safe_writing import check_output
from . import options
from .analysis_tables import (
    show_grades,
    show_poor_defaults,
    show_summary,
)
from .options import flag, option
from .output import Format, show_data, show_notes, working

Fluids = Annotated[list[str] | None, typer.Argument(help="Names or CAS numbers.", show_default=False)]
Properties = Annotated[
    list[str] | None,
    option("--property", "NAME", "A property, or all. May be repeated. The default is the papers' seven."),
]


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
