"""The bubble and dew lines of a binary at one temperature or one pressure, followed tie line by tie line.

Each step asks the model for a bubble point or, where the liquid hardly changes, for a flash at T and P.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from enum import StrEnum
from functools import partial
from itertools import pairwise

import numpy as np
from scipy.special import expit

from ...core.errors import NoSuchStateError
from ...core.ranges import Array
from .tie_lines import HIGHEST_PRESSURE, Solver, TieLine

_PURE = 28.0
"""The logit of a mole fraction at which a fluid counts as pure."""
_LONGEST = {"fraction": 0.025, "logit": 3.0, "P": 0.12, "T": 0.008, "gap": 0.3}
"""The most that one step should change. Those of P, T and the gap between the phases are relative."""
_SHORTEST = 0.004
"""As a share of the longest step."""
_CLOSED, _NEARLY_CLOSED = 0.08, 0.5
"""The gaps from which the critical point is extrapolated: always, and if no further step succeeds."""
_MOST_STEPS = 500


class End(StrEnum):
    PURE = "pure"
    CRITICAL = "critical point"
    TWO_LIQUIDS = "three phases"
    OPEN = "open"
    FROZEN = "frozen"
    LOST = "lost"


@dataclass
class Branch:
    ties: list[TieLine]
    end: End = End.LOST

    def azeotropes(self) -> Iterator[TieLine]:
        for first, second in pairwise(self.ties):
            before, after = (_logit(tie.ys) - _logit(tie.xs) for tie in (first, second))
            if before * after < 0 and 1e-4 < first.xs[0] < 1 - 1e-4:
                share = before / (before - after)
                x = first.xs[0] + share * (second.xs[0] - first.xs[0])
                T, P = first.T + share * (second.T - first.T), first.P + share * (second.P - first.P)
                yield TieLine(T, P, (x, 1 - x), (x, 1 - x), first.contrast)


def _logit(zs: Sequence[float]) -> float:
    return math.log(max(zs[0], 1e-300) / max(zs[1], 1e-300))


def _fractions(logit: float) -> tuple[float, float]:
    return float(expit(logit)), float(expit(-logit))


def _coordinates(tie: TieLine) -> Array:
    return np.array([_logit(tie.xs), _logit(tie.ys), math.log(tie.T), math.log(tie.P)])


def _gap(tie: TieLine) -> float:
    """How unlike the phases are. At an azeotrope their densities still differ."""
    return math.hypot(_logit(tie.ys) - _logit(tie.xs), min(tie.contrast, 5.0))


def _length(first: TieLine, second: TieLine) -> float:
    """Of a step, as a share of the longest."""
    logit, _, T, P = np.abs(_coordinates(second) - _coordinates(first)).tolist()
    changes = {
        "fraction": max(abs(second.xs[0] - first.xs[0]), abs(second.ys[0] - first.ys[0])),
        "logit": logit,
        "T": T,
        "P": P,
        "gap": abs(_gap(second) / _gap(first) - 1),
    }
    return float(max(change / _LONGEST[name] for name, change in changes.items()))


def _critical_point(before: TieLine, last: TieLine) -> TieLine:
    """T, P and the middle of the tie line are each straight in the square of the gap."""
    beyond = _gap(last) ** 2 / (_gap(before) ** 2 - _gap(last) ** 2)
    x, y, ln_T, ln_P = (_coordinates(last) + beyond * (_coordinates(last) - _coordinates(before))).tolist()
    zs = _fractions((x + y) / 2)
    T = last.T if last.T == before.T else math.exp(ln_T)
    return TieLine(T, last.P if last.P == before.P else math.exp(ln_P), zs, zs, 0.0)


def _reaches_pure(branches: Sequence[Branch]) -> bool:
    return bool(branches) and branches[-1].end is End.PURE


@dataclass
class Section:
    """A binary at one T or at one P."""

    solver: Solver
    T: float | None = None
    P: float | None = None
    highest: float = HIGHEST_PRESSURE
    _beyond: TieLine | None = field(default=None, init=False)
    """The last point that was refused for having a second liquid."""

    def _bubble(self, logit: float, near: TieLine | None = None) -> TieLine:
        return self.solver.saturation(_fractions(logit), False, self.T, self.P, near)

    def _candidates(self, last: TieLine, step: Array) -> Iterator[TieLine]:
        x, y, ln_T, ln_P = (_coordinates(last) + step).tolist()
        T, P = self.T or math.exp(ln_T), self.P or math.exp(ln_P)
        guess = last._replace(T=T, P=P, xs=_fractions(x), ys=_fractions(y))
        ways = [partial(self._bubble, x, guess), partial(self.solver.tie_line, guess)]
        liquid_leads = abs(step[0]) > 0.5 * abs(step[3]) + 4 * abs(step[2]) and _gap(last) > _NEARLY_CLOSED
        for way in ways if liquid_leads else reversed(ways):
            with suppress(NoSuchStateError):
                yield way()

    def _next(self, last: TieLine, step: Array) -> TieLine | None:
        for found in self._candidates(last, step):
            if found.other_liquid:
                self._beyond = found
                return None
            if _length(last, found) < 2 and (_coordinates(found) - _coordinates(last)) @ step > 0:
                return found
        return None

    def _end(self, before: TieLine, last: TieLine) -> End | None:
        if abs(_logit(last.xs)) > max(_PURE, abs(_logit(before.xs))):
            return End.PURE
        if _gap(last) < min(_CLOSED, _gap(before)):
            return End.CRITICAL
        if self.T:
            return End.OPEN if last.P > self.highest else None
        return End.FROZEN if last.T < min(before.T, self.solver.triple_points[last.xs[1] > 0.5]) else None

    def _three_phases(self, last: TieLine) -> TieLine | None:
        """The point that was refused, if it is the end of this line and not one far inside the gap."""
        if not (found := self._beyond) or not found.other_liquid:
            return None
        own, other = sorted((found.xs, found.other_liquid), key=lambda xs: abs(xs[0] - last.xs[0]))
        return found._replace(xs=own, other_liquid=other)

    def follow(self, first: TieLine, second: TieLine) -> Branch:
        ties, length, self._beyond = [first, second], 1.0, None
        for _ in range(_MOST_STEPS):
            before, last = ties[-2:]
            if end := self._end(before, last):
                return Branch([*ties, _critical_point(before, last)] if end is End.CRITICAL else ties, end)
            stretch = min(length / _length(before, last), 3.0)
            if found := self._next(last, stretch * (_coordinates(last) - _coordinates(before))):
                ties.append(found)
                length = length / 2 if self._beyond else min(1.5 * length, 1.0)
            else:
                length = stretch * _length(before, last) / 2
            boundary = self._three_phases(ties[-1])
            # The reference gives the three phases themselves. With one liquid they are closed in on.
            if boundary and (length < _SHORTEST or self._is_exact(boundary, ties[-1])):
                return Branch([*ties, boundary], End.TWO_LIQUIDS)
            if length < _SHORTEST:
                break
            if found and self._beyond:
                length, self._beyond = 2 * length, None
        if _gap(ties[-1]) < min(_NEARLY_CLOSED, _gap(ties[-2])):
            return Branch([*ties, _critical_point(*ties[-2:])], End.CRITICAL)
        return Branch(ties)

    def _is_exact(self, boundary: TieLine, last: TieLine) -> bool:
        return self.solver.forms_two_liquids and _length(last, boundary) < 2

    def _from_liquid(self, logit: float, towards: float, near: TieLine | None = None) -> Branch | None:
        with suppress(NoSuchStateError):
            first = self._bubble(logit, near)
            second = self._bubble(logit + towards, first)
            if not second.other_liquid:
                return self.follow(first._replace(other_liquid=None), second)
        return None

    def _from_pure(self, index: int) -> list[Branch]:
        """The line from one component's boiling point, and on from the far side of two liquids."""
        if self.T and self.T >= self.solver.Tcs[index] and self.solver.has_critical_point:
            return []
        sign = 1 if index else -1
        branch = self._from_liquid(-sign * _PURE, sign)
        return self._with_far_side(branch) if branch else []

    def _with_far_side(self, branch: Branch) -> list[Branch]:
        last = branch.ties[-1]
        if not last.other_liquid:
            return [branch]
        other = _logit(last.other_liquid)
        away = math.copysign(0.01, other - _logit(last.xs))
        far = self._from_liquid(other + away, away, last._replace(xs=last.other_liquid, solution=None))
        return [branch, far] if far else [branch]

    def _from_inside(self, P: float) -> list[Branch]:
        """An isobar that reaches no pure fluid is found from an isotherm that crosses it."""
        low, high = sorted(self.solver.Tcs)
        for share in (0.5, 0.25, 0.75, 0.05, 0.9, -0.2):
            T = low + share * (high - low)
            isotherm = Section(self.solver, T=T, highest=P)
            for branch in isotherm._from_pure(int(np.argmax(self.solver.Tcs))):
                with suppress(NoSuchStateError):
                    if branch.end is End.OPEN:
                        seed = self.solver.tie_line(branch.ties[-2]._replace(P=P))
                        sides = [self.solver.tie_line(seed._replace(T=T + step)) for step in (-0.2, 0.2)]
                        return [far for side in sides for far in self._with_far_side(self.follow(seed, side))]
        return []

    def branches(self) -> list[Branch]:
        heavy = int(np.argmax(self.solver.Tcs))
        found = from_heavy = self._from_pure(heavy)
        if not _reaches_pure(found):
            from_light = self._from_pure(1 - heavy)
            found = from_light if _reaches_pure(from_light) else found + from_light
        if self.P and not from_heavy and not any(branch.end is End.CRITICAL for branch in found):
            found = self._from_inside(self.P) or found
        # A line that starts frozen ends at once.
        return [branch for branch in found if len(branch.ties) > 2]
