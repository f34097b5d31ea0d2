"""The header of a wide table: the label of each column, and the state that it is for.

A column may be for one temperature, pressure or composition. Its header says so as ``10 bar``,
``T/K = 298.15`` or ``Density at 10 bar``, or by a bare number under the name of an axis.
"""

import re
from collections.abc import Sequence
from typing import TypeAlias

from .. import units
from ..spelling import POWER_OF_TEN, normal
from .headers import Role, read_header, without_statement
from .layout import is_number, is_unit_cell
from .sources import Row
from .stated_conditions import statements

Conditions: TypeAlias = dict[str, tuple[str, str]]
"""For T, for P and for each fraction: the label and the cell of a column that would say the same."""

_KINDS = {"T": units.TEMPERATURE, "P": units.PRESSURE}
_EQUATION = re.compile(r"(?:^|(?<=[,;(])|(?<=\bat )|(?<=@))([^=;@]+?)\s*=\s*(-?\d(?:[^=,;()]|,\d|\([ag]\))*)")
_FRACTION = re.compile(r"(?:100 ?)?[xywXW](?:[\d_ ([].*|[A-Z].*)?|.*(?:%|(?i:frac)).*").fullmatch
_PHRASE_END = re.compile(r"\s+(?:of|for|at|in|as|vs|versus)\b|\s*[(\[,;:/]|\.?$")
_UNIT_IN_TITLE = re.compile(r"(?=[(\[]((?:[^()\[\]]|\([^()]*\))+)[)\]]|(?:\bin\b|[,/:;])\s*([^,;]+))")


def filled(cells: Sequence[str]) -> list[int]:
    return [place for place, cell in enumerate(cells) if cell.strip()]


def _kind_of(cell: str) -> str:
    """T or P for a cell such as ``10 bar``, ``x`` for one in percent, and otherwise empty."""
    if not is_number(cell):
        return ""
    text = normal(cell)
    return next((key for key, kind in _KINDS.items() if any(statements(text, kind))), "x" * ("%" in text))


class Vocabulary:
    """Tells the labels of states from those of values, by the roles that a reader looks for."""

    def __init__(self, roles: Sequence[Role]) -> None:
        self._states = [role for role in roles if role.key in _KINDS]
        self._values = [role for role in roles if role.kind and role.key not in _KINDS]

    def state(self, label: str) -> str:
        """T, P or a fraction's name, if that is what a label names."""
        if not 0 < len(label) < 60 or "=" in label or is_number(label):
            return ""
        found = (role.key for role in self._states if read_header(label, role).fits)
        return next(found, label.strip() if _FRACTION(label.strip()) else "")

    def is_value(self, label: str) -> bool:
        readings = (read_header(label, role) for role in self._values if len(label) < 120)
        return any(one.rank is not None and (one.unit or (one.fits and len(label) > 1)) for one in readings)

    def conditions(self, cell: str) -> tuple[Conditions, str]:
        """What a cell says of the state, and the rest of it."""
        if not re.search(r"\d", cell) or len(cell) > 200:
            return {}, cell.strip()
        found, text = Conditions(), normal(cell)
        for equation in list(_EQUATION.finditer(text))[::-1]:
            name, value = equation[1].strip(" ,"), equation[2].strip()
            if (key := self.state(name)) and is_number(value):
                found[key], text = (name, value), without_statement(text, *equation.span())
        for key, kind in _KINDS.items():
            if key not in found and (one := next(statements(text, kind), None)):
                found[key] = key, text[one.start : one.end]
                text = without_statement(text, one.start, one.end)
        return found, text if found else cell.strip()

    def value_label(self, own: str, titles: Sequence[str]) -> str:
        """The label for a grid's numbers, from a title such as "Table 2. Density of argon, in kg/m3"."""
        texts = [re.sub(r"(?i)^\W*table\s+[\w.-]+\W*", "", normal(text)) for text in (own, *titles[::-1])]
        texts = [text for text in texts if text]
        for text in texts:
            names = [text[: end.start()] for end in _PHRASE_END.finditer(text)][:8][::-1]
            for name, role in ((name, role) for name in names for role in (*self._values, *self._states)):
                label = read_header(name, role)
                if label.rank is None or (role in self._states and not label.fits):
                    continue
                if label.unit or role.kind is None:
                    return name
                unit = _unit_in([text, *texts], role.kind)
                # A factor that stands elsewhere in the title must not be lost.
                if re.search(rf"{POWER_OF_TEN}|[×*]\s*10", text.replace(unit, "")):
                    return text
                if unit or role in self._values:
                    shortest = min((n for n in names if read_header(n, role).rank is not None), key=len)
                    return f"{shortest} [{unit}]" if unit else shortest
        return own or "value"

    def _axes(self, corner: str) -> tuple[str, str]:
        """The names of the rows and of the columns, in a cell such as ``T (K) \\ P (bar)``."""
        cuts = (cut.span() for cut in re.finditer(r"\\+|/|\||\bvs\.?|↓", corner))
        halves = ((corner[:a].strip(" ↓→"), corner[b:].strip(" ↓→")) for a, b in cuts)
        return next((pair for pair in halves if all(map(self.state, pair))), (corner, ""))

    def spell_out(self, rows: list[Row], place: int) -> bool:
        """If this row's numbers head the columns, turn them into text such as ``P (bar) = 10``."""
        cells, below = rows[place][1], [row[1] for row in rows[place + 1 : place + 4]]
        numbers = [i for i in filled(cells) if is_number(cells[i])]
        heads = filled(cells)
        # A column of remarks may follow, where the corner shows that this row is a header.
        if len(numbers) > 1 and numbers[0] and self.state(cells[numbers[0] - 1]):
            heads = [i for i in heads if i <= numbers[-1]]
        if len(numbers) < 2 or numbers != heads[-len(numbers) :] or not below:
            return False
        start, texts = numbers[0], [cells[i].strip() for i in numbers]
        under = [below[0][i].strip() if i < len(below[0]) else "" for i in numbers]
        if has_units := all(under) and not any(map(is_number, under)) and _kind_of(f"1 {under[0]}"):
            texts = [f"{text} {unit}" for text, unit in zip(texts, under, strict=True)]
        data = next((row for row in below if any(map(is_number, row))), [])
        if not (any(map(is_number, data[:start])) if start else not any(map(is_number, below[0]))):
            return False
        own, axis = self._axes(cells[start - 1]) if start else ("", "")
        above = rows[place - 1][1] if place else []
        over = [i for i in filled(above) if i >= start]
        if is_over := not axis and len(over) == 1 and bool(self.state(above[over[0]])):
            axis = above[over[0]]
        elif not axis and self.state(own) and self.state(own) not in (_kind_of(texts[0]), ""):
            # The corner names the columns, if the rows are named elsewhere.
            named = data is not below[0] and any(map(self.state, below[0][:start]))
            own, axis = ("", own) if named or _kind_of(data[0]) not in ("", self.state(own)) else (own, "")
        kinds = set(map(_kind_of, texts))
        if not axis and (len(kinds) > 1 or not all(kinds) or (own and not self._may_be_corner(own))):
            return False
        for i, text, unit in zip(numbers, texts, under, strict=True):
            cells[i] = f"{axis.strip() or min(kinds)} = {text}"
            if has_units and unit:
                below[0][i] = ""
        if start:
            cells[start - 1] = own
            if not any(self.state(cell) for row in (above[:start], cells[:start], below[0]) for cell in row):
                cells[start - 1] = _kind_of(data[0]) or own
                rows.insert(place, (rows[place][0] - 1, [own])) if own and _kind_of(data[0]) else None
        if is_over:
            above[over[0]] = ""
        return True

    def _may_be_corner(self, label: str) -> bool:
        return bool(self.state(label)) or self.is_value(label) or is_unit_cell(label)


def _unit_in(texts: Sequence[str], kind: units.Kind) -> str:
    for text in texts:
        for found in _UNIT_IN_TITLE.finditer(text):
            words = (found[1] or found[2]).removeprefix("in ").rstrip(". ").split()
            for spelling in (" ".join(words[:count]) for count in range(min(len(words), 5), 0, -1)):
                if len(spelling) > 1 and units.find_unit(spelling, kind):
                    return spelling
    return ""
