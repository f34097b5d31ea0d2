"""The temperature and pressure of each row of a table, and the rows that are kept."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...core.ranges import Mask
from .. import units
from ..tables.block import Block, Numbers
from ..tables.columns import Found
from ..tables.headers import Role
from ..tables.layout import Layout
from ..wording import counted, describe_lines
from .titles_and_comments import stated_by_row


def condition(
    block: Block,
    layout: Layout,
    role: Role,
    column: Found | None,
    value: Found | None,
    is_given: bool = False,
) -> Numbers | None:
    """T or P: from the header of the ``value``, else from its own column, else from the lines above the rows.

    ``is_given`` says that the user gives it for a table that has no column for it.
    """
    if value and (stated := dict(value.label.stated).get(role.kind or units.PRESSURE)):
        gauge = ", with 1 atm added to the gauge pressure" * (stated.unit.datum == "gauge")
        block.notes.append(f"The {role.what} of {value.header!r} is taken from its header{gauge}.")
        return Numbers(np.full(len(block), stated.value), None, {})
    if column:
        return block.numbers(column)
    if block.header.is_settled(role) or is_given:
        return None
    values = stated_by_row(layout, block.lines, role, block.header.name, block.notes)
    return None if values is None else Numbers(values, None, {})


def unsound(needed: Sequence[Numbers], signed: Sequence[Numbers] = ()) -> dict[str, Mask]:
    """The rows that lack one of these numbers, by reason. The ``signed`` ones may be negative."""
    every = [*needed, *signed]
    return {
        **{reason: rows for one in every for reason, rows in one.faults.items()},
        "a value is missing": np.any([np.isnan(one.values) for one in every], axis=0),
        "a value is not positive; check its unit": np.any([one.values <= 0 for one in needed], axis=0),
    }


def kept_rows(block: Block, skipped: Mapping[str, Mask]) -> tuple[Mask, list[str]]:
    """The rows that have none of the faults, and a note for each fault that some row has first."""
    kept, notes = np.ones(len(block), bool), []
    for reason, mask in skipped.items():
        if (mask := mask & kept).any():
            lines = describe_lines(block.lines[mask])
            notes.append(f"{counted(int(mask.sum()), 'row')} skipped, as {reason}: {lines}.")
            kept &= ~mask
    return kept, notes
