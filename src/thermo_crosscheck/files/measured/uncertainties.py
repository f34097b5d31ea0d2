"""The column that holds the uncertainty of another."""

import re
from functools import cache
from typing import NamedTuple

import numpy as np

from ...core.ranges import Array, Values
from .. import units
from ..measurements import Coverage
from ..tables.block import Block, Numbers
from ..tables.columns import Found, Header
from ..tables.headers import UNCERTAINTY, Label, Role, plain_label, read_header, words_of
from ..units import Unit

KEY = "uncertainty"
_RELATIVE = words_of("ur urel rsd rel relative r")
_PLAIN = UNCERTAINTY | _RELATIVE | words_of("standard expanded combined total c dev deviation st mean")
_COVERAGE = re.compile(
    r"(?i),?\s*(?:k\s*=\s*\d(?:\.\d+)?|9[59]\s*%\s*(?:c\.?[il]\.?|conf\w*)?|(?<!\w)[12]\s*(?=σ|sd|sigma))"
)


class Uncertainty(NamedTuple):
    column: Found
    relative: bool
    coverage: Coverage


@cache
def _roles(of: Role) -> tuple[Role, Role]:
    """For an uncertainty in the value's unit, and for one in percent."""
    what = f"uncertainty of the {of.what}"
    return Role(KEY, what, of.kind, of.names, _PLAIN, unit_optional=True), Role(
        KEY, what, units.FRACTION, of.names, _PLAIN, unit_optional=True
    )


def _read(header: str, of: Role) -> tuple[Role, Label]:
    text = re.sub(r"(?i)\b(st\w*)\W+dev\w*", r"\1 sd", _COVERAGE.sub(" ", plain_label(header)))
    text = re.sub(r"[(\[][\s,]*[)\]]", " ", text).strip()
    absolute, relative = ((role, read_header(text, role)) for role in _roles(of))
    if "%" in text and not absolute[1].unit:
        label = read_header(re.sub(r"[/(\[]?\s*%\s*[)\]]?", " ", text).strip(), relative[0])
        return relative[0], label._replace(spelling="%")
    return relative if absolute[1].words & _RELATIVE and not absolute[1].unit else absolute


def _coverage(header: str) -> Coverage:
    if re.search(
        r"(?<![A-Za-z])U(?:c|r|rel)?(?![A-Za-z])|(?i:expanded|k\s*=\s*[23]|9[59]\s*%|2\s*σ)", header
    ):
        return "expanded"
    return (
        "standard" if re.search(r"(?<![A-Za-z])u[cr]?(?![A-Za-z])|σ|(?i:\bst(an)?d|\br?sd\b)", header) else ""
    )


def _candidates(header: Header, value: Found) -> list[int]:
    """A column that names neither the property nor its unit is the uncertainty of the one before it."""
    found, owner = [], None
    alone = all(
        position == value.position or position in (twin.position for twin in value.twins) or not label.fits
        for position, label in header.readings(value.role).items()
    )
    for position, text in enumerate(header.labels):
        words = set(re.findall(r"[^\W_]+|±", plain_label(text).lower()))
        if position in header.numeric or not (
            words & UNCERTAINTY or "dev" in text.lower() or text[:1] in "uUσ"
        ):
            owner = owner if position == value.units_at else position
            continue
        _, label = _read(text, value.role)
        marks = label.words & UNCERTAINTY
        # An "error" without a unit may be an instrument's code.
        if (
            not marks
            or label.unknown
            or (marks <= {"err", "error"} and not label.spelling and label.rank is None)
        ):
            continue
        tells = label.rank is not None or label.unit is not None
        by_phase = bool(label.phase) and label.phase == value.label.phase
        if label.phase in ("", value.label.phase) and (
            owner == value.position or (tells and (alone or by_phase))
        ):
            found.append(position)
    return found


def find_uncertainty(header: Header, value: Found) -> Uncertainty | None:
    settled = header.is_settled(_roles(value.role)[0])
    for position in header.positions(_roles(value.role)[0]) if settled else _candidates(header, value):
        role, label = _read(header.labels[position], value.role)
        if header.given_unit(role):
            role = _roles(value.role)[bool(units.find_unit(header.given_unit(role), units.FRACTION))]
        if label.factor and label.factor.loose and not header.given_unit(role):
            continue
        column = header.column(role, position, label)
        if column.factor and column.unit:
            column = column._replace(
                unit=column.unit._replace(scale=column.unit.scale * column.factor.multiplier)
            )
        header.plus_minus.add(position)
        return Uncertainty(
            column._replace(factor=None), role.kind is units.FRACTION, _coverage(column.header)
        )
    return None


def read_uncertainty(
    block: Block, found: Uncertainty, value: Found, numbers: Numbers, MW: Values
) -> Array | None:
    """Absolute and in SI units; None if the column turns out to hold something else."""
    column, relative = found.column, found.relative
    in_cells = block.columns[column.position].readings[block.decimal].suffixes
    has_unit = bool(column.label.spelling or block.header.given_unit(column.role))
    if "%" in in_cells and not has_unit:
        column, relative = column._replace(role=_roles(value.role)[1], unit=Unit(np.nan)), True
    elif column.unit:
        column = column._replace(unit=column.unit._replace(offset=0.0, datum=""))
    stated = block.numbers(column, MW).values
    if (stated < 0).any() or (in_cells and not (has_unit or relative)):
        block.used.discard(column.position)  # Deviations have signs, and uncertainties have none.
        return None
    block.notes.append(
        f"{column.header!r} is taken as the {'relative ' * relative}uncertainty of {value.header!r}."
    )
    scale = np.abs(numbers.values) if relative else 1.0 if has_unit else numbers.scale
    return np.where(stated > 0, stated * scale, np.nan)
