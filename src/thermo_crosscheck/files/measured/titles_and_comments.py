"""What titles, comments and the lines between blocks say of the rows under them."""

import re
from collections.abc import Sequence

import numpy as np

from ...core.ranges import Array
from .. import units
from ..spelling import normal
from ..tables.columns import NONE, DoubtError
from ..tables.headers import PHASES, SATURATED, Role
from ..tables.layout import Layout
from ..tables.stated_conditions import Statement, statements
from ..wording import describe_lines

Remarks = Sequence[tuple[int, str]]

_NOT_A_STATE = re.compile(
    r"(?i)±|\+/-|\bu_?[cr]?\s*\(|uncertaint|accura|calibrat|critical|triple|\b[pt]_?c\b|rated|\bref|supply|"
    r"cylinder|ambient|room|standard|normal|boil|melt|\bmax|\bmin\b|range|step|increment"
)
_ONE_OF_SEVERAL = re.compile(
    r"(?i)(?:(?<![^\W_])[\d.]+\s*(?:[,;-]|and|or)?|[<>≤≥]=?|\b(?:to|over|above|below|under|from))\s*$"
)
_IMPLIED_PHASES = {
    **dict.fromkeys(("supercritical", "super", "sup", "sc", "scf", "superheated"), "gas"),
    **dict.fromkeys(("subcooled", "supercooled"), "liquid"),
}


def by_row(entries: Sequence[tuple[int, float]], lines: Array, otherwise: float = np.nan) -> Array:
    """For each line, the value of the last entry before it."""
    starts, values = [line for line, _ in entries], [otherwise, *(value for _, value in entries)]
    return np.array(values)[np.searchsorted(starts, lines)]


def _one_value(text: str, found: list[Statement]) -> bool:
    """Whether a remark gives one value, and not a limit, a list or the end of a range."""
    before = re.sub(r"(?i)\b(?:run|table|no|test|set)\W*\d+|[=:]\s*[\d.]+\s*[,;]", "", text[: found[0].start])
    return len(found) == 1 and found[0].value > 0 and not _ONE_OF_SEVERAL.search(before)


def _stated(remarks: Remarks, role: Role, name: str, notes: list[str]) -> list[tuple[int, float]]:
    """The temperatures or pressures that remarks give, by line."""
    entries, mentions = [], []
    for line, remark in remarks:
        # "P (bar): 10" has its unit first.
        text = re.sub(r"\s*[(\[/]([^()\[\]\s=:]+)[)\]]?[\s:=]+(-?\d[\d.,]*)", r" = \2 \1", normal(remark))
        if not (found := list(statements(text, role.kind or units.PRESSURE))):
            continue
        if _NOT_A_STATE.search(re.split(r"[;,] ", text[: found[0].start])[-1]):
            mentions.append(line)
            continue
        # In "10 bar ± 5 kPa", the second is no state.
        found = [
            one for one in found if one is found[0] or not _NOT_A_STATE.search(text[found[0].end : one.start])
        ]
        if not _one_value(text, found):
            raise DoubtError(
                f"Line {line} of {name} speaks of the {role.what}, which has no column: {remark[:80]!r}. "
                f"Add a column{', give it with --P' * (role.kind is units.PRESSURE)}, or pass it over with "
                f"--column {role.key}={NONE}."
            )
        entries.append((line, found[0].value))
        if found[0].unit.datum == "gauge":
            notes.append(f"The pressure on line {line} is a gauge pressure, so 1 atm was added.")
    if mentions and not entries:
        notes.append(f"The {role.what} on line {mentions[0]} is not taken for that of the rows.")
    return entries


def stated_by_row(layout: Layout, lines: Array, role: Role, name: str, notes: list[str]) -> Array | None:
    """The temperature or pressure that the remarks give to each of these lines; None if they give none."""
    entries = _stated(layout.remarks, role, name, notes)
    if len(entries) == 1 and entries[0][0] > max(lines.max(), *layout.first_lines.values()):
        values = np.full(len(lines), entries[0][1])  # a footnote
    else:
        above = {value for line, value in entries if line < layout.start}
        if len(above) > 1:
            raise DoubtError(
                f"{name} states more than one {role.what} above its header. Add a column for it, or pass "
                f"them over with --column {role.key}={NONE}."
            )
        values = by_row(entries, lines)
    if np.isnan(values).all():
        return None
    notes.append(f"The {role.what} is taken from {describe_lines(np.array([line for line, _ in entries]))}.")
    return values


def phase_of(text: str) -> str:
    """``gas``, ``liquid``, or empty for any other phase or none.

    >>> [phase_of(text) for text in ("Sat. liquid", "supercritical", "supercooled liquid", "liquid+vapor")]
    ['liquid', 'gas', 'liquid', '']
    """
    words = re.findall(r"[^\W\d_]+", text.lower())
    phases = {PHASES[word] for word in words if word in PHASES}
    phases = phases or {_IMPLIED_PHASES[word] for word in words if word in _IMPLIED_PHASES}
    mixed = set(words) & {"solid", "two", "wet", "s", "mixture"}
    return phases.pop() if len(phases) == 1 and not mixed else ""


def phase_headings(remarks: Remarks) -> list[tuple[int, str]]:
    """Lines such as "Saturated liquid" or "Phase: gas"."""
    allowed = {*PHASES, *SATURATED, "phase", "state", "compressed", "subcooled", "superheated", "region"}
    worded = ((line, text, set(re.findall(r"[^\W_]+", text.lower()))) for line, text in remarks)
    return [(line, phase_of(text)) for line, text, words in worded if words <= allowed and phase_of(text)]


def says_saturated(remarks: Remarks) -> bool:
    """Water-saturated nitrogen is no saturated vapor."""
    return any(re.search(r"(?i)(?<![-\w])saturat(ed|ion)\b(?! with)", text) for _, text in remarks)
