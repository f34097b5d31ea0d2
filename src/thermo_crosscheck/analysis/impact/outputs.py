"""From whatever the user's function returns to named numbers."""

import math
from collections.abc import Hashable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Protocol, runtime_checkable

import numpy as np
import pandas as pd

from .run import Run

LONE_OUTPUT = "value"
_EXPECTED = "The function must return a number, or a mapping or Series of numbers"


@runtime_checkable
class Quantity(Protocol):
    """pint's."""

    @property
    def units(self) -> object: ...
    def m_as(self, units: object) -> object: ...


class Outputs:
    """Reads the results of all runs, so that each output has the unit in which it first came."""

    def __init__(self) -> None:
        self._units: dict[Hashable, object] = {}
        self._is_first = True

    @property
    def units(self) -> dict[Hashable, str]:
        return {name: f"{unit:~P}" for name, unit in self._units.items() if unit is not None}

    def read(self, run: Run, result: object) -> None:
        """A result that is not numbers raises ``TypeError`` in the first run, and fails a later one."""
        is_first, self._is_first = self._is_first, False
        if result is None:
            run.failure = "The function returned None."
            return
        try:
            run.values = self._numbers(result)
        except TypeError as error:
            if is_first:
                raise
            run.fail(error)

    def fail(self, run: Run, error: BaseException) -> None:
        self._is_first = False
        run.fail(error)

    def _numbers(self, result: object) -> dict[Hashable, float]:
        """None becomes NaN. Raises ``TypeError`` for all else that is no number."""
        if isinstance(result, tuple) and hasattr(result, "_asdict"):
            result = result._asdict()
        if isinstance(result, pd.Series) and not result.index.is_unique:
            twice = result.index[result.index.duplicated()][0]
            raise TypeError(f"The function returned two outputs named {twice!r}.")
        if not isinstance(result, Mapping | pd.Series):
            return {LONE_OUTPUT: self._number(LONE_OUTPUT, result, "its result is")}
        if len(result) == 0:
            raise TypeError(f"{_EXPECTED}, but it returned an empty one.")
        return {name: self._number(name, value, f"{name!r} is") for name, value in result.items()}

    def _number(self, name: Hashable, value: object, subject: str) -> float:
        if value is None or value is pd.NA:
            return math.nan
        unit = self._units.setdefault(name, value.units if isinstance(value, Quantity) else None)
        if isinstance(value, Quantity) != (unit is not None):
            raise TypeError(f"{name!r} has a unit in one run and none in another.")
        if isinstance(value, Quantity):
            value = value.m_as(unit)
        if isinstance(value, np.ndarray | np.generic) and value.size == 1:
            value = value.item()
        if not isinstance(value, Real | Decimal):
            raise TypeError(f"{_EXPECTED}, but {subject} of type {type(value).__name__}.")
        return float(value)
