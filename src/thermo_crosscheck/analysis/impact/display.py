"""How the numbers of an ``impact`` are written, and which of a script's many are shown."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from .run import SHOWN_PERCENT

_MOST_ROWS = 15
_SMALL_FAMILY = 3
_LONGEST_NAME = 44


def span(low: float, high: float, unit: str) -> str:
    ends = (np.format_float_positional(end, 5, fractional=False, trim="-") for end in (low, high))
    return f"{'-'.join(dict.fromkeys(ends))} {unit}"


def value_text(value: float) -> str:
    return "" if math.isnan(value) else f"{value:.0f}" if 1e5 <= abs(value) < 1e9 else f"{value:.5g}"


def change_text(percent: float, absolute: float) -> str:
    if math.isnan(percent):
        return "" if math.isnan(absolute) else f"{absolute:+.3g}" if absolute else "0"
    if abs(percent) < SHOWN_PERCENT:
        return "0.00 %"
    return f"{percent:+.2f} %" if abs(percent) < 1e4 else f"{percent:+.2g} %"


def shortened(name: str) -> str:
    """A printed line can be long, and both its ends tell it from others."""
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[: half - 1]}..{name[1 - half :]}"


def leading_rows(families: Sequence[str]) -> list[int]:
    """Of outputs in falling order, the first few. An array or a loop's lines count once, by their first."""
    sizes = Counter(families)
    firsts = {family: row for row, family in reversed(list(enumerate(families)))}
    rows = (
        row for row, family in enumerate(families) if sizes[family] <= _SMALL_FAMILY or firsts[family] == row
    )
    return list(rows)[:_MOST_ROWS]


def counted(count: int, noun: str, singular: str, plural: str) -> str:
    return f"1 {noun} {singular}" if count == 1 else f"{count} {noun}s {plural}"
