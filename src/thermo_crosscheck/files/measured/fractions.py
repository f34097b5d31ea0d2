"""The columns that give a mixture's composition."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.composition import RESCALED_WITHIN
from ...core.ranges import Array, Mask
from .. import units
from ..tables.block import Block
from ..tables.columns import NONE, DoubtError, Found, Header
from ..tables.headers import UNCERTAINTY, Label, Role, cuts_of, plain_label
from ..tables.layout import Layout
from ..tables.table import ReadOptions
from ..units import find_unit
from ..wanted_fluid import Subject, completed, mole_fractions, title
from .numbered_components import name_columns, numbering
from .titles_and_comments import by_row

KEY = re.compile(r"(?i)([xyw])_(.+)")
"""The roles, as in ``--column x_H2=NAME``; w is by mass, and y is the vapor's."""
ANY = Role("x", "composition", units.FRACTION, (), unit_optional=True)
_TRACE = 0.005
"""The most of another substance that a pure fluid may hold."""
_SPELLED = re.compile(
    r"(?i)(?:(?P<basis>mol\w*|mass|weight|wt\.?|vol\w*\.?)[\s_-]*)?(?:(?P<percent>%|percent|pct)|frac\w*\.?)"
)
_COMPOSITION = re.compile(r"(?i)compos|concentration|\bconc\b")
_CONCENTRATION = re.compile(r"(?i)molality|molarity|[(\[/ ]mol\W*kg(?:\^?-1)?\W*$|conc.*(?:/l|\(m)\b")
_FILLER = re.compile(
    r"(?i)(?<![^\W_])(?:of|in|content|conc\w*|composition|feed|exp|gas|liquid|liq|vapou?r)(?![^\W_])"
)


_NUMBERED = re.compile(r"(?i)(?:comp\w*\.?\s*)?(\d?)[\s,]*(?:\(?(?:exp\w*|obs|meas\w*)\.?\)?)?").fullmatch
_OF_VAPOR = re.compile(r"(?i)vap|(?<![^\W_])gas|^[\d^\W]*y(?!\w*liq)|[ _]y(?![a-z])").search


def fraction_keys(options: ReadOptions, subject: Subject) -> dict[str, str]:
    """The CAS number for each role such as x_H2 that the options name."""
    keys = {}
    for key in [*(options.get("columns") or {}), *(options.get("units") or {})]:
        if named := KEY.fullmatch(key):
            CASs = subject.substances(named[2], True)
            if not CASs or len(CASs) > 1:
                raise ValueError(f"In the role {key}, {named[2]!r} is not known as one substance.")
            keys[key] = min(CASs)
    return keys


class Fraction(NamedTuple):
    """What a header says of a fraction."""

    name: str
    CAS: str | None
    basis: str
    """``mole``, ``mass``, ``gas`` for one that is by mole only in a gas, or ``other`` for a concentration."""
    spelling: str
    """Its unit."""


def _basis(text: str) -> str:
    by_mass = re.search(r"(?i)mass|weight|wt|w/w|g/k?g|ppmw", text)
    return "mass" if by_mass else "mole" if "mol" in text.lower() else ""


def read_fraction(header: str, subject: Subject) -> Fraction | None:
    """Read a header such as ``x_H2``, ``xH2``, ``H2 (mol %)`` or ``mass fraction of ethanol``."""
    text, spelling, basis = plain_label(header), "", ""
    if set(re.findall(r"[^\W_]+|±", text.lower())) & UNCERTAINTY:
        return None
    if _CONCENTRATION.search(text):
        return Fraction(text, None, "other", "")
    if percent := re.match(r"(?:100|10\^2)\s*[·*×]?\s*", text):
        text, spelling = text[percent.end() :], "%"
    for name, unit, _ in cuts_of(text):
        is_unit = any(find_unit(unit, kind) for kind in (units.FRACTION, units.MASS_FRACTION))
        if name and unit.lower() not in ("1", "fraction") and (is_unit or not unit):
            text, spelling, basis = name, unit or spelling, _basis(unit)
            break
    spelled = _SPELLED.search(text)
    if spelled:
        text, basis = text.replace(spelled[0], " "), basis or _basis(spelled[0])
        spelling = spelling or "%" * bool(spelled["percent"])
    name = " ".join(_FILLER.sub(" ", text).replace("_", " ").split()).strip(" ,-/")
    symbol = re.fullmatch(r"(?i)([xyzw])(\s*[(\[](?=.*[)\]]$)|\s+|(?!\W))(.*)", name)
    CASs = subject.substances(name)
    own = {component.CAS for component in subject.components}
    if CASs and not (spelling or spelled or (len(own) > 1 and CASs < own)):
        return None
    if symbol and not CASs:
        name = (symbol[3][:-1] if symbol[2].strip() else symbol[3]).strip()
        CASs = subject.substances(name, bool(symbol[2]) and not units.is_unit(name))
        basis = basis or ("mass" if symbol[1] in "wW" else "mole")
        # Z is the compressibility factor, x (m) a length, and Year a word.
        vague = symbol[1] in "zZ" or (not _NUMBERED(name) and (units.is_unit(name) or not symbol[2]))
        if not CASs and vague and not spelled:
            return None
    elif not CASs and not (basis or (spelled and not spelled["percent"]) or _COMPOSITION.search(header)):
        return None
    return Fraction(name, min(CASs) if CASs and len(CASs) == 1 else None, basis or "gas", spelling)


class Composition(NamedTuple):
    fractions: dict[str, Array]
    """Mole fractions by CAS number; none for a pure fluid."""
    faults: dict[str, Mask]
    gas_only: str = ""
    """Why a liquid cannot be given this composition, if it cannot."""
    is_numbered: bool = False
    """Whether the table names its components by number, so that the rows of other systems are faults."""


class FractionColumns:
    """``keys`` has the CAS number for each role that an option names.

    With a ``phase``, the table is one of equilibria, and only that phase's columns are taken.
    """

    def __init__(self, header: Header, subject: Subject, keys: dict[str, str], phase: str = "") -> None:
        self._header, self._subject, self.phase = header, subject, phase
        self._any = replace(ANY, key="y") if phase == "gas" else ANY
        self._columns: dict[str, tuple[Fraction, Found]] = {}
        self._doubtful: list[tuple[Fraction, Found]] = []
        header.worded.update(name_columns(header) if subject.components[1:] else ())
        keys = {key: CAS for key, CAS in keys.items() if not phase or (key[0] in "yY") == (phase == "gas")}
        for key, CAS in keys.items():
            for position in header.positions(Role(key, "", None, ())) if key in header.chosen_keys else ():
                read = read_fraction(header.labels[position], subject)
                basis = "mass" if key[0] in "wW" else "mole"
                self._add(Fraction(key[2:], CAS, basis, read.spelling if read else ""), position, key)
        chosen = set(self._columns) | {CAS for key, CAS in keys.items() if key in header.chosen_keys}
        if header.is_settled(self._any):
            for position in header.positions(self._any)[:1] if phase else ():
                read = read_fraction(header.labels[position], subject) or Fraction("", None, "mole", "")
                if read.CAS:
                    self._add(read, position, self._any.key)
                else:
                    read = read if _NUMBERED(read.name) else read._replace(name="")
                    self._doubtful.append((read, self._column(read, position, self._any.key)))
            return
        by_text = {
            text: read_fraction(text, subject)
            for text in set(header.labels)
            if not phase or bool(_OF_VAPOR(plain_label(text))) == (phase == "gas")
        }
        taken = header.numeric | header.chosen_positions if phase else header.numeric
        found = [(by_text.get(text), i) for i, text in enumerate(header.labels) if i not in taken]
        by_mole = {read.CAS for read, _ in found if read and read.basis != "mass"}
        for read, position in found:
            if (
                read is None
                or read.CAS in chosen
                or (read.CAS and read.basis == "mass" and read.CAS in by_mole)
            ):
                continue
            if read.CAS:
                default = f"{'w' if read.basis == 'mass' else self._any.key}_{read.name}"
                self._add(
                    read, position, next((key for key, CAS in keys.items() if CAS == read.CAS), default)
                )
            elif len(self._doubtful) < 50:
                self._doubtful.append((read, self._column(read, position, self._any.key)))

    @property
    def columns(self) -> list[Found]:
        """All that may be fractions."""
        return [column for _, column in (*self._columns.values(), *self._doubtful)]

    def _column(self, read: Fraction, position: int, key: str) -> Found:
        kind = units.MASS_FRACTION if read.basis == "mass" else units.FRACTION
        role = Role(key, f"{kind.name} of {read.name}", kind, (), unit_optional=True)
        spelling = read.spelling if find_unit(read.spelling, kind) or "%" not in read.spelling else "%"
        return self._header.column(role, position, Label(0, spelling, None, frozenset(), "", True))

    def _add(self, read: Fraction, position: int, key: str) -> None:
        column = self._column(read, position, key)
        if (CAS := read.CAS or "") in self._columns:
            raise self._header.ambiguous(column.role, [self._columns[CAS][1].position, position])
        self._columns[CAS] = read, column

    def _refuse_doubtful(self, block: Block, data: Mask) -> None:
        for read, column in self._doubtful:
            is_other = read.basis == "other"
            values = block.numbers(column).values[data]
            block.used.discard(column.position)
            values = values[np.isfinite(values)]
            is_mixture = bool(self._subject.components[1:])
            if not len(values) or values.min() < 0 or values.max() > (100 if is_mixture or is_other else 1):
                continue
            if is_mixture or not (values.max() <= _TRACE or (values.min() >= 1 - _TRACE and not is_other)):
                if not is_mixture and column.header.strip().isalpha() and len(column.header.strip()) == 1:
                    block.notes.append(
                        f"The rows are taken as pure {title(self._subject)}, though {column.header!r} may be "
                        "a fraction."
                    )
                    continue
                raise self._doubt(
                    f"column {column.header!r}",
                    f"--column {self._any.key}_{{}}={column.position + 1}, with w_ for one by mass",
                )

    def _doubt(self, what: str, remedy: str) -> DoubtError:
        name = self._subject.components[0].name
        return DoubtError(
            f"In {self._header.name}, {what} may be a fraction, but of what? Name the component, as in "
            f"{remedy.format(name if ' ' not in name else repr(name))}, "
            f"or pass it over with --column {self._any.key}={NONE}."
        )

    def _from_remarks(self, block: Block, layout: Layout) -> dict[str, tuple[Fraction, Array]]:
        """Lines such as ``x_H2 = 0.25`` between the blocks."""
        entries: dict[str, tuple[Fraction, list[tuple[int, float]]]] = {}
        for line, text in layout.remarks:
            for found in re.finditer(r"(?<!\S)([xyw]\S*?)\s*=\s*(\d+(?:[.,]\d+)?)(\s*%)?", text):
                read, value = read_fraction(found[1], self._subject), float(found[2].replace(",", "."))
                if self.phase and (found[1][0] == "y") != (self.phase == "gas"):
                    continue
                if read and read.CAS:
                    entries.setdefault(read.CAS, (read, []))[1].append(
                        (line, value / (100 if found[3] else 1))
                    )
                elif read and 0 < value < 1:
                    raise self._doubt(f"{found[0]!r} on line {line}", f"x_{{}} = {found[2]}")
        return {CAS: (read, by_row(values, block.lines)) for CAS, (read, values) in entries.items()}

    def _numbers(self, block: Block, column: Found, data: Mask, faults: dict[str, Mask]) -> Array:
        numbers = block.numbers(column)
        if np.nanmax(numbers.values[data], initial=0) > 1 + RESCALED_WITHIN and not column.label.spelling:
            raise self._header.unit_fault(column, "It has values above 1, so it may be in %.")
        faults |= numbers.faults
        return numbers.values

    def _numbered(
        self, block: Block, layout: Layout, data: Mask, faults: dict[str, Mask]
    ) -> dict[str, tuple[Fraction, Array]]:
        """Columns such as x1, if the table says which component that is. Equilibria need not say."""
        components, columns = self._subject.components, dict[int, tuple[Fraction, Found]]()
        for read, column in sorted(self._doubtful, key=lambda one: one[0].basis == "mass"):
            if (name := _NUMBERED(read.name)) and read.basis != "other" and (name[1] or self.phase):
                first = columns.setdefault(int(name[1] or 1) - 1, (read, column))
                if first[1] is not column and first[0].basis == read.basis:
                    raise self._header.ambiguous(column.role, [first[1].position, column.position])
        if len(columns) < len(components) - 1 or not columns.keys() <= set(range(len(components))):
            return {}
        numbers = numbering(block, layout, self._subject)
        if len({read.basis for read, _ in columns.values()}) > 1 or (
            numbers.unsaid[data].any() and not self.phase
        ):
            return {}
        read, column = columns[min(columns)]
        if numbers.unsaid[data].any():
            whose = components[min(columns)].name
            block.notes.append(f"{column.header!r} is taken as the fraction of {whose}, by your order.")
        by_number = np.zeros((len(block), len(components)))
        for number, (_, column) in columns.items():
            by_number[:, number] = self._numbers(block, column, data, faults)
        for number in set(range(len(components))) - columns.keys():
            by_number[:, number] = np.maximum(1 - by_number.sum(axis=1), 0)
        faults["it is of another system"] = numbers.of_other_systems
        places = np.where(
            np.any(numbers.places < 0, axis=1, keepdims=True), range(len(components)), numbers.places
        )
        ours = np.take_along_axis(by_number, np.argsort(places, axis=1), axis=1)
        return {one.CAS: (read._replace(name=one.name), ours[:, i]) for i, one in enumerate(components)}

    def read(self, block: Block, layout: Layout, data: Mask) -> Composition:
        subject = self._subject
        faults: dict[str, Mask] = {}
        given = {
            CAS: (read, self._numbers(block, column, data, faults))
            for CAS, (read, column) in self._columns.items()
        }
        if subject.components[1:] and not given and (given := self._numbered(block, layout, data, faults)):
            return self._of_mixture(given, faults, block)._replace(is_numbered=True)
        if given and subject.components[1:] and (self.phase or name_columns(self._header)):
            faults["it is of another system"] = numbering(block, layout, subject).of_other_systems
        if not given and not self._header.is_settled(self._any):
            given = self._from_remarks(block, layout)
        own = {component.CAS for component in subject.components}
        if len(own & given.keys()) < max(len(own) - 1, 1):
            self._refuse_doubtful(block, data)
        for CAS, (read, x) in given.items():
            if CAS not in own:
                faults[f"it holds {read.name}, which is not in {title(subject)}"] = x > _TRACE
            elif len(own) == 1:
                faults[f"it is not of pure {read.name}"] = x < 1 - _TRACE
        given = {CAS: one for CAS, one in given.items() if CAS in own and len(own) > 1}
        return self._of_mixture(given, faults, block) if given else Composition({}, faults)

    def _of_mixture(
        self, given: dict[str, tuple[Fraction, Array]], faults: dict[str, Mask], block: Block
    ) -> Composition:
        fractions = {CAS: x for CAS, (_, x) in given.items()}
        total, bases = np.sum(list(fractions.values()), axis=0), {read.basis for read, _ in given.values()}
        whole = len(fractions) == len(self._subject.components)
        faults["its fractions do not sum to 1"] = (total > 1 + RESCALED_WITHIN) | (
            whole & (total < 1 - RESCALED_WITHIN)
        )
        faults["a fraction is negative"] = np.min(list(fractions.values()), axis=0) < 0
        off = ((total > 1) | whole) & (abs(total - 1) <= RESCALED_WITHIN)
        if (off & (abs(total - 1) > 1e-6)).any():
            block.notes.append("Fractions that sum to within 0.5 % of the whole were rescaled.")
        fractions = {CAS: x / np.where(off, total, 1.0) for CAS, x in fractions.items()}
        if "mass" in bases:
            if len(bases) > 1 or not (by_mass := completed(fractions, self._subject)):
                raise ValueError(
                    f"Fractions by mass can be converted only if {self._header.name} gives them for all "
                    "components but one."
                )
            block.notes.append("The fractions are by mass, and were converted.")
            return Composition(mole_fractions(by_mass, self._subject), faults)
        unsure = next((read for read, _ in given.values() if read.basis == "gas"), None)
        reason = unsure and (
            f"The share of {unsure.name} is by mole for a gas, but for a liquid it may be by mass or by "
            "volume. "
            f"Name its column with --column x_{unsure.name}=NAME, or w_{unsure.name}=NAME if it is by mass."
        )
        return Composition(fractions, faults, reason or "")
