"""The states at which methods are judged, each with its baseline value or the reason that it has none."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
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
from ...plugin.inspection.method_functions import Point
from ...reference.pure import Fluid

NEAR_CRITICAL = 0.98
"""Default grids at saturation end at this share of Tc, past which relative errors grow without bound."""

Where: TypeAlias = State | Array
"""A named state, or a pressure for each temperature, with NaN for saturation."""
_KEPT = 1000
"""The points of a larger grid are not kept for the next."""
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

    @cached_property
    def P(self) -> Array:
        return np.array([point.P for point in self.points])

    def thinned(self, count: int) -> "Grid":
        """At most ``count`` of the points that have a baseline, evenly spread."""
        known = np.flatnonzero(~np.isnan(self.baseline))
        kept = known[:: max(math.ceil(len(known) / count), 1)].tolist()
        return Grid(self.state, [self.points[i] for i in kept], self.baseline[kept], [""] * len(kept))


def grid_of(
    state: str, points: list[Point], baseline: Callable[..., float], *arguments: Sequence[object]
) -> Grid:
    """``baseline`` takes one of each of ``arguments`` for a point, and may raise ``NoSuchStateError``."""
    values: list[float] = []
    reasons, remaining = [""] * len(points), map(baseline, *arguments)
    while True:
        try:
            values.extend(remaining)  # It keeps what came before a failure.
            return Grid(state, points, np.array(values), reasons)
        except NoSuchStateError as error:
            reasons[len(values)] = str(error)
            values.append(math.nan)


def default_span(fluid: Fluid, quantity: Property, at: State | float) -> Range:
    """Where the reference has the property, short of the critical point."""
    low, high, _ = fluid.span(quantity, at)
    return Range(low, NEAR_CRITICAL * high if high == fluid.Tc else min(high, fluid.T_max))


def _pressure(fluid: Fluid | None, T: float, at: State | float) -> float:
    if at == "saturation":
        return fluid.vapor_pressure(T) if fluid and fluid.T_triple <= T <= fluid.Tc else math.nan
    return ATMOSPHERE if at == "1 atm" else math.nan if isinstance(at, str) else at


@lru_cache(maxsize=4)  # A fluid's properties in one state share their temperatures.
def _points_in(fluid: Fluid | None, T: tuple[float, ...], state: State) -> list[Point]:
    return [Point(value, _pressure(fluid, value, state)) for value in T]


def _grid(
    fluid: Fluid | None, T: Array, where: Where, baseline: Callable[[float, State | float], float]
) -> Grid:
    temperatures = T.tolist()
    if isinstance(where, str):
        points = (_points_in if len(T) <= _KEPT else _points_in.__wrapped__)(
            fluid, tuple(temperatures), where
        )
        return grid_of(where, points, baseline, temperatures, [where] * len(T))
    states: list[State | float] = ["saturation" if math.isnan(P) else P for P in where.tolist()]
    points = [
        Point(value, _pressure(fluid, value, at)) for value, at in zip(temperatures, states, strict=True)
    ]
    return grid_of(GIVEN_PRESSURE, points, baseline, temperatures, states)


def reference_grid(fluid: Fluid, quantity: Property, T: Array, where: Where) -> Grid:
    return _grid(fluid, T, where, partial(fluid.value, quantity))


def saturation_heat_grid(fluid: Fluid, T: Array) -> Grid:
    """The baseline of a method that gives the liquid's heat capacity along the saturation line."""
    grid = _grid(fluid, T, "saturation", lambda T, _: fluid.heat_capacity_along_saturation(T))
    return replace(grid, state=ALONG_SATURATION)


def measured_grid(fluid: Fluid | None, data: Measurements, where: Where) -> Grid:
    """Measurements, less those at a state where the reference says that the phase does not exist."""
    quantity = data.quantity
    probe = {"gas": GAS_DENSITY, "liquid": LIQUID_DENSITY}.get(quantity.phase or "", VAPOR_PRESSURE)

    def exists(T: float, at: State | float) -> float:
        if fluid and (quantity.phase or quantity.state == "saturation"):
            # The end of the reference's own range says nothing against a measurement.
            with suppress(BeyondReferenceError):
                fluid.value(probe, T, at)
        return 1.0

    grid = _grid(fluid, data.T, where, exists)
    return replace(grid, baseline=grid.baseline * data.values, data=data)
