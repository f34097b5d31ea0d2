"""Errors for bad input. All are ``ValueError``, with a message that is fit to show a user."""

import difflib
from collections.abc import Iterable

_LISTED_IN_FULL = 12


class RangeError(ValueError):
    """A state lies outside an equation's range."""


class NoSuchStateError(ValueError):
    """The fluid does not exist in the state asked for, or the model has no value there."""


class BeyondReferenceError(NoSuchStateError):
    """The state may well exist, but the reference has no value for it."""


def unknown(kind: str, name: object, choices: Iterable[str], hint: str = "") -> ValueError:
    """The error for a name that is none of ``choices``, with the nearest of them."""
    by_lower = {choice.lower(): choice for choice in sorted(choices)}
    listed = len(by_lower) <= _LISTED_IN_FULL
    close = difflib.get_close_matches(str(name).lower(), by_lower, n=3, cutoff=0.6 if listed else 0.2)
    parts = [f"Unknown {kind} {name!r}."]
    if close:
        parts.append(f"Nearest: {', '.join(by_lower[match] for match in close)}.")
    if by_lower and (listed or not close):
        parts.append(f"Choices: {', '.join(list(by_lower.values())[:30])}.")
    return ValueError(" ".join([*parts, hint]).strip())
