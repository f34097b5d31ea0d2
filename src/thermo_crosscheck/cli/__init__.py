"""The ``thermo-crosscheck`` command: arguments in, tables out."""

import os
import sys
import warnings
from collections.abc import Callable
from typing import Annotated

import typer

from ..core.version import __version__
from . import (
    audit_commands,
    compare_command,
    equilibrium_commands,
    fit_command,
    map_command,
    paper_commands,
    program_commands,
    state_command,
)
from .output import as_options, prepare_streams, say

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"max_content_width": 110, "help_option_names": ["--help", "-h"]},
)
app.command("state")(state_command.state)
app.command("compare")(compare_command.compare)
app.command("map")(map_command.map_command)
program_commands.add_to(app)
equilibrium_commands.add_to(app)
app.command("fit")(fit_command.fit)
app.command("audit")(audit_commands.audit)
app.command("report")(audit_commands.report)
app.command("fugacity")(paper_commands.fugacity)
app.command("flammability")(paper_commands.flammability)
app.command("list")(paper_commands.list_equations)
app.command("errata")(paper_commands.errata)
for _each in app.registered_commands:
    # Left to itself, Typer cuts a description short at the end of the line.
    _each.short_help = " ".join((_each.callback.__doc__ or "").split("\n\n")[0].split())


def _show_version(asked: bool) -> None:
    if asked:
        print(f"thermo-crosscheck {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """What is the value, which method should I use, and what does it do to my program?

    \b
    Start with one of these:
      thermo-crosscheck state CO2 --T 25C --P 100bar
      thermo-crosscheck compare nitrogen
      thermo-crosscheck impact my_script.py
    """


def _command(arguments: list[str], owns_process: bool) -> Callable[[], None]:
    """Every command ends in here by ``SystemExit``, but for ``run``, which returns the user's program."""
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: say(f"Warning: {as_options(message)}")
            app(arguments, prog_name="thermo-crosscheck")
    except program_commands.Handover as handover:
        prepare = handover.prepare
    return prepare(owns_process)


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input ends it with one message and status 1."""
    words = sys.argv[1:] if arguments is None else arguments
    if words[:1] != ["run"]:
        prepare_streams()
    try:
        program = _command(words, owns_process=arguments is None)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except (ValueError, OSError) as error:
        say(f"Error: {as_options(error)}")
        sys.exit(1)
    # Out here, the program has its own streams, warnings and errors.
    program()
