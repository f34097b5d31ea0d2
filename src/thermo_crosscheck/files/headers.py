"""What a column's header says: its quantity, its phase and its unit."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from .units import Kind, find_unit, normal

_PHASES = {
    **dict.fromkeys(("l", "liq", "liquid", "액체"), "liquid"),
    **dict.fromkeys(("v", "g", "vap", "vapor", "vapour", "gas", "기체"), "gas"),
}
_SATURATED = {"sat", "saturated", "saturation"}
_FILLERS = {
    "exp",
    "expt",
    "experimental",
    "obs",
    "observed",
    "meas",
    "measured",
    "abs",
    "absolute",
    "dynamic",
}
_FILLERS |= {"mass", "molar", "of", "the", "in"}


@dataclass(frozen=True)
class Role:
    """A column that a reader looks for."""

    key: str
    """Its name in the options ``--column`` and ``--unit``."""
    what: str
    kind: Kind | None
    names: tuple[str, ...]
    """Groups of header names, each separated by ``|``. An earlier group wins over a later one."""
    unit_optional: bool = False


class Header(NamedTuple):
    rank: int
    """The group of the role's names that it matches; past the last if it matches none."""
    unit: str
    phase: str
    saturated: bool


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.lower())


def _splits(text: str) -> list[tuple[str, str]]:
    """The ways to cut a header into a name and a unit."""
    cuts = [("", text), (text, "")]
    for mark in re.finditer(r"[\s_/,(\[{]", text):
        name, unit = text[: mark.start()], text[mark.start() :].strip(" _/,")
        if unit[:1] in "([{" and unit[-1:] in ")]}":
            unit = unit[1:-1].strip()
        tag, comma, rest = unit.partition(",")
        if comma and tag.strip().lower() in _PHASES:
            name, unit = f"{name} {tag}", rest.strip()
        cuts.append((name, "" if unit == "-" else unit))
    return cuts


@lru_cache(maxsize=4096)
def read_header(text: str, role: Role) -> Header:
    """Read ``text`` as a header of this role's column, whether or not it has one of the role's names."""
    groups = [{name.replace(" ", "") for name in group.split("|")} for group in role.names]
    readings = []
    for name, unit in _splits(normal(text).lstrip("#\ufeff ")[:200]):
        words = _words(name)
        bare = [
            word for word in words if word not in _FILLERS and word not in _PHASES and word not in _SATURATED
        ]
        rank = next(
            (i for i, group in enumerate(groups) if {"".join(words), "".join(bare)} & group), len(groups)
        )
        phase = next((_PHASES[word] for word in words if word in _PHASES), "")
        # After a space or underscore, a word that is no unit belongs to the name: T_wall is not T.
        marked = bool(re.match(r"\s*[/(\[{]", normal(text).lstrip("#\ufeff ")[len(name) :])) or "," in text
        readings.append((Header(rank, unit, phase, bool(_SATURATED & set(words))), marked))
    named = [(header, marked) for header, marked in readings if header.rank < len(groups)]
    for header, _ in named:
        if header.unit and role.kind and find_unit(header.unit, role.kind):
            return header
    for header, marked in reversed(named):
        if marked or not header.unit:
            return header
    return Header(len(groups), "", "", False)


def trailing_unit(text: str, kind: Kind) -> str:
    """The unit in the header of a column that the user has named."""
    return next((unit for name, unit in _splits(normal(text)) if name and unit and find_unit(unit, kind)), "")
