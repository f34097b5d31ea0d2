"""Checks on the numbers that go into an equation, for floats and arrays alike."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import RangeError

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Values: TypeAlias = Any
"""A float where every argument is a number, else an array."""

_BLOCK = 16384


class Range(NamedTuple):
    """A closed interval."""

    low: float
    high: float
    unit: str = "K"

    def __str__(self) -> str:
        span = f"{self.low:.7g}-{self.high:.7g}" if self.low else f"up to {self.high:.7g}"
        return f"{span} {self.unit}".strip()

    def holds(self, value: Values) -> Values:
        # The slack admits an end point that a change of units has moved by a rounding error.
        return (value >= self.low * (1 - 1e-13)) & (value <= self.high * (1 + 1e-13))


def as_floats(value: ArrayLike, symbol: str) -> Values:
    """``value`` as a float or a float array."""
    if isinstance(value, float):
        return float(value)
    if hasattr(value, "magnitude"):
        raise ValueError(f"{symbol} must be a plain number in SI units, not a quantity with units.")
    try:
        array = np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError):
        raise ValueError(f"{symbol} must be a number or an array of numbers, not {value!r}.") from None
    return array if array.ndim else float(array)


def extremes(value: Values) -> tuple[float, ...]:
    """The least and greatest value: NaN if any is NaN, and nothing if there are none."""
    if isinstance(value, float):
        return (value,)
    return (value.min(), value.max()) if value.size else ()


def checked(
    value: ArrayLike, symbol: str, valid: Range | None = None, owner: str = "", extrapolate: bool = False
) -> Values:
    """``value`` as floats, once it is known to be positive, finite and within ``valid``."""
    floats = as_floats(value, symbol)
    for end in extremes(floats):
        if not 0 < end < math.inf:
            raise ValueError(f"{symbol} must be positive and finite, not {end:g}.")
        if valid and not extrapolate and not valid.holds(end):
            raise RangeError(
                f"{symbol} = {f'{end:.7g} {valid.unit}'.strip()} is outside the range of {owner}, {valid}. "
                "Pass extrapolate=True to compute it anyway."
            )
    return floats


def fraction(value: ArrayLike, symbol: str) -> Values:
    """``value`` as floats, once it is known to lie in [0, 1]."""
    floats = as_floats(value, symbol)
    for end in extremes(floats):
        if not 0 <= end <= 1:
            raise ValueError(f"{symbol} is a mole fraction and must lie between 0 and 1, not {end:g}.")
    return floats


def blockwise(function: Callable[..., Values], *arguments: Values) -> Values:
    """Apply an elementwise ``function`` in blocks, so that its temporaries stay in the CPU's cache."""
    if all(isinstance(argument, float) for argument in arguments):
        return float(function(*arguments))
    shape = np.broadcast_shapes(*map(np.shape, arguments))
    flat = [a if isinstance(a, float) else np.broadcast_to(a, shape).reshape(-1) for a in arguments]
    result = np.empty(math.prod(shape))
    for start in range(0, result.size, _BLOCK):
        block = slice(start, start + _BLOCK)
        result[block] = function(*(a if isinstance(a, float) else a[block] for a in flat))
    return result.reshape(shape)


def ramp(x: float, start: float, end: float) -> float:
    """0 up to ``start`` and 1 from ``end``, with a continuous slope."""
    t = (x - start) / (end - start)
    return 0.0 if t <= 0 else 1.0 if t >= 1 else t * t * (3 - 2 * t)
