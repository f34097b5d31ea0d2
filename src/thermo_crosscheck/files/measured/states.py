"""The temperature and pressure of each row of a table, and the rows that are kept."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...core.ranges import Array, Mask
from .. import units
from ..tables.block import Block, Numbers, last_of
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


def _heads_groups(column: Array, blank: Mask, other: Array) -> bool:
    """Whether a column is filled in only where it changes, as a handbook's isotherms are.

    Then ``other`` runs one way within each group and starts again in the next. A log with gaps does not.
    """
    steps, within = np.sign(np.diff(other)), blank[1:]
    if blank[0] or 2 * blank.sum() < (~blank).sum() or not np.isfinite([*other, *column[~blank]]).all():
        return False
    way = steps[within][0]
    starts_again = 2 * (steps[~within] != way).sum() >= (~within).sum()
    return bool(way and (steps[within] == way).all() and starts_again and np.diff(column[~blank]).all())


def fill_dittos(block: Block, columns: Sequence[Found], data: Mask, others: Sequence[Found] = ()) -> None:
    """Fill in the blanks that stand for the value above them.

    ``columns`` are those of the state. One of them, or of ``others``, must show where the groups are.
    """
    if not any(block.blanks(column.position)[data].any() for column in columns):
        return
    values = {column.position: block.numbers(column).values[data] for column in (*columns, *others)}
    block.used -= values.keys()
    rows, complete = np.flatnonzero(data), [one for one in values.values() if np.isfinite(one).all()]
    for column in columns:
        blank = block.blanks(column.position)[data]
        if blank.any() and any(_heads_groups(values[column.position], blank, other) for other in complete):
            block.copy_cells(column.position, rows[last_of(~blank)][blank], rows[blank])
            lines = describe_lines(block.lines[rows[blank]])
            block.notes.append(f"A blank in {column.header!r} is taken as the value above it: {lines}.")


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
