"""Which rows of a table are of another fluid, and which are of the gas or the liquid."""

import re

import numpy as np

from ...core.ranges import Mask
from ..tables.block import Block
from ..tables.columns import HEADING, NONE, DoubtError
from ..tables.layout import Layout
from ..tables.numbers import is_missing
from ..wanted_fluid import Subject, is_subject, title
from ..wording import listed
from .roles import FLUID, PHASE
from .titles_and_comments import by_row, phase_headings, phase_of

_GRADE = re.compile(
    r"(?i)\b(distilled|deioni[sz]ed|di|ultrapure|pure|liquid|gaseous|vapou?r|saturated)\b|[\s_#-]+\d[\d.]*\s*%?$"
)
_IMPURE = re.compile(r"(?i)solution|mixture|brine|\boil\b|\baq\b|aqueous|(?:wt|mol|vol|mass)\W*%| \+ ")
_PHRASE_END = re.compile(r"(?i)\s*(?:\b(?:of|for|at|run|data|sample)\b|[():;=]|[,.](?:\s|$)|\s-\s)\s*")
_IN_PASSING = re.compile(
    r"(?i)calibrat|standard|\bref|purge|carrier|bath|coolant|clean|rins|uncertaint|±|purity"
)
_OVERRULE = f"If that is wrong, pass --column {FLUID.key}={NONE}."


def _verdict(name: str, subject: Subject, thorough: bool) -> bool | None:
    verdict, bare = is_subject(subject, name, thorough), _GRADE.sub(" ", name).strip()
    return is_subject(subject, bare, thorough) if verdict is None and bare not in ("", name) else verdict


def _unnamed_fluid_column(block: Block, subject: Subject, data: Mask) -> int | None:
    """A column under any header, such as Sample, whose words are names of fluids."""
    for position, words in block.words.items():
        codes = words.codes[data]
        names = [words.distinct[code] for code in np.unique(codes) if code]
        if position in block.header.worded or not names or not codes[0] or phase_of(names[0]):
            continue
        judge = _heading_verdict if block.header.labels[position] == HEADING else _verdict
        verdicts = [judge(name, subject, False) for name in names[:30]]
        known = sum(verdict is not None for verdict in verdicts)
        if True in verdicts or (2 * known >= len(verdicts) and (known > 1 or codes.all())):
            return position
    return None


def _by_column(
    block: Block, position: int, subject: Subject, data: Mask, has_fractions: bool
) -> dict[str, Mask]:
    words, header = block.words[position], block.header
    codes, distinct = words.filled_down, words.distinct
    present = [code for code in np.unique(codes[data]).tolist() if not is_missing(distinct[code])]
    judge = _heading_verdict if header.labels[position] == HEADING else _verdict
    verdicts = {code: judge(distinct[code], subject, True) for code in present}
    names = listed((distinct[code] for code in present), 8)
    own = [code for code, verdict in verdicts.items() if verdict]
    where = f"{header.labels[position]!r} of {header.name}"
    if subject.components[1:] and has_fractions:
        # The fractions tell the composition, and a pure end may bear its own name.
        parts = {component.CAS for component in subject.components}
        own = [code for code in present if (subject.substances(distinct[code], True) or parts) <= parts]
    elif (len(own) > 1 and subject.components[1:]) or (len(present) > 1 and set(verdicts.values()) == {None}):
        raise DoubtError(
            f"Column {where} names several fluids ({names}), and it is not clear which is {title(subject)}. "
            f"Keep the rows of one. If all are of it, pass --column {FLUID.key}={NONE}."
        )
    if not own:
        if False in verdicts.values():
            raise ValueError(f"Column {where} names {names}, and not {title(subject)}. {_OVERRULE}")
        return {}
    block.used.add(position)
    others = [code for code in present if code not in own]
    return {
        f"it is of another fluid ({listed((distinct[code] for code in others), 5)})": np.isin(codes, others)
    }


def _heading_verdict(text: str, subject: Subject, among_rows: bool) -> bool | None:
    """Whether a line such as "Table 2. Viscosity of acetone at 1 atm" is of the subject."""
    parts = [text, *_PHRASE_END.split(text)[:6]] if not _IN_PASSING.search(text) else []
    if among_rows and _IMPURE.search(text) and not subject.components[1:] and parts:
        return False
    verdicts = [_verdict(part, subject, among_rows) for part in parts if 1 < len(part) < 60]
    return True if True in verdicts else False if False in verdicts else None


def _by_headings(block: Block, layout: Layout, subject: Subject, data: Mask) -> dict[str, Mask]:
    among_rows = set(layout.text_lines[:200])
    verdicts = (
        (line, text, _heading_verdict(text, subject, line in among_rows))
        for line, text in layout.remarks[:2000]
    )
    headings = [(line, text, verdict) for line, text, verdict in verdicts if verdict is not None]
    lines = block.lines
    # Above the header, other fluids may be named in passing.
    if any(verdict and line < layout.start for line, _, verdict in headings):
        headings = [heading for heading in headings if heading[2] or heading[0] > layout.start]
    other = by_row([(line, not verdict) for line, _, verdict in headings], lines, 0.0) > 0
    names = listed(dict.fromkeys(repr(text[:60]) for _, text, verdict in headings if not verdict), 5)
    if other[data].all() and data.any():
        raise ValueError(
            f"The rows of {block.header.name} stand under {names}, not {title(subject)}. {_OVERRULE}"
        )
    return {f"it is of another fluid ({names})": other}


def other_fluids(
    block: Block, layout: Layout, subject: Subject, data: Mask, has_fractions: bool
) -> dict[str, Mask]:
    """``data`` are the rows that hold measurements."""
    positions = block.header.positions(FLUID)
    if not data.any() or (block.header.is_settled(FLUID) and not positions):
        return {}
    named = [position for position in positions if position in block.words]
    position = named[0] if named else _unnamed_fluid_column(block, subject, data)
    if position is not None:
        return _by_column(block, position, subject, data, has_fractions)
    return {} if has_fractions and subject.components[1:] else _by_headings(block, layout, subject, data)


def phases(block: Block, layout: Layout, data: Mask) -> tuple[Mask, Mask, Mask] | None:
    """The rows that may be gas, those that may be liquid, and those that say that they are saturated."""
    header = block.header
    named = [position for position in header.positions(PHASE) if position in block.words]
    for position in named if header.is_settled(PHASE) else dict.fromkeys([*named, *block.words]):
        codes, distinct = block.words[position].codes, block.words[position].distinct
        present = [distinct[code] for code in np.unique(codes[data]) if not is_missing(distinct[code])]
        known = [word for word in present if phase_of(word)]
        is_plain = known and len(known) == len(present) and all(len(word.split()) < 3 for word in known)
        if is_plain or (position in named and (known or header.labels[position].strip().lower() != "state")):
            block.used.add(position)
            gas, liquid = (
                [is_missing(w) or phase_of(w) == one for w in distinct] for one in ("gas", "liquid")
            )
            saturated = [word.lower().startswith("sat") for word in distinct]
            return np.array(gas)[codes], np.array(liquid)[codes], np.array(saturated)[codes]
    if header.is_settled(PHASE) or not (headings := phase_headings(layout.remarks)):
        return None
    is_gas = by_row([(line, phase == "gas") for line, phase in headings], block.lines)
    return is_gas != 0, is_gas != 1, np.zeros(len(block), bool)
