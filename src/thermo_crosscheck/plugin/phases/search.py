"""Searching a line of equilibria, such as an isobar, for the one that meets a specification."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ...core.errors import NoSuchStateError
from ...reference.state import Equilibrium, Share, State
from .ideal_part import mixing_entropy

TOLERANCE = 1e-9
"""Of a miss, which is in units of RT for energies, of R for entropy, and relative for volume."""
_ROUGH_TOLERANCE = 1e-5
"""For a line so steep that the last digits of its variable cannot resolve it."""
_SAME_GIBBS = 1e-6


class Point(NamedTuple):
    x: float
    miss: float
    equilibrium: Equilibrium

    @property
    def met(self) -> bool:
        return abs(self.miss) <= TOLERANCE


@dataclass
class Line:
    """Equilibria by one variable x. ``advance`` needs a miss that rises with x."""

    at: Callable[[float, Equilibrium | None], Equilibrium]
    """From x and a neighbour."""
    miss: Callable[[Equilibrium], float]
    slope: Callable[[State], float] = lambda state: 1.0
    """Of the miss, in one phase."""
    reach: Callable[[float], tuple[float, float]] = lambda x: (0.0, 1.0)
    """How far down and up one step from x may go."""

    def point(self, x: float, near: Equilibrium | None = None) -> Point:
        equilibrium = self.at(x, near)
        return Point(x, self.miss(equilibrium), equilibrium)

    def _step(self, point: Point, before: Point | None) -> float:
        shares = point.equilibrium.shares
        if len(shares) == 1:
            slope = self.slope(shares[0].state)
            if before and len(before.equilibrium.shares) == 1 and abs(point.miss) < 0.3 * abs(before.miss):
                # The point before tells how the line bends, which saves about one step.
                run = before.x - point.x
                bend = ((before.miss - point.miss) / run - slope) / run
                slope -= max(-0.3 * slope, min(bend * point.miss / slope, 0.3 * slope)) if slope > 0 else 0.0
        elif before and len(before.equilibrium.shares) > 1:
            slope = (point.miss - before.miss) / (point.x - before.x)
        else:
            # Boiling adds to the slope of the phases themselves.
            slope = 4 * sum(share.fraction * self.slope(share.state) for share in shares)
        low, high = self.reach(point.x)
        return min(max(point.x - point.miss / (slope if slope > 0 else 1e-3), low), high)

    def _towards(self, x: float, point: Point) -> Point:
        """The point at x, or one short of it if the equation has none there."""
        for _ in range(5):
            try:
                return self.point(x, point.equilibrium)
            except NoSuchStateError:
                x = (x + point.x) / 2
        return self.point(x, point.equilibrium)

    def advance(
        self, point: Point, before: Point | None = None, steps: int = 80
    ) -> tuple[Point, Point | None]:
        """Newton's method while it does well. Gives its last point, and the nearest on the other side."""
        opposite = before if before and (before.miss > 0) != (point.miss > 0) else None
        for _ in range(steps):
            if point.met:
                break
            x = self._step(point, before)
            if x == point.x or (opposite and not min(point.x, opposite.x) < x < max(point.x, opposite.x)):
                break
            before, point = point, self._towards(x, point)
            slow = opposite is not None and abs(point.miss) > 0.5 * abs(before.miss)
            if (point.miss > 0) != (before.miss > 0):
                opposite = before
            if slow:
                break
        return point, opposite

    def search(self, start: Point, before: Point | None = None) -> Equilibrium:
        point, opposite = self.advance(start, before)
        if opposite and not point.met:
            return self.between(point, opposite)
        if abs(point.miss) > 100 * TOLERANCE:
            nearest = point.equilibrium
            raise NoSuchStateError(f"the search ended at {nearest.T:.5g} K and {nearest.P:.5g} Pa")
        return point.equilibrium

    def between(self, first: Point, second: Point) -> Equilibrium:
        """The equilibrium between two points that miss on opposite sides."""
        from scipy.optimize import brentq

        ends = {point.miss > 0: point for point in (first, second)}

        def miss(x: float) -> float:
            nearest = min(ends.values(), key=lambda end: abs(end.x - x))
            point = nearest if nearest.x == x else self.point(x, nearest.equilibrium)
            ends[point.miss > 0] = point
            return 0.0 if point.met else point.miss

        brentq(miss, first.x, second.x, xtol=1e-12, maxiter=200, disp=False)
        best = min(ends.values(), key=lambda end: abs(end.miss))
        if abs(best.miss) <= _ROUGH_TOLERANCE:
            return best.equilibrium
        return self.across(ends[False].equilibrium, ends[True].equilibrium)

    def across(self, below: Equilibrium, above: Equilibrium) -> Equilibrium:
        """Part of each side of a jump: the boiling of a pure fluid or an azeotrope, or of two liquids."""
        from scipy.optimize import brentq

        if abs(_gibbs(below) - _gibbs(above)) <= _SAME_GIBBS:
            part = brentq(lambda part: self.miss(_mixed(below, above, part)), 0.0, 1.0, xtol=1e-15)
            return _mixed(below, above, part)
        raise NoSuchStateError(
            f"at {below.T:.5g} K and {below.P:.5g} Pa it would lie between two states that cannot coexist, "
            "as it does where the fluid is partly solid"
        )

    def crossings(self, xs: list[float]) -> list[Equilibrium]:
        """Every solution that this grid brackets, for a miss that rises and falls."""
        points: list[Point] = []
        for x in xs:
            try:
                points.append(self.point(x, points[-1].equilibrium if points else None))
            except NoSuchStateError:
                continue
        return [self.between(*pair) for pair in pairwise(points) if (pair[0].miss > 0) != (pair[1].miss > 0)]


def _gibbs(equilibrium: Equilibrium) -> float:
    """G/RT, less what is the same for all states of this feed at this T and P."""
    return sum(
        fraction * (state.G_dep / state.T - mixing_entropy(state.xs)) / state.R
        for fraction, state, _ in equilibrium.shares
    )


def _mixed(first: Equilibrium, second: Equilibrium, part: float) -> Equilibrium:
    """So much of the second with the rest of the first. A phase that both have is counted once."""
    shares = [Share(fraction * (1 - part), state, liquid) for fraction, state, liquid in first.shares]
    for fraction, state, liquid in second.shares:
        for index, share in enumerate(shares):
            alike = math.isclose(share.state.density, state.density, rel_tol=1e-5)
            if alike and math.dist(share.state.xs, state.xs) < 1e-5:
                shares[index] = share._replace(fraction=share.fraction + fraction * part)
                break
        else:
            own = State(state.feed, first.T, first.P, state.density, state.xs)
            shares.append(Share(fraction * part, own, liquid))
    shares.sort(key=lambda share: (share.liquid, share.state.density * share.state.MW))
    return Equilibrium(first.T, first.P, tuple(shares))
