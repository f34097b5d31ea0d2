"""The states at which methods are judged, each with its baseline value or the reason that it has none."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TypeAlias

import numpy as np

from ...core.errors import BeyondReferenceError, NoSuchStateError
from ...core.properties import (
    ATMOSPHERE,
    GAS_DENSITY,
    LIQUID_DENSITY,
    VAPOR_PRESSURE,
    Property,
    State,
)
from ...core.ranges import Array, Range
from ...plugin.inspection.methods import Point
from ...reference.pure import Fluid

NEAR_CRITICAL = 0.98
"""Default grids at saturation end at this share of Tc, past which relative errors grow without bound."""

Where: TypeAlias = State | Array
"""A named state, or a pressure for each temperature."""


@dataclass
class Grid:
    state: str
    points: list[Point]
    baseline: Array
    """NaN where there is a reason."""
    reasons: list[str]

    @cached_property
    def T(self) -> Array:
        return np.array([point.T for point in self.points])


def grid_of(state: str, points: Iterable[Point], baseline: Callable[[int, Point], float]) -> Grid:
    """``baseline`` takes a point's index and the point, and raises ``NoSuchStateError`` with a reason."""
    listed, values, reasons = list(points), [], []
    for index, point in enumerate(listed):
        try:
            values.append(baseline(index, point))
            reasons.append("")
        except NoSuchStateError as error:
            values.append(math.nan)
            reasons.append(str(error))
    return Grid(state, listed, np.array(values), reasons)


def default_span(fluid: Fluid, quantity: Property, at: State | float) -> Range:
    """Where the reference has the property, short of the critical point."""
    low, high, _ = fluid.span(quantity, at)
    return Range(low, NEAR_CRITICAL * high if high == fluid.Tc else min(high, fluid.T_max))


@lru_cache(maxsize=1024)  # The four properties at saturation share their temperatures.
def _pressure(fluid: Fluid | None, T: float, state: State) -> float:
    if state == "saturation":
        return fluid.vapor_pressure(T) if fluid and fluid.T_triple <= T <= fluid.Tc else math.nan
    return ATMOSPHERE if state == "1 atm" else math.nan


def _points(fluid: Fluid | None, T: Array, where: Where) -> list[Point]:
    if isinstance(where, str):
        return [Point(value, _pressure(fluid, value, where)) for value in T.tolist()]
    return list(map(Point, T.tolist(), where.tolist()))


def _label(where: Where) -> str:
    return where if isinstance(where, str) else "given P"


def reference_grid(fluid: Fluid, quantity: Property, T: Array, where: Where) -> Grid:
    def reference(_: int, point: Point) -> float:
        return fluid.value(quantity, point.T, where if isinstance(where, str) else point.P)

    return grid_of(_label(where), _points(fluid, T, where), reference)


def measured_grid(fluid: Fluid | None, quantity: Property, T: Array, where: Where, values: Array) -> Grid:
    """Measurements, less those at a state where the reference says that the phase does not exist."""
    probe = {"gas": GAS_DENSITY, "liquid": LIQUID_DENSITY}.get(quantity.phase or "", VAPOR_PRESSURE)

    def measured(index: int, point: Point) -> float:
        if fluid and (quantity.phase or quantity.state == "saturation"):
            # The end of the reference's own range says nothing against a measurement.
            with suppress(BeyondReferenceError):
                fluid.value(probe, point.T, where if isinstance(where, str) else point.P)
        return float(values[index])

    return grid_of(_label(where), _points(fluid, T, where), measured)
