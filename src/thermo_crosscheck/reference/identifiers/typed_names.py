"""The names that a user typed, by our own names for the same fluids."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress

from ...core.composition import parse_composition
from ...core.names.spelling import plain
from .identify import identify


def _names_in(target: object) -> Iterable[object]:
    if isinstance(target, str | Mapping):
        with suppress(ValueError):
            return parse_composition(target).fractions
    if isinstance(target, list | tuple):
        return target
    return getattr(target, "IDs", None) or [getattr(target, "ID", None)]


def typed_names(target: object) -> dict[str, str]:
    """For a name, a composition, a list of names, or a thermo object that remembers its names.

    A CAS number is no name to read, and what is not understood is left to the caller's own error.

    >>> typed_names("R134a=0.5,74-98-6=0.5")
    {'norflurane': 'R134a'}
    """
    names = {}
    for name in _names_in(target):
        if isinstance(name, str) and not re.fullmatch(r"[\d -]+|.*=.*", name):
            with suppress(ValueError):
                names[identify(name)[1]] = plain(name)
    return names
