"""The names that a user typed, by our own names for the same fluids."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress

from ...core.composition import parse_composition
from ...core.names.blends import blend_name
from ...core.names.refrigerants import REFRIGERANTS
from ...core.names.spelling import plain
from ...core.user_terms import composition_title
from .blends import blend_fractions
from .identify import identify


def _names_in(target: object) -> Iterable[object]:
    if isinstance(target, str | Mapping):
        with suppress(ValueError):
            return parse_composition(target).fractions
    if isinstance(target, list | tuple):
        return target
    return getattr(target, "IDs", None) or [getattr(target, "ID", None)]


def _of_blend(name: str) -> dict[str, str]:
    """The blend for its composition, and a refrigerant's components by their numbers."""
    fractions = blend_fractions(blend_name(name))
    own = {CAS: identify(CAS)[1] for CAS in fractions}
    names = {composition_title(own.values(), fractions.values()): plain(name)}
    if re.fullmatch(r"R\d.*", blend_name(name)):
        names |= {own[CAS]: number for number, CAS in REFRIGERANTS.items() if CAS in own}
    return names


def typed_names(target: object) -> dict[str, str]:
    """For a name, a composition, a list of names, or a thermo object that remembers its names.

    A CAS number is no name to read, and what is not understood is left to the caller's own error.

    >>> typed_names("R134a=0.5,74-98-6=0.5")
    {'norflurane': 'R134a'}
    """
    names: dict[str, str] = {}
    for name in _names_in(target):
        if isinstance(name, str) and not re.fullmatch(r"[\d -]+|.*=.*", name):
            with suppress(ValueError):
                names |= _of_blend(name) if blend_name(name) else {identify(name)[1]: plain(name)}
    return names
