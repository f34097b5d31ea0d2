"""Searching a line of equilibria, such as an isobar, for the one that meets a specification."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ...core.errors import NoSuchStateError
from ..ideal_part import mixing_entropy
from ..state import Equilibrium, Share, State

_LAST_DIGITS = 1e-13
"""Of a miss, which is in units of RT for energies, of R for entropy, and relative for volume."""
_GOOD_ENOUGH = 1e-7
_ROUGH = 1e-5
"""For a line so steep that the last digits of its variable cannot resolve it."""
_SAME_GIBBS = 1e-6


class Point(NamedTuple):
    x: float
    miss: float
    equilibrium: Equilibrium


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
    short_cut: Callable[[Equilibrium], Equilibrium | None] | None = None
    """It may find the answer outright, from any state of several phases."""
    tolerance: float = 1e-9
    """For one phase."""

    def meets(self, point: Point) -> bool:
        return abs(point.miss) <= (_LAST_DIGITS if point.equilibrium.shares[1:] else self.tolerance)

    def point(self, x: float, near: Equilibrium | None = None) -> Point:
        equilibrium = self.at(x, near)
        if self.short_cut and equilibrium.shares[1:] and (answer := self.short_cut(equilibrium)):
            return Point(x, 0.0, answer)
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
            if self.meets(point):
                break
            x = self._step(point, before)
            if x == point.x or (opposite and not min(point.x, opposite.x) < x < max(point.x, opposite.x)):
                break
            before, point = point, self._towards(x, point)
            slow = opposite is not None and abs(point.miss) > 0.5 * abs(before.miss)
            if (point.miss > 0) != (before.miss > 0):
                opposite = before
            if slow or (abs(point.miss) < 1e-11 and abs(point.miss) > 0.5 * abs(before.miss)):
                break
        return point, opposite

    def search(self, start: Point, before: Point | None = None) -> Equilibrium:
        point, opposite = self.advance(start, before)
        if opposite and not self.meets(point) and abs(point.miss) > 100 * _LAST_DIGITS:
            return self.between(point, opposite)
        if abs(point.miss) > _GOOD_ENOUGH:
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
            return 0.0 if self.meets(point) else point.miss

        brentq(miss, first.x, second.x, xtol=1e-13, maxiter=200, disp=False)
        best = min(ends.values(), key=lambda end: abs(end.miss))
        if abs(best.miss) <= (_GOOD_ENOUGH if best.equilibrium.shares[1:] else _ROUGH):
            return best.equilibrium
        return self._across(ends[False].equilibrium, ends[True].equilibrium)

    def _across(self, below: Equilibrium, above: Equilibrium) -> Equilibrium:
        """Part of each side of a jump: the boiling of a pure fluid or an azeotrope, or the melting of ice."""
        from scipy.optimize import brentq

        if abs(_gibbs(below) - _gibbs(above)) > _SAME_GIBBS:
            raise NoSuchStateError(
                f"at {below.T:.5g} K and {below.P:.5g} Pa it would lie between two states "
                "that cannot coexist, "
                "as it does where the fluid is partly solid"
            )
        # The sides of a critical point are one phase.
        alike = 0.01 if len(below.shares) == len(above.shares) == 1 else 1e-5
        part = brentq(lambda part: self.miss(joined(below, above, part, 0.0)), 0.0, 1.0, xtol=1e-15)
        return joined(below, above, part, alike)

    def _turning_point(self, before: Point, point: Point, after: Point) -> list[Point]:
        """Where the miss comes nearest to zero and turns back. Two solutions may lie close beside it."""
        from scipy.optimize import minimize_scalar

        sign = math.copysign(1, point.miss)
        same_phases = len({len(each.equilibrium.shares) for each in (before, point, after)}) == 1
        if not (same_phases and sign * point.miss < min(sign * before.miss, sign * after.miss)):
            return []
        with suppress(NoSuchStateError):
            bounds = before.x, after.x
            found = minimize_scalar(
                lambda x: sign * self.point(float(x), point.equilibrium).miss, bounds=bounds
            )
            return [self.point(float(found.x), point.equilibrium)]
        return []

    def crossings(self, xs: list[float]) -> list[Equilibrium]:
        """Every solution that this grid brackets, for a miss that rises and falls."""
        points: list[Point] = []
        for x in xs:
            with suppress(NoSuchStateError):
                points.append(self.point(x, points[-1].equilibrium if points else None))
        turns = [
            turn
            for index in range(len(points) - 2)
            for turn in self._turning_point(*points[index : index + 3])
        ]
        points = sorted([*points, *turns], key=lambda point: point.x)
        found = []
        for index, (first, second) in enumerate(pairwise(points)):
            if (first.miss > 0) != (second.miss > 0):
                found.append(self.between(first, second))
            elif index in (
                0,
                len(points) - 2,
            ):  # A solution at the very end of the line may miss by rounding.
                end = second if index else first
                found += [end.equilibrium] * (abs(end.miss) < 1e-9)
        return found


def _gibbs(equilibrium: Equilibrium) -> float:
    """G/RT, less what is the same for all states of this feed at this T and P."""
    return sum(
        fraction * (state.G_dep / state.T - mixing_entropy(state.xs)) / state.R
        for fraction, state, _ in equilibrium.shares
    )


def joined(first: Equilibrium, second: Equilibrium, part: float, alike: float) -> Equilibrium:
    """The lever rule: so much of the second with the rest of the first. A common phase counts once."""
    shares = [Share(fraction * (1 - part), state, liquid) for fraction, state, liquid in first.shares]
    for fraction, state, liquid in second.shares:
        for index, share in enumerate(shares[: len(first.shares)]):
            if abs(share.state.density / state.density - 1) < alike > math.dist(share.state.xs, state.xs):
                shares[index] = share._replace(fraction=share.fraction + fraction * part)
                break
        else:
            own = State(state.feed, first.T, first.P, state.density, state.xs)
            shares.append(Share(fraction * part, own, liquid))
    shares.sort(key=lambda share: (share.liquid, share.state.density * share.state.MW))
    return Equilibrium(first.T, first.P, tuple(shares))
