"""A temperature or pressure that is stated in words, as in "Viscosity at 10 bar" or "T = 298.15 K"."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..units import PRESSURE, Kind, Unit, find_unit
from .numbers import read_cell

_STATEMENT = re.compile(
    r"(?<![^\W_])(?<![.,^-])(?P<number>-?\d+(?:[.,]\d+)*(?:[eE][-+]?\d+|\s*[x×*·]\s*10\^[-+]?\d+)?)[\s_]*"
    r"(?P<unit>(?:°|deg(?:rees?)?\b)?\s*[A-Za-z]+(?:/[a-z]+\^?2)?)"
    r"(?P<datum>[\s,]*\(?(?:g|gauge|gage|a|abs|absolute)\b\.?\)?)?(?![\s_*·.-]*s(?:ec)?(?![a-z]))(?![^\W_]|/)"
)


class Statement(NamedTuple):
    value: float
    """In SI units; NaN if its decimal mark is in doubt."""
    unit: Unit
    start: int
    end: int


def statements(text: str, kind: Kind) -> Iterator[Statement]:
    """Each number with a unit of this kind, in text that is ``normal``.

    >>> [found.value for found in statements("Run 7 at 2,5 bar, in 1e-3 Pa s", PRESSURE)]
    [250000.0]
    """
    for found in _STATEMENT.finditer(text):
        word = found["unit"].strip()
        # Short words are units of pressure by accident: at, Ba, MB.
        if kind is PRESSURE and len(word) < 3 and word not in ("Pa", "mb"):
            continue
        with_datum = kind is PRESSURE and found["datum"]
        unit = find_unit(word + (found["datum"] if with_datum else ""), kind)
        point, comma = read_cell(found["number"])
        if unit and (cell := point or comma):
            unsure = "," in found["number"] and point and comma
            value = float("nan") if unsure else unit.to_si(cell.value)
            yield Statement(value, unit, found.start(), found.end("datum" if with_datum else "unit"))
