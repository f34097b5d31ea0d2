"""The commands that take a user's program: ``run`` and ``impact``."""

from collections.abc import Callable
from typing import Annotated

import typer

from . import options
from .options import flag, option
from .output import Format, say, show_data

Excluded = Annotated[
    list[str] | None, option("--exclude", "FLUID", "A fluid whose objects stay thermo's. May be repeated.")
]
Properties = Annotated[
    list[str] | None,
    option("--property", "NAME", "Switch only this property, or equation-of-state. May be repeated."),
]
Arguments = Annotated[
    list[str] | None, typer.Argument(metavar="[ARGS]...", help="The program's own.", show_default=False)
]
Form = Annotated[
    Format,
    typer.Option(
        "--format", case_sensitive=False, help="Print tables to read, or every number as CSV or JSON."
    ),
]
_METHODS = "REFERENCE (the default), PR, SRK, IDEAL, a paper, or a fit's .json file."


class Handover(BaseException):
    """Takes the user's program out of Typer, which would catch its errors and stand in its tracebacks."""

    def __init__(self, prepare: Callable[[bool], Callable[[], None]]) -> None:
        self.prepare = prepare
        """Takes whether the process ends with the program, and returns the call that runs it."""


def run(
    name: Annotated[
        str, typer.Argument(metavar="PROGRAM", help="A script, a notebook, or with -m a module.")
    ],
    arguments: Arguments = None,
    method: Annotated[str, option("--method", "NAME", _METHODS)] = "REFERENCE",
    exclude: Excluded = None,
    properties: Properties = None,
    module: Annotated[bool, flag("-m", "Run a module, as in: run -m pytest tests/")] = False,
) -> None:
    """Run a program, unedited, on the reference equations.

    It runs as it would under python, but with every thermo object switched. When it ends, the list of what
    was switched goes to standard error. Give these options before the program's name: all that follows the
    name is the program's own.
    """

    def prepare(owns_process: bool) -> Callable[[], None]:
        from ..analysis.programs.execution import Program
        from ..analysis.programs.switched import Everywhere, prepare_run

        program = Program(name, tuple(arguments or ()), module)
        try:
            notes = program.check()
        except FileNotFoundError as error:
            say(f"Error: {error}")
            raise SystemExit(2) from None  # as python does
        notes += [
            f"{word} stood after {name}, so it went to the program. Put it first if it is meant for run."
            for word in dict.fromkeys(argument.partition("=")[0] for argument in program.arguments)
            if word in ("--method", "--exclude", "--property")
        ]
        chosen = (options.methods([method]) or [method])[0] if method.lower().endswith(".json") else method
        switch = Everywhere(chosen, properties or None, tuple(exclude or ()))
        return prepare_run(program, switch, notes, owns_process)

    raise Handover(prepare)


def impact(
    script: Annotated[str, typer.Argument(metavar="SCRIPT", help="A script or a notebook.")],
    arguments: Arguments = None,
    methods: Annotated[list[str] | None, option("--method", "NAME", f"{_METHODS} May be repeated.")] = None,
    exclude: Excluded = None,
    properties: Properties = None,
    no_causes: Annotated[bool, flag("--no-causes", "Spare the runs that find the causes.")] = False,
    plot: options.Plot = None,
    form: Form = Format.table,
) -> None:
    """Show what the reference does to a script's numbers.

    The script runs several times, each time in a fresh process, and writes whatever it writes each time. The
    last run is unswitched, so the files left behind are your own. Its outputs are the numbers that it prints,
    and those that it leaves in its top-level variables.

    Arguments that are not listed here go to the script. Put -- before any of its own that have these names.
    """
    from ..analysis.impact.impact import impact as find_impact
    from ..analysis.impact.run import AS_IS

    if plot:
        from ..plotting.canvas import check_plot_output

        check_plot_output(plot, script)
    result = find_impact(
        script,
        methods=options.methods(methods) or "REFERENCE",
        args=arguments or (),
        exclude=exclude or (),
        properties=properties or None,
        causes=not no_causes,
    )
    if form is Format.table:
        print(result)
    else:
        show_data(result.to_frame(), form)
        for line in result.remarks():
            say(line)
    if AS_IS in result.failures:
        raise typer.Exit(1)
    if plot:
        result.plot(plot)


def add_to(app: typer.Typer) -> None:
    """Add this module's commands."""
    app.command("run", context_settings={"allow_interspersed_args": False})(run)
    app.command("impact", context_settings={"ignore_unknown_options": True})(impact)
