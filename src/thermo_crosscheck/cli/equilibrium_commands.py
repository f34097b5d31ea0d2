"""The commands for phase equilibrium: ``diagram`` and ``fit-pair``."""

import typer


def add_to(app: typer.Typer) -> None:
    """Add this module's commands."""
