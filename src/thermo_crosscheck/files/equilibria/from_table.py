"""From a table of T, P, x and y to equilibria."""

import re
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ...core.properties import VAPOR_PRESSURE
from ...core.ranges import Array, Mask
from ..measured import rows
from ..measured.fractions import FractionColumns, fraction_keys
from ..measured.roles import FLUID, PRESSURE, TEMPERATURE, value_role
from ..measured.states import condition, fill_dittos, kept_rows, unsound
from ..measurements import DataSet
from ..tables.block import Block, Numbers
from ..tables.columns import DoubtError, Found, Header
from ..tables.headers import Role, plain_label, words_of
from ..tables.layout import Layout
from ..tables.sources import Source
from ..tables.table import ReadOptions, Table
from ..wanted_fluid import Subject, completed, is_subject
from .points import Equilibria, join

_POINT = words_of("bubble bub dew point pt boiling b d bp dp tot")
_T = replace(
    TEMPERATURE, plain=_POINT, names=(f"{TEMPERATURE.names[0]}|bubble point|dew point|boiling point",)
)
_P = replace(
    PRESSURE,
    plain=_POINT,
    names=(f"{PRESSURE.names[0]}|bubble point|dew point", *value_role(VAPOR_PRESSURE).names),
)
_BUBBLE = re.compile(r"(?i)bub|liq|boil|(?<![^\W_])(?:l|[pt]?b|bp)(?![^\W_])").search
_DEW = re.compile(r"(?i)dew|(?<![^\W_])(?:[pt]?d|dp)(?![^\W_])").search
_VAPOR = re.compile(r"(?i)vap|gas|(?<![^\W_])v(?![^\W_])").search


def _side(label: str, beside_bubble: bool = False) -> str:
    """A vapor pressure is the dew point's only where it stands beside the liquid's."""
    text = plain_label(label)
    return "bubble" if _BUBBLE(text) else "dew" if _DEW(text) or (beside_bubble and _VAPOR(text)) else ""


def _by_side(header: Header, role: Role) -> dict[str, Found | None]:
    """The column of T or P; or two, where the bubble and the dew point each have their own."""
    positions = [i for i in header.positions(role) if not re.match(r"(?i)d[pt]\b", header.labels[i])]
    if not header.is_settled(role):
        fitting = [i for i, label in header.readings(role).items() if label.fits and label.unit]
        sides = {i: _side(header.labels[i], beside_bubble=True) for i in fitting}
        if {"bubble", "dew"} <= set(sides.values()):
            return {s: header.among(role, [i for i in sides if sides[i] == s]) for s in ("bubble", "dew")}
    column = header.among(role, positions)
    return {_side(column.header) if column else "": column}


class _Reader:
    """Reads the rows under one header. ``given`` is the user's T or P, for a table that has none."""

    def __init__(
        self, subject: Subject, given: dict[Role, float], layout: Layout, keys: dict[str, str], header: Header
    ) -> None:
        self._subject, self._given, self._layout, self._header = subject, given, layout, header
        self._columns = {role: _by_side(header, role) for role in (_T, _P)}
        header.worded.update(header.positions(FLUID)[:1])
        self._fractions = [FractionColumns(header, subject, keys, phase) for phase in ("liquid", "gas")]
        for role, columns in self._columns.items():
            if not any(columns.values()) and role not in given:
                header.refuse_suspects(role)

    def _condition(self, block: Block, role: Role, side: str) -> Numbers:
        own, others = ([*self._columns[one].items()] for one in (role, _P if role is _T else _T))
        column, other = (dict(found).get(side, found[0][1]) for found in (own, others))
        numbers = condition(block, self._layout, role, column, other)
        if numbers is None and role not in self._given:
            raise self._header.lacks(role, f", or give one value with --{role.key}")
        return numbers or Numbers(np.full(len(block), self._given[role]), None, {})

    def _compositions(self, block: Block, faults: dict[str, Mask]) -> list[Array | None]:
        """The liquid's and the vapor's, if they are given. Their faults are added to ``faults``."""
        data, found = ~np.any(list(faults.values()), axis=0), []
        for columns in self._fractions:
            composition = columns.read(block, self._layout, data)
            if composition.gas_only and columns.phase == "liquid":
                raise DoubtError(composition.gas_only)
            whole = completed(composition.fractions, self._subject)
            if composition.fractions and not whole:
                raise ValueError(f"{self._header.name} must give the fractions of all components but one.")
            matrix = np.transpose(list(whole.values())) if whole else None
            found.append(None if matrix is None else matrix + 0 * matrix.sum(axis=1, keepdims=True))
            for reason, mask in composition.faults.items():
                faults[reason] = faults.get(reason, mask) | mask
        return found

    def _sides_in_words(self, block: Block) -> NDArray[np.str_]:
        for position, words in block.words.items():
            sides = [_side(word, beside_bubble=True) for word in words.distinct]
            if words.distinct[1:] and all(sides[1:]):
                block.used.add(position)
                return np.array(sides)[words.filled_down]
        return np.full(len(block), "")

    def __call__(self, block: Block) -> list[Equilibria]:
        name, faults = self._header.name, block.faults(self._layout.text_lines)
        states = [column for found in self._columns.values() for column in found.values() if column]
        data = ~np.any(list(faults.values()), axis=0)
        fill_dittos(block, states, data, [column for one in self._fractions for column in one.columns])
        liquid, vapor = self._compositions(block, faults)
        if liquid is None and vapor is None:
            if feed := [i for i, label in enumerate(block.header.labels) if re.match(r"z[\d_( ]", label)]:
                raise DoubtError(
                    f"In {name}, {block.header.quoted(feed)} is a composition, but of which phase? Name it "
                    f"with --column x={feed[0] + 1} for bubble points, or y={feed[0] + 1} for dew points."
                )
            faults |= rows.other_fluids(block, self._layout, self._subject, data, has_fractions=False)
        nothing = np.full((len(block), len(self._subject.components)), np.nan)
        said, parts = self._sides_in_words(block), []
        for side in sorted({*self._columns[_T], *self._columns[_P]} - {""}) or [""]:
            T, P = (self._condition(block, role, side) for role in (_T, _P))
            sides = np.full(len(block), side) if side else said
            x, y = (nothing if one is None else one for one in (liquid, vapor))
            if liquid is None or vapor is None:
                # The one composition is that of the phase which the point is named for.
                swapped = (sides == ("dew" if vapor is None else "bubble"))[:, None]
                x, y = np.where(swapped, y, x), np.where(swapped, x, y)
            skipped = faults | unsound([T, P])
            if liquid is not None or vapor is not None:
                skipped["it has no composition"] = np.isnan(x[:, 0]) & np.isnan(y[:, 0])
            kept, notes = kept_rows(block, skipped)
            if not kept.any():
                raise ValueError(f"No row of {name} is usable. {' '.join(notes)}")
            index, origin = np.zeros(len(block), np.intp), (DataSet(name),)
            found = Equilibria(name, T.values, P.values, x, y, sides, block.lines, notes, origin, index)
            parts.append(found.take(kept))
        return parts


def read_table(
    source: Source, subject: Subject, options: ReadOptions, T: float | None, P: float | None
) -> Equilibria:
    keys = fraction_keys(options, subject)
    table = Table(source, [_T, _P], options, [FLUID.key, "x", "y", *keys], partial(is_subject, subject))
    given = {role: value for role, value in ((_T, T), (_P, P)) if value is not None}
    results = table.read(partial(_Reader, subject, given, table.layout, keys)).values()
    found = join([part for parts in results for part in parts])
    found.notes.extend(table.account())
    return found
