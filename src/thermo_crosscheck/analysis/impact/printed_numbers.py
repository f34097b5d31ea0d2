"""The numbers that a script prints: finding them, naming them, and pairing those of two runs."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from difflib import SequenceMatcher
from functools import cached_property
from itertools import pairwise

from .script_variables import Number

_LONGEST_LINE = 100_000
_BLANK = "…"
_LONGEST_SENTENCE = 30
"""A line of more numbers than this is an array."""
_ALIKE = 0.6
"""The share of their text that two lines in the same place must have in common, to be taken for one."""
# Digits that follow a letter or a caret are part of a name or a unit, as in CO2 and m^3.
_START = r"(?<![\w.^])(?<!\*\*)(?<!\*\* )(?<!\^-)(?<![^\W\d]-)[-+]?"
_PLAIN = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3}(?![0-9]))?|(?:nan|NaN|inf)\b"
_NUMBER = re.compile(rf"{_START}(?:{_PLAIN})")
_GROUPED = re.compile(
    rf"{_START}(?:(?<!,)[1-9][0-9]{{0,2}}(?:,[0-9]{{3}})+(?:\.[0-9]+)?(?!,?[0-9])|{_PLAIN})"
)
_NOISE = re.compile(
    r"\x1b\[[0-9;?]*[A-Za-z]|(?: at)? 0x[0-9a-f]{6,}|\d{4}-\d\d-\d\d[ T]\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?"
)
"""Colours, addresses and time stamps."""
_CLAUSE_END = re.compile(r"[,;|]\s|(?<![:=\s.])\s{2,}(?![\s:=])")
_STATEMENT = re.compile(rf"(.*\w.*?)[\s.]*[:=]\s*{_BLANK}\s*([^\s{_BLANK}]*(?: [^\s{_BLANK}]+)?)")
_UNIT = re.compile(
    r"(?:\S*[/^°%²³]\S*|[kMm]?(?:Pa|W|J|g|m|mol)|bar[ag]?|psi[ag]?|atm|cP|deg[CF]|[KCFs])"
    r"(?: [Ks]\)?)?(?!\S)"
)
_LINKS = frozenset(["to", "and", "at", "of", "is", "by", "for", "in", "from", "with", "or", "x", "vs"])
_COLUMN_GAPS = tuple(map(re.compile, (r"\s*[|│\t]\s*|\s{2,}", r"\s*[,;]\s*", r"\s+(?![\[(])")))


def _has_words(text: str) -> bool:
    return any(map(str.isalpha, text))


@dataclass
class Line:
    text: str
    spans: list[tuple[int, int]]
    """Where its numbers stand."""
    heading: str
    """The last line before it that has words and no number."""

    @cached_property
    def numbers(self) -> list[str]:
        return [self.text[start:end].replace(",", "") for start, end in self.spans]

    @cached_property
    def between(self) -> list[str]:
        """The text before, between and after its numbers, whatever their width."""
        ends = [0, *(end for span in self.spans for end in span), len(self.text)]
        return [" ".join(self.text[a:b].split()) for a, b in zip(ends[::2], ends[1::2], strict=True)]

    @cached_property
    def wording(self) -> str:
        return _BLANK.join(self.between)

    @property
    def has_words(self) -> bool:
        return _has_words(self.wording)


def _whole_lines(text: str) -> Iterator[str]:
    """NumPy wraps an array where the digits happen to fill a line, so its lines are joined again."""
    waiting = ""
    for raw in text.split("\n"):
        line = _NOISE.sub("", raw.rstrip().rpartition("\r")[2]).replace("−", "-")
        if waiting and not line.startswith(" "):
            yield waiting
            waiting = ""
        waiting += line
        if waiting.count("[") <= waiting.count("]") or len(waiting) > _LONGEST_LINE:
            yield waiting
            waiting = ""
    yield waiting


def read_lines(text: str) -> list[Line]:
    lines, heading = [], ""
    for whole in filter(None, map(str.strip, _whole_lines(text))):
        # In a line without spaces, as in a CSV file, a comma parts two numbers.
        pattern = _GROUPED if " " in whole else _NUMBER
        lines.append(Line(whole, [found.span() for found in pattern.finditer(whole)], heading))
        if not lines[-1].spans and _has_words(whole):
            heading = whole
    return lines


def _cells(line: Line, gap: re.Pattern[str]) -> list[tuple[int, str]]:
    """Each cell with the place where it ends."""
    ends = [(found.start(), found.end()) for found in gap.finditer(line.text)] + [(len(line.text), 0)]
    starts = [0, *(start for _, start in ends)]
    return [(end, line.text[start:end]) for start, (end, _) in zip(starts, ends, strict=False) if end > start]


def _column_names(line: Line) -> list[str] | None:
    """For a table's row: the heading of each number's column, with the row's first cell."""
    if re.search("[:=]", line.text + line.heading):
        return None
    for heading_gap in _COLUMN_GAPS:
        titles = list(filter(None, heading_gap.split(line.heading)))
        for cells in (_cells(line, gap) for gap in _COLUMN_GAPS):
            holding = [sum(end <= start for end, _ in cells) for start, _ in line.spans]
            bare = all(_GROUPED.fullmatch(cells[i][1].rstrip("% ")) for i in holding if i)
            # The first column may have no heading, as in a DataFrame.
            if (
                len(titles) > 1
                and len(cells) - len(titles) in (0, 1)
                and bare
                and 2 * len(holding) >= len(cells)
            ):
                columns = ["row"] * (len(cells) - len(titles)) + titles
                return [f"{columns[i]} ({cells[0][1]})" for i in holding]
    return None


def _is_array(line: Line) -> bool:
    return len(line.spans) > _LONGEST_SENTENCE or (
        len(line.spans) > 1 and not any(map(_has_words, line.between[1:-1]))
    )


def _phrase(line: Line, index: int, repeated: bool) -> tuple[str, str]:
    """A number's name, from its own clause and the line's opening label, and its unit if that is plain."""
    start, end = line.spans[index]
    before, after, label = line.text[:start], line.text[end:], ""
    if len(line.spans) > 1:
        opening, *later = _CLAUSE_END.split(before)
        before, after = (later or [opening])[-1], _CLAUSE_END.split(after)[0]
        if later and (repeated or ":" in opening):
            label = f"{opening.partition(':')[0]}: "
    name = " ".join(f"{label}{before}{_BLANK}{after}".split())
    if (statement := _STATEMENT.fullmatch(name)) and not _NUMBER.search(statement[2]):
        return statement[1], statement[2].rstrip(".")
    return name.removesuffix(_BLANK).rstrip(" :=") if _has_words(name) else _title(line), ""


def _labels(line: Line, repeated: bool) -> list[tuple[str, str]] | None:
    """For a list such as "T 300 K rho 4.5", in which each number follows words of its own."""
    gaps = line.between[1:-1]
    if not gaps or all(_CLAUSE_END.search(line.text[a[1] : b[0]]) for a, b in pairwise(line.spans)):
        return None
    names, units = [line.between[0]], []
    for gap in gaps:
        unit, *later = re.split(r"[,;|]", gap)
        if not later:
            found = _UNIT.match(gap)
            unit = found[0] if found and _has_words(gap[found.end() :]) else ""
        names.append((later[-1] if later else gap[len(unit) :]) or names[-1])
        units.append(unit.strip())
    units.append(line.between[-1] if _UNIT.fullmatch(line.between[-1]) else "")
    if any(map(_UNIT.fullmatch, names)):
        return None
    names = [name.strip(" :=") for name in names]
    if not all(_has_words(name) and name.split()[-1].lower() not in _LINKS for name in names):
        return None
    # In a loop, or in "Pump 2", the first number says which thing is meant.
    if repeated or (line.numbers[0].isdigit() and not units[0] and line.between[0][-1].isalpha()):
        names[1:] = [
            f"{line.text[: line.spans[0][1]]} {units[0]}".rstrip() + f": {name}" for name in names[1:]
        ]
    return list(zip(names, units, strict=True))


def _title(line: Line) -> str:
    """For numbers that have no words of their own."""
    heading = line.heading if line.heading.endswith((":", "=")) else ""
    return line.between[0].rstrip(" :=[(") or heading.rstrip(" :=") or "printed"


def _names(line: Line, repeated: bool) -> list[tuple[str, str]]:
    indexes = range(len(line.spans))
    if 0 < len(indexes) <= _LONGEST_SENTENCE and (columns := _column_names(line)):
        return [(name, "") for name in columns]
    if _is_array(line):
        title = _title(line)
        return [(f"{title}[{index}]", "") for index in indexes]
    return _labels(line, repeated) or [_phrase(line, index, repeated) for index in indexes]


def named(lines: Sequence[Line], taken: set[str]) -> list[list[Number]]:
    """The numbers of each line, under names that are not ``taken``."""
    counts = Counter(line.wording for line in lines)
    uses: Counter[str] = Counter()
    found: list[list[Number]] = []
    for line in lines:
        wording, bracketed = line.wording, _is_array(line) and line.between[0].endswith("[")
        found.append([])
        for index, ((name, unit), text) in enumerate(
            zip(_names(line, counts[wording] > 1), line.numbers, strict=True)
        ):
            uses[name] += 1
            marks = ["printed"] * (name in taken) + [str(uses[name])] * (uses[name] > 1)
            name += f" ({', '.join(marks)})" * bool(marks)
            # The lines of a loop make one family for each place in the line. Bare numbers are not known to.
            family = wording if bracketed else name if wording == _BLANK else f"{index} {wording}"
            found[-1].append(Number(name, float(text), unit, family))
    return found


def _alike(first: Line, second: Line) -> bool:
    return (
        len(first.spans) == len(second.spans)
        and SequenceMatcher(None, first.wording, second.wording).ratio() >= _ALIKE
    )


def _by_wording(lines: Sequence[Line]) -> dict[str, list[int]]:
    groups = defaultdict(list)
    for index, line in enumerate(lines):
        if line.spans:
            groups[line.wording].append(index)
    return groups


def _by_label(lines: Sequence[Line], indexes: list[int]) -> dict[str, int]:
    """Lines of one wording by their first number, if that tells them apart."""
    labelled = {lines[index].numbers[0]: index for index in indexes if len(lines[index].spans) > 1}
    return labelled if len(labelled) == len(indexes) else {}


def paired(first: Sequence[Line], second: Sequence[Line]) -> dict[int, int]:
    """For each line of one run that has numbers, the same line of another. A doubtful one is left out."""
    groups, others = _by_wording(first), _by_wording(second)
    ours, theirs = ([i for i, line in enumerate(lines) if line.spans] for lines in (first, second))
    if len(ours) == len(theirs):
        # A word may have changed, such as the phase in a row. But the lines may also have changed places.
        changed = [(first[a], second[b]) for a, b in zip(ours, theirs, strict=True)]
        changed = [(a, b) for a, b in changed if a.wording != b.wording]
        moved = {a.wording for a, _ in changed} & {b.wording for _, b in changed}
        if not moved and all(_alike(a, b) for a, b in changed):
            return dict(zip(ours, theirs, strict=True))
    pairs: dict[int, int] = {}
    for wording, own in groups.items():
        other = others.get(wording, [])
        if len(own) == len(other):
            pairs.update(zip(own, other, strict=True))
        else:
            labels = _by_label(second, other)
            pairs |= {index: labels[key] for key, index in _by_label(first, own).items() if key in labels}
    return pairs


def values_beside(first: Line, second: Line) -> list[float]:
    """The numbers of ``second``. One that is followed by another word, and so maybe another unit, is NaN."""
    units = ([words.split()[:1] for words in line.between[1:]] for line in (first, second))
    same = (a == b for a, b in zip(*units, strict=True))
    return [float(text) if kept else math.nan for text, kept in zip(second.numbers, same, strict=True)]


def last_digit(text: str) -> float:
    """What one step in the last printed digit is worth."""
    exponent = Decimal(text).as_tuple().exponent
    return 10.0 ** min(exponent, 300) if isinstance(exponent, int) else 0.0
