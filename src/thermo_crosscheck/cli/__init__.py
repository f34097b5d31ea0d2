"""The ``thermo-crosscheck`` command: arguments in, tables out."""

import os
import sys
import warnings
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
)
from .output import prepare_streams, say

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"max_content_width": 110, "help_option_names": ["--help", "-h"]},
)
app.command("compare")(compare_command.compare)
app.command("map")(map_command.map_command)
program_commands.add_to(app)
equilibrium_commands.add_to(app)
app.command("list")(paper_commands.list_equations)
app.command("errata")(paper_commands.errata)
app.command("fugacity")(paper_commands.fugacity)
app.command("flammability")(paper_commands.flammability)
app.command("fit")(fit_command.fit)
app.command("audit")(audit_commands.audit)
app.command("report")(audit_commands.report)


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
    """Which property method should I use here, and how wrong is it?

    Start with: thermo-crosscheck compare nitrogen
    """


def _as_options(message: object) -> str:
    """The message, with Python's keyword written as the option that stands for it."""
    return str(message).replace("extrapolate=True", "--extrapolate")


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input ends it with one message and status 1."""
    prepare_streams()
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: say(f"Warning: {_as_options(message)}")
            app(arguments, prog_name="thermo-crosscheck")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except (ValueError, OSError) as error:
        say(f"Error: {_as_options(error)}")
        sys.exit(1)
