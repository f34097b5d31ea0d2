"""Which component is number 1 in a table whose fractions are headed x1, x2 and so on."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.ranges import Mask
from ..spelling import normal
from ..tables.block import Block
from ..tables.columns import Header
from ..tables.layout import Layout
from ..wanted_fluid import Subject
from .roles import FLUID

_NAME_COLUMN = re.compile(r"(?i)(cas\w*?|name|comp\w*?|fluid|substance|species)[ _.#-]*(\d)").fullmatch
_WORD = re.compile(r"\(\s*\d\s*\)|[^\s+/(){}\[\]:;=]+|\+")
_OTHER, _UNSAID = -2, -1


class Numbering(NamedTuple):
    places: NDArray[np.intp]
    """For each row and each number, that component's place among ours. Negative if there is none."""

    @property
    def of_other_systems(self) -> Mask:
        return np.asarray((self.places == _OTHER).any(axis=1))

    @property
    def unsaid(self) -> Mask:
        return np.asarray((self.places == _UNSAID).any(axis=1) & ~self.of_other_systems)


def name_columns(header: Header) -> list[int]:
    """Columns such as name_1 and name_2, in the order of their numbers. CAS numbers are preferred."""
    found = [(match, i) for i, label in enumerate(header.labels) if (match := _NAME_COLUMN(label.strip()))]
    by_number = {m[2]: i for m, i in sorted(found, key=lambda one: one[0][1].lower().startswith("cas"))}
    return [by_number[number] for number in sorted(by_number)] if len(by_number) > 1 else []


def _substance(name: str, subject: Subject, thorough: bool = False) -> str:
    CASs = subject.substances(name.strip(" ,."), thorough) or ()
    return min(CASs) if len(CASs) == 1 else ""


def _mentions(text: str, subject: Subject) -> list[str]:
    """The CAS numbers of the substances in a line such as "VLE of water (2) + ethanol (1)", by number."""
    words, place = _WORD.findall(normal(text))[:60], 0
    numbers: dict[str, str] = {}
    while place < len(words):
        runs = ((count, " ".join(words[place : place + count])) for count in (3, 2, 1))
        count, CASs = next(((n, [CAS]) for n, run in runs if (CAS := _substance(run, subject))), (1, []))
        if not CASs and all(halves := [_substance(half, subject) for half in words[place].split("-")]):
            CASs = halves
        place += count
        after = words[place].strip("( )") if words[place:] and words[place][0] == "(" else ""
        for CAS in CASs:
            numbers[CAS] = numbers.get(CAS) or after * (CAS == CASs[-1])
    free = (str(n) for n in range(1, 100) if str(n) not in numbers.values())
    return [CAS for _, CAS in sorted((number or next(free), CAS) for CAS, number in numbers.items())]


def _places(text: str, subject: Subject) -> list[int]:
    own, named = [component.CAS for component in subject.components], _mentions(text, subject)
    if set(named) == set(own):
        return [own.index(CAS) for CAS in named]
    is_system = named and re.search(r"\w\)?\s*\+\s*\w", text) and not set(own) <= set(named)
    # One name of ours beside an unknown one may be ours too, in a spelling that is not common.
    is_other = (is_system and not set(named) <= set(own)) or (len(named) > 1 and text.count("+") >= len(own))
    return [_OTHER if is_other else _UNSAID] * len(own)


def numbering(block: Block, layout: Layout, subject: Subject) -> Numbering:
    """From columns that name the components or the system, or else from the titles over the rows."""
    own, header = [component.CAS for component in subject.components], block.header
    if header.is_settled(FLUID) and not header.positions(FLUID):
        return Numbering(np.full((len(block), len(own)), _UNSAID))
    if len(positions := name_columns(header)) == len(own):
        columns = []
        for position in positions:
            words = block.words[position]
            CASs = [w if re.fullmatch(r"[\d-]+", w) else _substance(w, subject, True) for w in words.distinct]
            columns.append(np.array([own.index(c) if c in own else _OTHER for c in CASs])[words.filled_down])
        block.used.update(positions)
        return Numbering(np.transpose(columns))
    for position, words in block.words.items():
        places = np.array([_places(word, subject) for word in words.distinct])
        if (places >= 0).any():
            block.used.add(position)
            places[1:][places[1:] == _UNSAID] = _OTHER
            return Numbering(places[words.filled_down])
    titles = [(line, _places(text, subject)) for line, text in layout.remarks[:500]]
    titles = [(0, [_UNSAID] * len(own)), *(title for title in titles if title[1][0] != _UNSAID)]
    last = np.searchsorted([line for line, _ in titles], block.lines) - 1
    return Numbering(np.array([places for _, places in titles])[last])
