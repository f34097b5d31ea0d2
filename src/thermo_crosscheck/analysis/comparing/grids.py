"""The states at which methods are judged, each with its baseline value or the reason that it has none."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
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
from ...files.measurements import Measurements
from ...plugin.inspection.methods import Point
from ...reference.pure import Fluid

NEAR_CRITICAL = 0.98
"""Default grids at saturation end at this share of Tc, past which relative errors grow without bound."""

Where: TypeAlias = State | Array
"""A named state, or a pressure for each temperature, with NaN for saturation."""
GIVEN_PRESSURE = "given P"
ALONG_SATURATION = "saturation (Cσ)"


class NoReferenceError(NoSuchStateError):
    """CoolProp has no model for the fluid, or none for the property."""


@dataclass
class Grid:
    state: str
    points: list[Point]
    baseline: Array
    """NaN where there is a reason."""
    reasons: list[str]
    data: Measurements | None = None
    """Row for row, if the baseline is measured."""
    phases: list[str] = field(default_factory=list)
    """The baseline's, for a property of whichever phase is stable."""

    @cached_property
    def T(self) -> Array:
        return np.array([point.T for point in self.points])

    def thinned(self, count: int) -> "Grid":
        """At most ``count`` of the points that have a baseline, evenly spread."""
        known = np.flatnonzero(~np.isnan(self.baseline))
        kept = known[:: max(math.ceil(len(known) / count), 1)].tolist()
        return Grid(self.state, [self.points[i] for i in kept], self.baseline[kept], [""] * len(kept))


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


def _states(T: Array, where: Where) -> list[State | float]:
    if isinstance(where, str):
        return [where] * len(T)
    return ["saturation" if math.isnan(P) else P for P in where.tolist()]


def _grid(
    fluid: Fluid | None, T: Array, where: Where, baseline: Callable[[int, float, State | float], float]
) -> Grid:
    states = _states(T, where)
    points = [
        Point(value, _pressure(fluid, value, at) if isinstance(at, str) else at)
        for value, at in zip(T.tolist(), states, strict=True)
    ]
    label = where if isinstance(where, str) else GIVEN_PRESSURE
    return grid_of(label, points, lambda index, point: baseline(index, point.T, states[index]))


def reference_grid(fluid: Fluid, quantity: Property, T: Array, where: Where) -> Grid:
    return _grid(fluid, T, where, lambda _, T, at: fluid.value(quantity, T, at))


def saturation_heat_grid(fluid: Fluid, T: Array) -> Grid:
    """The baseline of a method that gives the liquid's heat capacity along the saturation line."""
    grid = _grid(fluid, T, "saturation", lambda _, T, __: fluid.heat_capacity_along_saturation(T))
    return replace(grid, state=ALONG_SATURATION)


def measured_grid(fluid: Fluid | None, data: Measurements, where: Where) -> Grid:
    """Measurements, less those at a state where the reference says that the phase does not exist."""
    quantity = data.quantity
    probe = {"gas": GAS_DENSITY, "liquid": LIQUID_DENSITY}.get(quantity.phase or "", VAPOR_PRESSURE)

    def measured(index: int, T: float, at: State | float) -> float:
        if fluid and (quantity.phase or quantity.state == "saturation"):
            # The end of the reference's own range says nothing against a measurement.
            with suppress(BeyondReferenceError):
                fluid.value(probe, T, at)
        return float(data.values[index])

    return replace(_grid(fluid, data.T, where, measured), data=data)
