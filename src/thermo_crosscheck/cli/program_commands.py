"""The commands that take a user's program: ``run`` and ``impact``."""

import typer


def add_to(app: typer.Typer) -> None:
    """Add this module's commands."""
