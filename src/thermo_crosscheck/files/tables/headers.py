"""What a column's header says. Each part of it is understood, or is returned as unknown."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

from .. import units
from ..spelling import POWER_OF_TEN, exponent_of, normal
from ..units import Kind, Unit, find_unit
from .stated_conditions import Statement, statements


def words_of(text: str) -> frozenset[str]:
    return frozenset(text.split())


PHASES = {
    **dict.fromkeys(("l", "liq", "liquid", "액체"), "liquid"),
    **dict.fromkeys(("v", "g", "vap", "vapor", "vapour", "gas", "gaseous", "steam", "기체"), "gas"),
}
SATURATED = words_of("sat satd saturated saturation")
GAUGE = words_of("gauge gage relative rel")
MARKS = {*PHASES, *SATURATED, *GAUGE}
"""Words that qualify a column, from a row over or under its name."""
ABSOLUTE = words_of("abs absolute")
UNCERTAINTY = words_of(
    "u uc ur urel unc uncert uncertainty uncertainties ± sd std stdev stddev sem se rsd σ sigma err error"
)
_FILLERS = words_of(
    "exp expt exptl experimental obs observed meas measured mass molar of the in at phase value "
    "dyn dynamic dynamique dynamische"
)
_ANY_ROLE = _FILLERS | ABSOLUTE | SATURATED | set(PHASES)
_FOREIGN = UNCERTAINTY | words_of("flag flags qc qf woce unit units crit critical")
_LONGEST = 200
_MOST_WORDS = 12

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
    def long_names(self) -> list[str]:
        """Those that no other word holds by chance."""
        return [
            name for name in ("pressure", "temperatur", "salinit") if any(name in own for own in self.ranks)
        ]

    @cached_property
    def excluded(self) -> frozenset[str]:
        return (_FOREIGN | self.foreign) - self.known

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
    # In steam tables f marks the saturated liquid, as in vf, beside the vapor's vg.
    plain = re.sub(
        r"\b(v|rho|ρ|mu|c_?p|k)[_,]?f\b", r"\1 sat liquid", re.sub(r"\bvg\b", "v sat vapor", plain)
    )
    # There too, one prime marks the saturated liquid, and two the vapor.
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
            # Whoever divides by the unit, as in η×10³/Pa s, writes quantity calculus.
            on_name = found["before"] and re.match(r"\s*/", after)
            loose = not on_name and (bool(found["before"]) or not in_unit)
            factor = Factor(power, 10.0 ** (-exponent if on_name else exponent), loose)
        rest = re.sub(r"[(\[{]\s*[)\]}]", " ", f"{before} {after}")
        return re.sub(r"/\s*(?=/|$)", " ", rest).strip(), factor
    return text, None


def without_statement(text: str, start: int, end: int) -> str:
    """A header less a state that it gives, with the words that lead up to that."""
    before = re.sub(r"(?:(?<![^\W_])at|@)?[\s_]*(?:(?<![^\W_])[PpTt]\s*=[\s_]*)?$", "", text[:start], count=1)
    return re.sub(r"[(\[{][\s,]*[)\]}]", " ", f"{before} {text[end:]}").strip(" _,")


def _without_statements(text: str, own: Kind | None) -> tuple[str, tuple[tuple[Kind, Statement], ...]]:
    stated = []
    for kind in (units.PRESSURE, units.TEMPERATURE):
        found = next(statements(text, kind), None) if kind is not own else None
        if found and found.value > 0:
            text = without_statement(text, found.start, found.end)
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
            if (unit and unit[0] not in "([{") or text[place] == "/":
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


class _Word(NamedTuple):
    text: str
    """In lower case."""
    start: int


@lru_cache(maxsize=4096)
def _words(name: str) -> tuple[_Word, ...]:
    words = []
    for word in _WORD.finditer(name):
        humps = [word.start() + hump.start() for hump in re.finditer(r"(?<=[A-Za-z][a-z]{2})[A-Z]", word[0])]
        words += [_Word(name[a:b].lower(), a) for a, b in pairwise([word.start(), *humps, word.end()])]
    return tuple(words)


def _named(words: Sequence[str], role: Role) -> tuple[int | None, list[int]]:
    """The rank of the role's best name among these words, and the places of the words that spell it."""
    everywhere = list(range(min(len(words), _MOST_WORDS)))
    found = []
    for places in (everywhere, [place for place in everywhere if words[place] not in _FILLERS]):
        for first, last in combinations(range(len(places) + 1), 2):
            run = places[first:last]
            if (rank := role.ranks.get("".join(words[place] for place in run))) is not None:
                left = [word for place, word in enumerate(words) if place not in run]
                strange = sum(word not in role.known and word not in role.ranks for word in left)
                found.append((strange, rank, -len(run), run))
    _, rank, _, run = min(found, default=(0, None, 0, []))
    return rank, run


def _unglued(words: Sequence[_Word], role: Role, shortest: int) -> Iterator[_Word]:
    """Pabs and TSGsal, as two words each."""
    for text, start in words:
        for cut in range(1, len(text)):
            ends = text[:cut], text[cut:]
            pairs = (ends, ends[::-1])
            if any(
                len(name) >= shortest and name in role.ranks and mark in role.known for name, mark in pairs
            ):
                yield from (_Word(ends[0], start), _Word(ends[1], start + cut))
                break
        else:
            yield _Word(text, start)


def _suggests(words: Sequence[_Word], used: list[int], role: Role) -> bool:
    """Whether a header that is not understood has one of the role's names in it."""
    if len(used) == 1 and len(words[used[0]].text) == 1 and used[0]:
        # The s of "Time (s)" is no salinity.
        return role.kind is units.PRESSURE and used[0] == len(words) - 1
    stems = [word.text.rstrip("0123456789") for word in words]
    numbered = any(stem in role.ranks and (len(stem) > 1 or not place) for place, stem in enumerate(stems))
    return bool(used) or numbered or any(name in stem for stem in stems for name in role.long_names)


def _label(cut: _Cut, role: Role) -> Label:
    unit = find_unit(cut.unit, role.kind) if cut.unit and role.kind else None
    words = _words(cut.name)
    rank, used = _named([word.text for word in words], role)
    if rank is None:
        words = tuple(_unglued(words, role, 1 if unit else 3))
        rank, used = _named([word.text for word in words], role)
    others = [word for place, word in enumerate(words) if place not in used]
    left = frozenset(word.text for word in others)
    # A second name is harmless, as in "Viscosity η".
    strange = [word for word in others if word.text not in role.known and word.text not in role.ranks]
    unknown = cut.name[strange[0].start : strange[-1].start + len(strange[-1].text)] if strange else ""
    by_name = (rank is not None and not unknown) or _suggests(words, used, role)
    by_unit = unit is not None and cut.unit != "1" and (cut.marked or len(cut.unit) > 2 or cut.unit[0] == "°")
    suspect = (by_name or by_unit or (rank is not None and unit is not None)) and not left & role.excluded
    return Label(
        None if rank is None else 2 * rank + bool(left & role.places), cut.unit, unit, left, unknown, suspect
    )


def _best_label(prepared: _Prepared, role: Role) -> Label:
    whole = _label(_Cut(prepared.text, "", False), role)
    cuts = [cut for cut in prepared.cuts if role.kind and cut.unit and find_unit(cut.unit, role.kind)]
    labels = sorted((_label(cut, role) for cut in cuts), key=lambda one: (one.rank is None, len(one.unknown)))
    if labels and (labels[0].rank is not None or not whole.fits):
        return labels[0]
    if whole.rank is None or not whole.unknown:
        return whole
    # After a space or underscore, a word that is no unit belongs to the name: T_wall is not T.
    labels = [_label(cut, role) for cut in reversed(prepared.cuts) if cut.marked]
    return min(
        (one for one in labels if one.rank is not None), key=lambda one: len(one.unknown), default=whole
    )


@lru_cache(maxsize=4096)
def read_header(header: str, role: Role) -> Label:
    """Read a header as that of this role's column, whether or not it has one of the role's names."""
    prepared = _prepared(header, role.kind if role.kind in (units.PRESSURE, units.TEMPERATURE) else None)
    label = _best_label(prepared, role)
    times = label.unknown and re.search(r"[×*]\s*\d", prepared.text)
    lost = times or _LOST_FACTOR.search(label.unknown.replace("_", " "))
    altered = "function" if prepared.is_function else "factor" if lost else ""
    return label._replace(factor=prepared.factor, stated=prepared.stated, altered=altered)
