"""From a wide table to a long one, which has one column for each quantity and one row for each point.

A transposed table is turned first. Then a table whose labels repeat is cut into blocks, and the blocks are
put one under another. A grid is such a table, with blocks that are one column wide. Each row keeps its line
number.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice, pairwise, zip_longest

from ..wording import listed
from .columns import HEADING, comparable
from .headers import Role
from .layout import has_units, is_number, is_unit_cell, with_unit
from .numbers import is_missing
from .sources import MAX_COLUMNS, Row, Rows
from .wide_headers import Conditions, Vocabulary, filled

MAX_CELLS = 1_000_000
"""Of a wide table, which is held in memory."""
_FIRST_ROWS = 200
"""A table that is not wide within these is not wide at all."""


@dataclass
class _Block:
    places: list[int]
    conditions: Conditions
    heading: str = ""
    """Other words that stand over it, such as a fluid's name."""


def _is_data(cells: Sequence[str]) -> bool:
    return (
        bool(cells)
        and not cells[0].startswith("# ")
        and any(is_number(cell) and not is_unit_cell(cell) for cell in cells)
    )


def _turned(rows: list[Row], words: Vocabulary) -> list[Row] | None:
    """The table with its rows as columns, if its labels stand in the first column."""
    wide = [place for place, (_, cells) in enumerate(rows) if len(filled(cells)) > 1 and cells[0][:1] != "#"]
    body = [cells for _, cells in rows[wide[0] : wide[-1] + 1]] if wide else []
    while body and not _is_data(body[0]) and not any(map(str.strip, body[0][2:])) and len(body[-1]) > 2:
        body, wide = body[1:], wide[1:]  # a title with a comma in it
    margin = min((filled(cells)[0] for cells in body), default=0)
    body = [cells[margin:] for cells in body]
    named = [
        cells[0] for cells in body if _is_data(cells) and (words.state(cells[0]) or words.is_value(cells[0]))
    ]
    if len(named) < 2 or any(is_number(cells[0]) for cells in body):
        return None
    if any(words.is_value(cell) for cells in body if not _is_data(cells) for cell in cells[1:20]):
        return None
    columns = [list(column) for column in zip_longest(*body, fillvalue="")]
    if has_units(columns[-1]):
        columns.insert(1, columns.pop())
    first = rows[wide[0]][0]
    footer = [cells for _, cells in rows[wide[-1] + 1 :]]
    return [*rows[: wide[0]], *enumerate([*columns, *footer], first)]


class _Section:
    """A header with the rows under it. ``above`` are the rows without numbers that stand over the header."""

    def __init__(self, above: list[Row], rows: list[Row], words: Vocabulary) -> None:
        self._words, self._line = words, rows[0][0]
        count = next((place for place, row in enumerate(rows) if _is_data(row[1])), len(rows))
        head = [rows[0], *(row for row in rows[1:count] if self._is_under_header(row[1]))][:5]
        self._rows = [row for row in rows[1:count] if row not in head] + rows[count:]
        self.titles = [row for row in above if not self._spans(row[1])]
        over = [cells for _, cells in above if self._spans(cells)]
        self._width = width = max(filled(cells)[-1] + 1 for cells in (*over, *(row[1] for row in head)))
        self._conditions = [Conditions() for _ in range(width)]
        self._over, own = ([self._texts(cells) for cells in part] for part in (over, [r[1] for r in head]))
        # In a grid, a name or a unit is given once for all the columns.
        grid = [i for i in range(width) if self._conditions[i] and not own[0][i]]
        for texts in own:
            for i in grid:
                texts[i] = texts[i] or (texts[i - 1] if i and self._conditions[i - 1] else "")
        self.labels = [_label([texts[i] for texts in own]) for i in range(width)]
        self._name_grid([i for i in grid if not self.labels[i] or self.labels[i].startswith("[")])
        self.blocks, self._shared = self._cut()

    def _is_under_header(self, cells: list[str]) -> bool:
        return filled(cells) != [0] or is_unit_cell(cells[0]) or bool(self._words.state(cells[0]))

    def _spans(self, cells: list[str]) -> bool:
        """Whether a row's cells stand over columns, and are not a title."""
        places = filled(cells)
        if len(places) == 1:
            return places[0] > 0
        return places != list(range(len(places))) or all(self._words.conditions(cells[i])[0] for i in places)

    def _texts(self, cells: list[str]) -> list[str]:
        """A row of the header less its conditions, which are noted for their columns."""
        texts = []
        for conditions, cell in zip(self._conditions, cells + [""] * self._width, strict=False):
            found, text = self._words.conditions(cell)
            conditions |= found
            texts.append(text)
        return texts

    def _name_grid(self, places: list[int]) -> None:
        """Columns that have only a state take their name from the row over them, or from a title."""
        titles = [", ".join(filter(None, cells)) for _, cells in self.titles]
        for texts in self._over:
            if len(own := [i for i in places if texts[i]]) == 1:
                titles.append(texts[own[0]])
                texts[own[0]] = ""
            for i in places if own[1:] else ():
                name = texts[max((j for j in own if j <= i), default=own[0])]
                self.labels[i] = f"{name} {self.labels[i]}".strip()
        footer = [", ".join(filter(None, cells)) for _, cells in self._rows[-3:] if not _is_data(cells)]
        for i in places:
            if not self._words.is_value(self.labels[i]):
                self.labels[i] = self._words.value_label("", [*footer, self.labels[i], *titles])
        self._over = [texts for texts in self._over if not any(texts[i] for i in places)]

    def _cut(self) -> tuple[list[_Block], list[int]]:
        """The blocks, and the columns that belong to all of them. There is no block if that is unsure."""
        labels, words = [comparable(label) for label in self.labels], self._words
        places = [i for i, label in enumerate(labels) if label]
        again = next((i for i in places if labels[i] in labels[i + 1 :]), None)
        if again is None:
            return [], []
        states = {words.state(self.labels[i]) for i in places}
        own = [{key: one for key, one in found.items() if key not in states} for found in self._conditions]
        starts = [places.index(i) for i in places if labels[i] == labels[again]]
        size = starts[1] - starts[0]
        groups = [places[start : start + size] for start in starts]
        regular = all(b - a == size for a, b in pairwise(starts)) and len(groups[-1]) == size
        if not regular or any(
            len({own[i][k] for i in g if k in own[i]}) > 1 for g in groups for k in own[g[0]]
        ):
            alike = dict.fromkeys(tuple(own[i].items()) for i in places if own[i])
            groups = [[i for i in places if tuple(own[i].items()) == key] for key in alike]
        blocks = [_Block(g, {key: one for i in g for key, one in own[i].items()}) for g in groups]
        rest = [i for i in places if not any(i in group for group in groups)]
        is_stated = len({str(block.conditions) for block in blocks}) > 1 and all(b.conditions for b in blocks)
        has_state = size > 1 and regular and any(words.state(self.labels[i]) for i in groups[0])
        if not (is_stated or (has_state and max(rest, default=-1) < again)):
            return [], []
        for block in blocks:
            block.heading = " ".join(texts[i] for texts in self._over for i in block.places if texts[i])
        # A value outside the blocks is not for their states, so it is a block of its own.
        values = [i for i in rest if words.is_value(self.labels[i]) or own[i]]
        stated = {key: one for i in values for key, one in own[i].items()}
        return blocks + [_Block(values, stated)] * bool(values), [i for i in rest if i not in values]

    def is_picked_from(self, chosen: Collection[str], header: Sequence[str]) -> bool:
        """Whether the user has named a column of one block, by its number or by its full header."""
        places = [i for block in self.blocks for i in block.places]
        full = {comparable(header[i]) for i in places if self._conditions[i] and i < len(header)}
        return any(name in full or (name.isdecimal() and int(name) - 1 in places) for name in chosen)

    def _caption(self, cells: list[str]) -> tuple[Conditions, str]:
        """The conditions and the other words in a block's part of a row, if that has no numbers."""
        texts = [] if _is_data(cells) else [cell for cell in cells if not is_missing(cell)]
        found = [self._words.conditions(text) for text in texts]
        stated = {key: one for conditions, _ in found for key, one in conditions.items()}
        return stated, " ".join(text for _, text in found).strip(" (),;")

    def long_rows(self, name: str, spaced: bool) -> Iterator[Row]:
        rows = [(line, cells + [""] * (self._width - len(cells)), len(cells)) for line, cells in self._rows]
        parts = [[[cells[i] for i in block.places] for block in self.blocks] for _, cells, _ in rows]
        # Where one block has a heading beside another's numbers, the table runs on from block to block.
        runs_on = not self._shared and any(
            any(map(_is_data, row)) and any(self._caption(part)[0] for part in row) for row in parts
        )
        keys = {key for block in self.blocks for key in block.conditions}
        remarks = {
            line: cells
            for line, cells, _ in rows
            if cells[0].startswith("# ") or (filled(cells) == [0] and not runs_on and not is_number(cells[0]))
            if not (keys & self._caption(cells)[0].keys() and 0 in self.blocks[0].places)
        }
        header: list[str] = []
        conditions = Conditions()
        for block in self.blocks:
            conditions, heading = {**(conditions if runs_on else {}), **block.conditions}, block.heading
            for line, cells, count in (row for row in rows if row[0] not in remarks):
                own, shared = ([cells[i] for i in places] for places in (block.places, self._shared))
                if has_units(own) or (
                    self._shared and _is_data(own) and not any(shared) and block.conditions
                ):
                    self._refuse_new_head(name, line, own)
                stated, text = self._caption(own)
                if (stated or text) and not _is_data(shared):
                    conditions, heading = {**conditions, **stated}, text or heading
                    continue
                if not (_is_data(shared) or _is_data(own)):
                    continue
                added = [*conditions.values(), *([(HEADING, heading)] if heading else [])]
                labels = [*(self.labels[i] for i in (*self._shared, *block.places)), *(a for a, _ in added)]
                if labels != header:
                    yield self._line, labels
                    yield from () if header else remarks.items()
                    header = labels
                long = [*shared, *own, *(cell for _, cell in added)]
                # A row with too many cells, or too few between spaces, stays so: it is skipped with a note.
                yield line, long[:-1] if spaced and count < self._width else long + cells[self._width :]

    def _refuse_new_head(self, name: str, line: int, own: list[str]) -> None:
        if has_units(own) or len(self._shared) == 1:
            raise ValueError(
                f"Line {line} of {name} may give new units or states to its columns. Repeat the whole header "
                "there. If it is a row of data, fill in its first cell."
            )

    @property
    def note(self) -> str:
        states = [", ".join(" = ".join(one) for one in block.conditions.values()) for block in self.blocks]
        if not any(states):
            return f"The {len(self.blocks)} blocks of columns are read one after another."
        return f"The columns for {listed(filter(None, states), 4, '; ')} are read as one table."


def _label(texts: list[str]) -> str:
    label = ""
    for text in filter(None, texts):
        label = (
            with_unit(label, text) if is_unit_cell(text) and (label or len(text) > 1) else f"{label} {text}"
        )
    return label.strip()


def _unspaced(rows: list[Row]) -> list[Row]:
    """Where spaces separate the cells, ``10 bar`` is one cell, and so is a title."""
    width = next((len(cells) for _, cells in rows if all(map(is_number, cells)) and cells[1:]), 0)
    joined = []
    for line, cells in rows:
        merged = cells[:1]
        for cell in cells[1:] if len(cells) > width else ():
            is_its_unit = is_number(merged[-1]) and not is_number(cell) and is_unit_cell(cell)
            merged[-1:] = [f"{merged[-1]} {cell}"] if is_its_unit else [merged[-1], cell]
        is_title = len(cells) != width and not all(map(is_number, cells))
        joined.append((line, merged if len(merged) == width else [" ".join(cells)] if is_title else cells))
    return joined


def _stacked(
    rows: list[Row], words: Vocabulary, chosen: Collection[str], name: str, spaced: bool
) -> tuple[list[Row], list[str]]:
    """The rows with each wide section made long, and a note on each."""
    spelled = [(line, list(cells)) for line, cells in (_unspaced(rows) if spaced else rows)]
    for place in range(len(spelled) - 1, -1, -1):
        if not is_number(spelled[place][1][0]) or not is_number(spelled[place][1][-1]):
            words.spell_out(spelled, place)
    # A section has a header: the first row after the last numbers that names a state.
    sections: list[tuple[int, int]] = []
    start = 0
    for place, (_, cells) in enumerate(spelled):
        if _is_data(cells):
            start = place + 1
        elif (not sections or sections[-1][0] != start) and len(filled(cells)) > 1:
            sections += [(start, place)] * any(map(words.state, cells[:20]))
    long, notes = spelled[: sections[0][0]] if sections else spelled, []
    for (start, place), (end, _) in pairwise([*sections, (len(spelled), 0)]):
        section = _Section(spelled[start:place], spelled[place:end], words)
        header = next((cells for line, cells in rows if line == spelled[place][0]), [])
        if section.blocks and not section.is_picked_from(chosen, header):
            long += [*section.titles, *section.long_rows(name, spaced)]
            notes.append(section.note)
        else:
            long += spelled[start:end]
    return long, notes


def long_table(
    rows: Rows, roles: Sequence[Role], chosen: Collection[str], name: str, spaced: bool
) -> tuple[Rows, list[str]]:
    """The rows of a long table and notes on how they were made; the same rows if it is long already.

    ``chosen`` are the columns that the user has named. ``spaced`` says that spaces separate the cells.
    """

    def first(count: int) -> list[Row]:
        return [row for row in islice(rows(), count) if filled(row[1])]

    try:
        table, words = first(_FIRST_ROWS), Vocabulary(roles)
    except ValueError:
        return rows, []  # A wrong delimiter may trip over quotation marks.
    width = max((len(cells) for _, cells in table), default=1)
    if any(len(filled(cells)) > MAX_COLUMNS and not _is_data(cells[:20]) for _, cells in table):
        return rows, []
    is_whole = next(islice(rows(), _FIRST_ROWS, None), None) is None
    turned = _turned(table, words) if is_whole and width * len(table) <= MAX_CELLS else None
    long, notes = _stacked(turned or table, words, chosen, name, spaced and not turned)
    if turned:
        line = next(line for line, cells in turned if len(filled(cells)) > 1)
        notes.insert(0, f"The rows of {name} are read as columns, so its first column counts as line {line}.")
    elif notes and not is_whole:
        if next(islice(rows(), MAX_CELLS // width, None), None):
            raise ValueError(
                f"{name} has blocks side by side, and over {MAX_CELLS:,} cells. Put them one under another."
            )
        long, notes = _stacked(first(MAX_CELLS), words, chosen, name, spaced)
    return (partial(iter, long) if notes else rows), list(dict.fromkeys(notes))
