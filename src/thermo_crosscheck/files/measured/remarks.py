"""What titles, comments and the lines between blocks say of the rows under them."""

import re
from collections.abc import Sequence

import numpy as np

from ...core.ranges import Array
from .. import units
from ..columns import NONE, DoubtError
from ..headers import PHASES, SATURATED, Role
from ..spelling import normal
from ..statements import statements

Remarks = Sequence[tuple[int, str]]

_NOT_A_STATE = re.compile(
    r"(?i)±|\+/-|\bu_?[cr]?\s*\(|uncertaint|accura|calibrat|critical|triple|\b[pt]_?c\b|rated|\bref|supply|"
    r"cylinder|ambient|room|standard|normal|boil|melt|\bmax|\bmin\b|range|step|increment"
)
_LEAD = re.compile(r"(?i)(?:^|\bat|@|[,;(]|\s-|isobar\w*\W*|isotherm\w*\W*)\s*$")
_NAMED = r"(?i)(?<![^\W_])(?:{})\s*(?:of|is|was)?[\s:=]*$"


def by_row(entries: Sequence[tuple[int, float]], lines: Array, otherwise: float = np.nan) -> Array:
    """For each line, the value of the last entry before it."""
    starts, values = [line for line, _ in entries], [otherwise, *(value for _, value in entries)]
    return np.array(values)[np.searchsorted(starts, lines)]


def stated(remarks: Remarks, role: Role, name: str, notes: list[str]) -> list[tuple[int, float]]:
    """The temperatures or pressures that remarks give, by line. Those that only mention one get a note."""
    entries, mentions = [], []
    named = re.compile(_NAMED.format(role.names[0]))
    for line, remark in remarks:
        # "P (bar): 10" has its unit first.
        text = re.sub(r"\s*[(\[/]([^()\[\]\s=:]+)[)\]]?[\s:=]+(-?\d[\d.,]*)", r" = \2 \1", normal(remark))
        found = list(statements(text, role.kind or units.PRESSURE))
        before = text[: found[0].start] if found else ""
        listing = re.search(r"\d\s*(?:[,;-]|and|to)?\s*$", before) and not re.search(
            r"[=:]\s*[\d.]+\s*[,;]\s*$|[a-z]\s*\d+[,;]\s*$", before
        )
        firm = len(found) == 1 and found[0].value > 0 and not listing and not _NOT_A_STATE.search(text)
        if firm and (
            named.search(before)
            or _LEAD.search(before)
            or not re.search(r"[=:<>~]\s*$|\b(to|over|above|below|under|from)\s*$", before)
        ):
            entries.append((line, found[0].value))
            if found[0].unit.datum == "gauge":
                notes.append(f"The pressure on line {line} is a gauge pressure, so 1 atm was added.")
        elif found and not _NOT_A_STATE.search(text):
            raise DoubtError(
                f"Line {line} of {name} speaks of the {role.what}, which has no column: {remark[:80]!r}. Add a "
                f"column{', give it with --P' * (role.kind is units.PRESSURE)}, or pass it over with "
                f"--column {role.key}={NONE}."
            )
        elif found:
            mentions.append(line)
    if mentions and not entries:
        notes.append(f"The {role.what} on line {mentions[0]} is not taken for that of the rows.")
    return entries


def stated_by_row(entries: Sequence[tuple[int, float]], lines: Array, role: Role, name: str) -> Array:
    if len({value for _, value in entries}) == 1:
        return np.full(len(lines), entries[0][1])  # It may be a footnote.
    places = np.searchsorted(lines, [line for line, _ in entries])
    above_all = [value for (_, value), place in zip(entries, places, strict=True) if not place]
    if places[-1] == 0 and len(set(above_all)) > 1 and entries[-1][0] - entries[-2][0] < 3:
        raise DoubtError(f"{name} states more than one {role.what} above its rows. Add a column for it.")
    return by_row(entries, lines)


def phase_of(text: str) -> str:
    """``gas``, ``liquid``, or empty for any other phase or none.

    >>> [phase_of(text) for text in ("Sat. liquid", "supercritical", "supercooled liquid", "liquid+vapor")]
    ['liquid', 'gas', 'liquid', '']
    """
    words = re.findall(r"[^\W\d_]+", text.lower())
    phases = {PHASES[word] for word in words if word in PHASES}
    if not phases and words:
        starts = {
            "gas": ("superc" + "r", "superh", "sc", "scf"),
            "liquid": ("subcool", "compressed", "supercool"),
        }
        phases = {
            phase
            for phase, known in starts.items()
            if words[0].startswith(known) and (len(words[0]) > 3 or words[0] in known)
        }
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
