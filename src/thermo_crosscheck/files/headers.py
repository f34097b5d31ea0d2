"""What a column's header says. Each part of it is understood, or is returned as unknown."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from . import units
from .spelling import POWER_OF_TEN, exponent_of, normal
from .statements import Statement, statements
from .units import Kind, Unit, find_unit


def words_of(text: str) -> frozenset[str]:
    return frozenset(text.split())


PHASES = {
    **dict.fromkeys(("l", "liq", "liquid", "액체"), "liquid"),
    **dict.fromkeys(("v", "g", "vap", "vapor", "vapour", "gas", "gaseous", "steam", "기체"), "gas"),
}
SATURATED = words_of("sat satd saturated saturation")
GAUGE = words_of("gauge gage relative rel")
ABSOLUTE = words_of("abs absolute")
UNCERTAINTY = words_of(
    "u uc ur urel unc uncert uncertainty uncertainties ± sd std stdev stddev sem se rsd σ sigma err error"
)
_FILLERS = words_of(
    "exp expt exptl experimental obs observed meas measured dynamic dyn mass molar of the in at phase value"
)
_ANY_ROLE = _FILLERS | ABSOLUTE | SATURATED | set(PHASES)
_FOREIGN = UNCERTAINTY | words_of("flag flags qc qf woce unit units crit critical")
_LONGEST = 200

_WORD = re.compile(r"[^\W_]+|[±%]")
_FACTOR = re.compile(
    rf"(?P<before>[×*·]\s*|(?<![A-Za-z]{{2}})x\s*)?(?<![\d.])(?(before)|(?<![^\W_])(?<!\w-))"
    rf"(?P<power>{POWER_OF_TEN}|10+(?![\d.,])|0\.0*1(?![\d.]))(?P<after>\s*[×*·])?"
)
_TRANSFORMED = re.compile(r"(?i)(?:ln|log|log10|lg|sqrt)(?![a-z])|√|\d+\s*/\s*\D")
_LOST_FACTOR = re.compile(
    r"(?i)^10\d|[×*·]\s*\d|\bx\s*10|\b(?:milli|micro|centi|kilo|mega|thousands?|millions?)\b"
)


@dataclass(frozen=True, eq=False)
class Role:
    """A column that a reader looks for."""

    key: str
    """Its name in the options ``--column`` and ``--unit``."""
    what: str
    kind: Kind | None
    names: tuple[str, ...]
    """Groups of header names, each separated by ``|``. An earlier group wins over a later one."""
    plain: frozenset[str] = frozenset()
    """Words that change nothing."""
    places: frozenset[str] = frozenset()
    """Words that say where or how it was measured. A header without them wins."""
    foreign: frozenset[str] = frozenset()
    """Words that make a column something else, beyond doubt."""
    unit_optional: bool = False

    @cached_property
    def ranks(self) -> dict[str, int]:
        groups = reversed(list(enumerate(self.names)))
        return {name.replace(" ", ""): rank for rank, group in groups for name in group.split("|")}

    @cached_property
    def known(self) -> frozenset[str]:
        return _ANY_ROLE | self.plain | self.places | (GAUGE if self.kind is units.PRESSURE else set())


class Factor(NamedTuple):
    """A power of ten in a header."""

    text: str
    multiplier: float
    """What turns a cell into the header's unit, by the rules of quantity calculus."""
    loose: bool
    """Whether people write it this way for the inverse too, as in "Viscosity × 10⁻³"."""


class Label(NamedTuple):
    """A header, read as that of one role's column."""

    rank: int | None
    """Lower for a better name; None if it has none of the role's names."""
    spelling: str
    """What stands in the place of a unit."""
    unit: Unit | None
    words: frozenset[str]
    """All but the name and the unit."""
    unknown: str
    """The part that is not understood."""
    suspect: bool
    """Whether its name or its unit suggests the role, whatever else it says."""
    factor: Factor | None = None
    stated: tuple[tuple[Kind, Statement], ...] = ()
    altered: str = ""
    """``function`` for a logarithm or the like; ``factor`` for a factor that cannot be read."""

    @property
    def fits(self) -> bool:
        return self.rank is not None and not self.unknown and not self.altered

    @property
    def phase(self) -> str:
        phases = {PHASES[word] for word in self.words if word in PHASES}
        return phases.pop() if len(phases) == 1 else ""

    @property
    def saturated(self) -> bool:
        return bool(self.words & SATURATED)


def plain_label(text: str) -> str:
    """A header in plain characters, with the signs that have a meaning spelled out."""
    spelled = re.sub(r"(?<![^\W\d_])[µμΜ](?![^\W\d_])", "mu", text[:_LONGEST])
    plain = re.sub(r"\+/-|\+-", "±", normal(spelled).lstrip("#\ufeff ")).replace("∆", "Δ")
    plain = re.sub(r"(?i)\b(c_?p)\s*°(?!\s*[cfk])", r"\g<1>0", plain)
    # In steam tables one prime marks the saturated liquid, and two the vapor.
    return re.sub(r"(?<=\w)'(?!\w)", " sat liquid ", re.sub(r"(?<=\w)(''|\")(?!\w)", " sat vapor ", plain))


def _without_factor(text: str) -> tuple[str, Factor | None]:
    for found in _FACTOR.finditer(text):
        before, after, power = text[: found.start()], text[found.end() :], found["power"]
        leads = not re.search(r"[^\W\d_]", before) and not found["before"]
        in_unit = re.search(r"([/(\[{,]|\bin)\s*$", before) and re.match(r"\s*[^\W\d]", after)
        bare = re.fullmatch(r"[\d.]+", power) and not (found["before"] or found["after"])
        if bare and not (leads or in_unit or re.search(r"/\s*$", before)):
            continue  # the number of a sensor or a run
        exponent = exponent_of(power)
        if leads:
            factor = Factor(power, 10.0**-exponent, False)
        else:
            factor = Factor(power, 10.0**exponent, bool(found["before"]) or not in_unit)
        rest = re.sub(r"[(\[{]\s*[)\]}]", " ", f"{before} {after}")
        return re.sub(r"/\s*(?=/|$)", " ", rest).strip(), factor
    return text, None


def _without_statements(text: str, own: Kind | None) -> tuple[str, tuple[tuple[Kind, Statement], ...]]:
    stated = []
    for kind in (units.PRESSURE, units.TEMPERATURE):
        found = next(statements(text, kind), None) if kind is not own else None
        if found and found.value > 0:
            before = re.sub(r"(?:(?<![^\W_])(?:[PpTt]\s*=|at)|@)[\s_]*$", "", text[: found.start])
            text = re.sub(r"[(\[{][\s,]*[)\]}]", " ", f"{before} {text[found.end :]}").strip(" _,")
            stated.append((kind, found))
    return text, tuple(stated)


class _Cut(NamedTuple):
    name: str
    unit: str
    marked: bool
    """Whether brackets, a slash or a comma set the unit apart."""


def cuts_of(text: str) -> Iterator[_Cut]:
    """The ways to part a header into a name and a unit, the longer units first."""
    depth = start = 0
    for place, sign in enumerate(text):
        camel = place > 2 and sign.isupper() and text[place - 2 : place].islower()
        if not depth and place and (sign in " \n_/,([{°%" or camel):
            unit = text[place:].strip(" \n_/,")
            if unit and unit[0] not in "([{" or text[place] == "/":
                yield _Cut(text[:place], unit, sign in "/,")
        if sign in "([{":
            depth, start = depth + 1, start if depth else place
        elif sign in ")]}" and depth and not (depth := depth - 1):
            inside, outside = text[start + 1 : place].strip(), f"{text[:start]} {text[place + 1 :]}"
            if len(inside) == 1 and re.search(r"(?i)(?<![a-z])u_?[cr]?$", text[:start]):
                continue  # u(P) is not in poise.
            yield _Cut(outside, inside * (inside != "-"), True)
            for part in re.finditer(r"[,;]", inside):
                first, second = inside[: part.start()].strip(), inside[part.end() :].strip()
                yield from (
                    _Cut(f"{outside} {first}", second, True),
                    _Cut(f"{outside} {second}", first, True),
                )
    yield _Cut("", text, len(text) > 2 or "°" in text)


class _Prepared(NamedTuple):
    text: str
    cuts: tuple[_Cut, ...]
    factor: Factor | None
    stated: tuple[tuple[Kind, Statement], ...]
    is_function: bool


@lru_cache(maxsize=4096)
def _prepared(header: str, own: Kind | None) -> _Prepared:
    text = plain_label(header)
    is_function = bool(_TRANSFORMED.match(text))
    text, stated = _without_statements(text, own)
    text, factor = _without_factor(text)
    return _Prepared(text, tuple(cuts_of(text)), factor, stated, is_function)


@lru_cache(maxsize=4096)
def _spans(name: str) -> tuple[tuple[str, int, int], ...]:
    spans = []
    for word in _WORD.finditer(name):
        ends = [word.start() + hump.start() for hump in re.finditer(r"(?<=[A-Za-z][a-z]{2})[A-Z]", word[0])]
        for start, end in zip([word.start(), *ends], [*ends, word.end()], strict=True):
            spans.append((name[start:end].lower(), start, end))
    return tuple(spans)


def _named(words: list[str], role: Role) -> tuple[int | None, set[int]]:
    """The rank of the role's best name among these words, and the places of the words that spell it."""
    best: tuple[tuple[int, int, int], set[int]] | None = None
    everywhere = range(min(len(words), 16))
    for places in (list(everywhere), [place for place in everywhere if words[place] not in _FILLERS]):
        for first in range(len(places)):
            for run in (places[first:last] for last in range(first + 1, min(first + 5, len(places)) + 1)):
                if (rank := role.ranks.get("".join(words[place] for place in run))) is not None:
                    left = [word for place, word in enumerate(words) if place not in run]
                    order = (
                        sum(word not in role.known and word not in role.ranks for word in left),
                        rank,
                        -len(run),
                    )
                    best = min(best or (order, set(run)), (order, set(run)), key=lambda one: one[0])
    return (best[0][1], best[1]) if best else (None, set())


def _unglued(spans: tuple[tuple[str, int, int], ...], role: Role) -> list[tuple[str, int, int]]:
    """Pabs and Tsat, as two words each."""
    for place, (word, start, end) in enumerate(spans):
        for cut in range(1, len(word)):
            ends = word[:cut], word[cut:]
            if any(name in role.ranks and mark in role.known for name, mark in (ends, ends[::-1])):
                parts = (word[:cut], start, start + cut), (word[cut:], start + cut, end)
                return [*spans[:place], *parts, *spans[place + 1 :]]
    return list(spans)


def _label(cut: _Cut, role: Role) -> Label:
    unit = find_unit(cut.unit, role.kind) if cut.unit and role.kind else None
    spans = list(_spans(cut.name))
    rank, used = _named([word for word, _, _ in spans], role)
    if rank is None and unit:
        spans = _unglued(_spans(cut.name), role)
        rank, used = _named([word for word, _, _ in spans], role)
    left = [span for place, span in enumerate(spans) if place not in used]
    words = frozenset(word for word, _, _ in left)
    # A second name is harmless, as in "Viscosity η", unless it may mark an uncertainty.
    strange = [s for s in left if s[0] not in role.known and (s[0] not in role.ranks or s[0] == "u")]
    unknown = cut.name[strange[0][1] : strange[-1][2]] if strange else ""
    numbered = any(word.rstrip("0123456789") in role.ranks for word in words)
    by_unit = unit is not None and cut.unit != "1" and (cut.marked or len(cut.unit) > 2 or cut.unit[0] == "°")
    foreign = bool(words & (_FOREIGN | role.foreign) - role.known)
    suspect = (rank is not None or numbered or by_unit) and not foreign
    return Label(
        None if rank is None else 2 * rank + bool(words & role.places),
        cut.unit,
        unit,
        words,
        unknown,
        suspect,
    )


@lru_cache(maxsize=4096)
def read_header(header: str, role: Role) -> Label:
    """Read a header as that of this role's column, whether or not it has one of the role's names."""
    own = role.kind if role.kind in (units.PRESSURE, units.TEMPERATURE) else None
    text, cuts, factor, stated, is_function = _prepared(header, own)
    whole = _label(_Cut(text, "", False), role)
    with_unit = [
        _label(cut, role) for cut in cuts if role.kind and cut.unit and find_unit(cut.unit, role.kind)
    ]
    found = min(with_unit, key=lambda one: (one.rank is None, len(one.unknown)), default=None)
    if found is None or (found.rank is None and whole.fits):
        found = whole
        if whole.unknown and whole.rank is not None:
            # After a space or underscore, a word that is no unit belongs to the name: T_wall is not T.
            marked = [_label(cut, role) for cut in reversed(cuts) if cut.marked]
            found = min(
                (one for one in marked if one.rank is not None),
                key=lambda one: len(one.unknown),
                default=whole,
            )
    lost = _LOST_FACTOR.search(found.unknown.replace("_", " ")) or (
        found.unknown and re.search(r"[×*]\s*\d", text)
    )
    altered = "function" if is_function else "factor" if lost else ""
    return found._replace(factor=factor, stated=stated, altered=altered)
