"""Measured bubble and dew points: which composition each row has, and on which line it lies."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.errors import NoSuchStateError
from ...core.ranges import Array, Mask
from ...files.equilibria.points import Equilibria
from .components import Components
from .tie_lines import Solver, TieLine

ISOTHERM_WIDTH = 0.5
"""In K."""
_SAMPLE = 12
_FAR = 0.15
"""In ln P. Only points that lie farther from a model are searched for another explanation."""


class SaturationPoint(NamedTuple):
    T: float
    P: float
    zs: tuple[float, ...]
    """Of the liquid at a bubble point, and of the vapor at a dew point."""
    dew: bool = False
    upper: bool = False
    """Whether it is the second dew point of a retrograde gas."""

    def solve(self, solver: Solver) -> TieLine:
        """The model's point of the same kind, at the same T and composition."""
        if self.upper:
            return solver.upper_dew_point(self.zs, self.T)
        return solver.saturation(self.zs, self.dew, self.T)


def _distance(point: SaturationPoint, solver: Solver) -> float:
    with suppress(NoSuchStateError):
        return abs(math.log(point.solve(solver).P / point.P))
    return math.inf


def on_its_branch(point: SaturationPoint, solver: Solver) -> SaturationPoint:
    """One model decides which of two dew points was measured, so that all are asked for the same one."""
    if point.dew and point.T > min(solver.Tcs) and _FAR < (lower := _distance(point, solver)) < math.inf:
        upper = point._replace(upper=True)
        return upper if _distance(upper, solver) < lower else point
    return point


def _typical_distance(points: Sequence[SaturationPoint], solver: Solver) -> float:
    sample = points[:: math.ceil(len(points) / _SAMPLE)]
    return float(np.median([_distance(point, solver) for point in sample]))


def groups(values: Array) -> NDArray[np.intp]:
    """Numbers the values, from the lowest, so that those with one number are at most 1 apart.

    >>> groups(np.array([5.0, 0.2, 0.0, 5.3, 1.1])).tolist()
    [2, 0, 0, 2, 1]
    """
    starts: list[float] = []
    for value in np.unique(values).tolist():
        if not starts or value > starts[-1] + 1:
            starts.append(value)
    return np.searchsorted(starts, values, side="right") - 1


def without_composition(data: Equilibria) -> Mask:
    return np.asarray(np.isnan(data.x[:, 0]) & np.isnan(data.y[:, 0]))


def fractions(data: Equilibria, components: Components, dew: bool) -> Array:
    """The vapor's or the liquid's, by row. A row that gives neither is of the blend itself."""
    found, bare = (data.y if dew else data.x).copy(), without_composition(data)
    if bare.any():
        if not components.zs:
            raise ValueError(
                f"{data.source} gives no mole fractions. Add a column x or y, or give the mixture with its "
                f"composition, as {components.names[0]}=0.2,{components.names[-1]}=0.8."
            )
        found[bare & (data.side != ("bubble" if dew else "dew"))] = components.zs
    return found


def points_of(data: Equilibria, components: Components, dew: bool) -> tuple[Mask, list[SaturationPoint]]:
    """The rows that are bubble points, or dew points."""
    zs = fractions(data, components, dew)
    rows = ~np.isnan(zs[:, 0])
    columns = zip(data.T[rows].tolist(), data.P[rows].tolist(), zs[rows].tolist(), strict=True)
    return rows, [SaturationPoint(T, P, tuple(own), dew) for T, P, own in columns]


def with_sides(data: Equilibria, components: Components, solver: Solver) -> Equilibria:
    """A blend's pressures that are called neither are taken as the kind that they lie nearer to."""
    unnamed = without_composition(data) & (data.side == "")
    if not unnamed.any():
        return data
    bubble, dew = (
        _typical_distance(points_of(data.take(unnamed), components, dew)[1], solver) for dew in (False, True)
    )
    side = "dew" if dew < bubble else "bubble"
    note = (
        f"{data.source} does not say whether its pressures are bubble or dew pressures. They lie nearer to "
        f"the {side} pressure, and are taken as that."
    )
    return replace(data, side=np.where(unnamed, side, data.side), notes=[*data.notes, note])


def swap_notes(
    points: Sequence[SaturationPoint], data: Equilibria, names: Sequence[str], solver: Solver
) -> list[str]:
    """The commonest slip in a binary's table is the other component's mole fraction."""
    if len(names) != 2 or not points or without_composition(data).any():
        return []
    if (given := _typical_distance(points, solver)) < _FAR:
        return []
    swapped = _typical_distance([point._replace(zs=point.zs[::-1]) for point in points], solver)
    if not swapped < min(given / 4, _FAR):
        return []
    return [
        f"{data.source} fits far better with the fractions of {names[0]} and {names[1]} exchanged. Check "
        "which component its fractions are of. A column headed x or y is of the one that you name first."
    ]
