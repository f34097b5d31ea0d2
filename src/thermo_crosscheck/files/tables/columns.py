"""Which column of a header has which role, and in what unit."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...core.errors import unknown
from .. import units
from ..spelling import normal
from ..units import Unit, find_unit
from ..wording import listed
from .headers import ABSOLUTE, GAUGE, MARKS, Factor, Label, Role, plain_label, read_header
from .layout import Heading
from .stated_conditions import statements

NONE = "none"
"""As the name of a column, it says that no column has the role."""
HEADING = "heading of the block"
"""The label of a column that holds the words over each block of a wide table."""
_MOST_TWINS = 4
_UNIT_COLUMN = re.compile(r"(?i)(?:\w+[ _])?(?:units?|uom)(?:\W*\d+)?")


class DoubtError(ValueError):
    """A table can be read in more than one way. The message names the option that settles it."""


@dataclass(frozen=True)
class Choices:
    """What the user has said of a table."""

    name: str
    columns: Mapping[str, str]
    units: Mapping[str, str]
    is_frame: bool
    is_subject: Callable[[str], bool | None]
    """Whether a word of a header names the fluid that is wanted; None if it names no fluid."""


class Found(NamedTuple):
    """A column in its role."""

    position: int
    header: str
    role: Role
    label: Label
    unit: Unit | None
    """None if the cells must give it."""
    factor: Factor | None
    units_at: int | None = None
    """The position of a column that gives each row's unit."""
    twins: tuple["Found", ...] = ()
    """Columns that should hold the same in other units."""


def comparable(label: str) -> str:
    return " ".join(normal(label).lstrip("# ").lower().split())


class Header:
    """``main`` is the header that the user's options are meant for, if the file has several."""

    def __init__(self, heading: Heading, choices: Choices, main: Sequence[str] | None = None) -> None:
        self.heading, self._choices, self.name = heading, choices, choices.name
        self._main = heading.labels if main is None else main
        groups = heading.groups or [""] * len(heading.labels)
        self.labels = [self._under(group, label) for group, label in zip(groups, heading.labels, strict=True)]
        self.numeric: set[int] = set()
        """The positions whose numbers are to be read."""
        self.worded: set[int] = set()
        self.plus_minus: set[int] = set()
        """Those whose cells may begin with ±."""
        self._readings: dict[Role, dict[int, Label]] = {}
        self._chosen = {key: self._choose(wanted) for key, wanted in choices.columns.items()}

    def _under(self, group: str, label: str) -> str:
        """A label with the word over it, if that says something of the column."""
        text = plain_label(group)
        if not (text and label.strip()):
            return label
        if any(any(statements(text, kind)) for kind in (units.PRESSURE, units.TEMPERATURE)):
            return f"{label} at {group}"
        marks = set(re.findall(r"[^\W_]+", text.lower())) & MARKS
        return f"{group} {label}" if marks or self._choices.is_subject(text) is not None else label

    def _choose(self, wanted: str) -> list[int]:
        for labels in (self.labels, self.heading.labels):
            if found := [i for i, label in enumerate(labels) if comparable(label) == comparable(wanted)]:
                return found
        if wanted.strip().lower() == NONE:
            return []
        labels = self.heading.labels
        if wanted.isdecimal() and 1 <= int(wanted) <= len(self._main):
            place = int(wanted) - 1
            same = [i for i, label in enumerate(labels) if label == self._main[place]]
            found = [place] if place in same else same
        else:
            start = re.compile(rf"{re.escape(comparable(wanted))}[ /(\[]")
            found = [i for i, label in enumerate(labels) if start.match(comparable(label))]
        if not found:
            raise unknown(f"column in {self.name}:", wanted, self.labels[:1000])
        return found

    def is_settled(self, role: Role) -> bool:
        """Whether the user has named the role's column, or has said that there is none."""
        return role.key in self._chosen

    @property
    def chosen_keys(self) -> Collection[str]:
        return self._chosen.keys()

    @property
    def chosen_positions(self) -> set[int]:
        return {position for positions in self._chosen.values() for position in positions}

    def given_unit(self, role: Role) -> str:
        return self._choices.units.get(role.key, "")

    def readings(self, role: Role) -> dict[int, Label]:
        """The columns whose name or unit suggests a role, less those that the user has given another."""
        if role not in self._readings:
            taken = {i for key, places in self._chosen.items() if key != role.key for i in places}
            labels = {text: read_header(text, role) for text in set(self.labels)}
            self._readings[role] = {
                i: labels[text]
                for i, text in enumerate(self.labels)
                if labels[text].suspect and i not in taken
            }
        return self._readings[role]

    def _rank(self, label: Label, role: Role) -> int | None:
        if label.fits:
            return label.rank
        named = label.rank is not None or label.unit
        if named and label.unknown and not label.altered and self._choices.is_subject(label.unknown):
            return 2 * len(role.names) if label.rank is None else label.rank
        return None

    def positions(self, role: Role, phase: str | None = None, but: Collection[int] = ()) -> list[int]:
        """The columns that best fit a role. With ``phase``, not those that are marked as the other phase."""
        if self.is_settled(role):
            return self._chosen[role.key]
        ranks = {
            # t (s) is no temperature, if anything else is.
            i: (bool(label.spelling) and not label.unit and units.is_unit(label.spelling), rank)
            for i, label in self.readings(role).items()
            if i not in but and (not phase or label.phase in ("", phase))
            if (rank := self._rank(label, role)) is not None
        }
        best = min(ranks.values(), default=None)
        return [i for i, rank in ranks.items() if rank == best]

    def suspects(self, role: Role, but: Collection[int] = ()) -> list[int]:
        """The columns that might have a role, though their headers are not understood."""
        return [
            i
            for i, label in self.readings(role).items()
            if i not in but and i not in self.numeric and not self.is_settled(role)
            if label.unit or not (label.spelling and units.is_unit(label.spelling))
        ]

    def quoted(self, positions: Sequence[int], separator: str = ", ") -> str:
        return listed((f"{self.labels[i]!r} (column {i + 1})" for i in positions), 8, separator)

    def ambiguous(self, role: Role, positions: Sequence[int]) -> DoubtError:
        return DoubtError(
            f"In {self.name}, {self.quoted(positions, ' and ')} could each be the {role.what}. Choose one "
            f"with --column {role.key}=NAME, or by its number."
        )

    def refuse_suspects(self, role: Role, but: Collection[int] = (), otherwise: str = "") -> None:
        """For a role that may stay empty: raise if a column might fill it."""
        if suspects := self.suspects(role, but):
            raise DoubtError(
                f"In {self.name}, {self.quoted(suspects, ' or ')} may be the {role.what}. Use it with "
                f"--column {role.key}={suspects[0] + 1}{otherwise}, or pass it over with "
                f"--column {role.key}={NONE}."
            )

    def lacks(self, role: Role, otherwise: str = "") -> ValueError:
        suspects = self.suspects(role)
        doubt = f" It may be {self.quoted(suspects, ' or ')}." if suspects else ""
        return ValueError(
            f"{self.name} has no column for the {role.what}{' that is named beyond doubt' * bool(doubt)}. "
            f"Its columns are: {listed(self.labels)}.{doubt} "
            f"Name one with --column {role.key}=NAME{otherwise}."
        )

    def find(self, role: Role, phase: str | None = None, but: Collection[int] = ()) -> Found | None:
        return self.among(role, self.positions(role, phase, but))

    def among(self, role: Role, positions: Sequence[int]) -> Found | None:
        """The one column at these positions. There may be several if they differ in their units alone."""
        if len(positions) > 1:
            labels = [read_header(self.labels[i], role) for i in positions[: _MOST_TWINS + 1]]
            distinct = {(label.unit, bool(label.words & GAUGE)) for label in labels if label.unit}
            alike = len({(label.phase, label.stated) for label in labels}) == 1
            if not alike or len(distinct) < len(positions) or self.given_unit(role):
                raise self.ambiguous(role, positions)
        found = [self.column(role, position) for position in positions]
        return found[0]._replace(twins=tuple(found[1:])) if found else None

    def column(self, role: Role, position: int, label: Label | None = None) -> Found:
        """Take a column for a role, so that its cells are read."""
        header = self.labels[position]
        label = label or read_header(header, role)
        if role.kind is None:
            self.worded.add(position)
            return Found(position, header, role, label, None, None)
        # In a file of several tables, a unit that the user gives is not for one that has its own.
        given = self.given_unit(role) if self.heading.labels[position] in self._main or not label.unit else ""
        beside = self.labels[position + 1 : position + 2]
        units_at = (
            position + 1 if beside and _UNIT_COLUMN.fullmatch(beside[0].strip()) and not given else None
        )
        found = Found(position, header, role, label, None, None if given else label.factor, units_at)
        found = found._replace(unit=self._unit(found, role.kind, given))
        self.numeric.add(position)
        self.worded.update([] if units_at is None else [units_at])
        return found

    def unit_fault(self, found: Found, cause: str) -> ValueError:
        role, label = found.role, found.label
        example = role.kind.examples.split(", ")[0] if role.kind else ""
        whole = ", which stands for the header's factor too" * bool(label.factor or label.altered)
        return ValueError(
            f"Column {found.header!r} of {self.name}: {cause} Give the unit of its numbers with "
            f"--unit {role.key}={example} or the like{whole}."
        )

    def _unit(self, found: Found, kind: units.Kind, given: str) -> Unit | None:
        label = found.label
        if label.altered == "function":
            raise ValueError(
                f"Column {found.header!r} of {self.name} holds a function of the {found.role.what}, such as "
                "a logarithm or an inverse. Add a column with the quantity itself."
            )
        if label.altered and not given:
            raise self.unit_fault(found, f"{label.unknown!r} may be a factor.")
        spelling = given or label.spelling or _last_bracket(found)
        if not spelling:
            is_scaled_fraction = kind is units.FRACTION and label.factor
            if found.units_at is not None or not (
                found.role.unit_optional or self._choices.is_frame or is_scaled_fraction
            ):
                return None
            # A frame comes from Python, where all values are SI.
            other_basis = "mass" if kind in (units.HEAT_CAPACITY, units.MOLAR_ENERGY) else "molar"
            unit: Unit | None = Unit(mass_power=sum(kind.si.values()) * (other_basis in label.words))
        else:
            unit = find_unit(spelling, kind)
        if unit is None:
            raise self.unit_fault(found, units.unit_error(spelling, kind))
        if kind is not units.PRESSURE or (given and unit.datum):
            return unit
        gauge, absolute = label.words & GAUGE, label.words & ABSOLUTE
        datums = {unit.datum, "gauge" * bool(gauge), "absolute" * bool(absolute)} - {""}
        if len(datums) > 1 or ("g" in label.words and not datums and not given):
            raise self.unit_fault(found, "It may be a gauge or an absolute pressure (barg or bara).")
        return unit.as_gauge() if gauge else unit


def _last_bracket(found: Found) -> str:
    """In a header that has none of its role's names, what is plainly meant as a unit."""
    inside = re.search(r"[(\[]([^()\[\]]+)[)\]]\s*$", plain_label(found.header))
    return (
        inside[1]
        if inside
        and found.label.rank is None
        and units.is_unit(inside[1])
        and found.label.unknown
        and not found.role.unit_optional
        else ""
    )
