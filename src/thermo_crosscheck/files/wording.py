"""Counts and lists, as the readers' notes word them."""

from collections.abc import Iterable

import numpy as np

from ..core.ranges import Array

_LISTED_LINES = 12


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def listed(items: Iterable[str], most: int = 40, separator: str = ", ") -> str:
    """
    >>> listed("abcd", 2)
    'a, b, and 2 more'
    """
    every = list(items)
    return separator.join([*every[:most], *([f"and {len(every) - most} more"] if every[most:] else [])])


def describe_lines(lines: Array) -> str:
    """
    >>> describe_lines(np.array([3, 4, 5, 9]))
    'lines 3-5, 9'
    """
    lines = np.unique(lines)
    breaks = np.flatnonzero(np.diff(lines) != 1)
    firsts, lasts = lines[np.r_[0, breaks + 1]], lines[np.r_[breaks, -1]]
    pairs = list(zip(firsts[:_LISTED_LINES], lasts[:_LISTED_LINES], strict=True))
    text = ", ".join(f"{first:.0f}" if first == last else f"{first:.0f}-{last:.0f}" for first, last in pairs)
    return f"line{'s' * (len(lines) > 1)} {text}{' and more' * (len(firsts) > _LISTED_LINES)}"
