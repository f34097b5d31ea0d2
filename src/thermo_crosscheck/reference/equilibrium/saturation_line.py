"""The line of states at which a given share of a feed is vapor, with one liquid. It serves any model.

Substitution from Raoult's law finds most points. Near a critical point it falls into the solution where both
phases are the same. There the line is followed up from a lower state, as in Michelsen, Fluid Phase Equilib.
4, 1 (1980): each step holds whichever of ln K, ln T and ln P changes fastest.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import mul, sub
from typing import NamedTuple

import numpy as np

from ...core.errors import NoSuchStateError
from ...core.properties import GAS_CONSTANT
from ...core.ranges import Array
from ...core.wilson import wilson_slope
from ..power_series import T_TRIPLE
from ..roots import Model, Root, normalized
from .coexistence import FIRST_SHARE, LN_P, LN_T, Held, Phases, Solution, solve

_LOWER = {LN_T: (0.97, 0.92, 0.85, 0.75, 0.6, 0.45), LN_P: (0.8, 0.55, 0.3, 0.1, 0.02, 0.002)}
"""The shares of the given T or P at which a point to start from is sought."""
_MOST_POINTS = 400
_NEAR_CRITICAL = 0.06
"""In ln K."""
_LONGEST_STEP, _SHORTEST_STEP = 0.25, 1e-4
_LONGEST_IN_T, _LONGEST_IN_P = 0.015, 0.12
_HIGHEST_PRESSURE = 3e8


class Step(NamedTuple):
    """A point that was reached in following a line."""

    phases: Phases
    direction: Array
    """Onwards, in the unknowns. Its largest change of ln K, ln T or ln P is 1."""
    past_critical: bool = False
    """Whether a critical point lies just before it. Beyond that, gas and liquid have changed places."""


def _leading(values: Array, count: int) -> Array:
    """ln T, ln P and each ln K, from the unknowns of two phases."""
    return np.concatenate([values[:FIRST_SHARE], values[-2 * count : -count] - values[-count:]])


class Arc:
    """The cubic between two steps, in a parameter from 0 to 1."""

    def __init__(self, first: Step, second: Step) -> None:
        self.first, self.second, count = first, second, len(first.phases.roots[0].xs)
        start, end = first.phases.unknowns(), second.phases.unknowns()
        chord = _leading(end - start, count)
        axis = int(abs(chord).argmax())
        out, into = (
            each.direction * chord[axis] / _leading(each.direction, count)[axis] for each in (first, second)
        )
        rise = end - start
        self._powers = np.array([out + into - 2 * rise, 3 * rise - 2 * out - into, out, start])
        # The critical point is where the largest ln K vanishes.
        self.critical_at = 1.0
        if second.past_critical:
            before, after = (_leading(each, count)[FIRST_SHARE:] for each in (start, end))
            largest = abs(before).argmax()
            self.critical_at = float(before[largest] / (before[largest] - after[largest]))

    def at(self, share: float) -> Array:
        return np.asarray(share ** np.arange(3, -1, -1) @ self._powers)

    def state(self, share: float) -> tuple[float, float]:
        T, P = np.exp(self.at(share)[:FIRST_SHARE]).tolist()
        return T, P

    @staticmethod
    def _zeros(powers: Array) -> list[float]:
        return sorted(float(root.real) for root in np.roots(powers) if not root.imag and 0 < root.real <= 1)

    def where(self, place: int, value: float) -> list[float]:
        return self._zeros(self._powers[:, place] - (0, 0, 0, value))

    def turns(self, place: int) -> list[float]:
        return self._zeros(np.asarray(np.polyder(self._powers[:, place]), float))


class SaturationLine(NamedTuple):
    """In each point the first phase is the gas, with the share ``beta``. One of T and P is given."""

    model: Model
    zs: list[float]
    beta: float

    def _amounts(self, ln_Ks: Sequence[float]) -> tuple[list[float], list[float]]:
        """The mole fractions of gas and liquid. Each sum to 1 on the line."""
        beta, Ks = self.beta, [math.exp(max(-200.0, min(ln_K, 200.0))) for ln_K in ln_Ks]
        xs = [z / (1 - beta + beta * K) for z, K in zip(self.zs, Ks, strict=True)]
        return list(map(mul, xs, Ks)), xs

    def _shift(self, ln_Ks: Sequence[float], slopes: Sequence[float]) -> float:
        """How far to move a variable that each ln K rises with, to reach the line."""
        moved, low, high = 0.0, -math.inf, math.inf
        for _ in range(60):
            ys, xs = self._amounts([ln_K + moved * slope for ln_K, slope in zip(ln_Ks, slopes, strict=True)])
            gas, liquid, beta = sum(ys), sum(xs), self.beta
            terms = zip(slopes, xs, ys, self.zs, strict=True)
            rise = sum([slope * x * y / z for slope, x, y, z in terms]) * ((1 - beta) / gas + beta / liquid)
            step = -math.log(gas / liquid) / (rise + 1e-300)
            if abs(step) < 0.03:
                return moved + step
            low, high = (moved, high) if step > 0 else (low, moved)
            moved += max(-5.0, min(step, 5.0))
            if not low < moved < high:
                moved = (low + high) / 2
        return moved

    def _towards_line(
        self, T: float, P: float, ln_Ks: list[float], by_T: bool, compression: float, longest: float
    ) -> tuple[float, float, list[float], float]:
        """Move T or P by rough slopes. ``compression`` is how much ln K falls with ln P."""
        fluids = self.model.fluids
        slopes = [compression if by_T else wilson_slope(fluid.omega) * fluid.Tc / T for fluid in fluids]
        moved = max(-longest, min(self._shift(ln_Ks, slopes), longest))
        ln_Ks = [ln_K + moved * slope for ln_K, slope in zip(ln_Ks, slopes, strict=True)]
        # Each ln K is nearly straight in 1/T.
        return (T, P * math.exp(-moved), ln_Ks, moved) if by_T else (T / (1 - moved), P, ln_Ks, moved)

    def raoult(self, T: float | None, P: float | None) -> tuple[float, float, list[float]]:
        """T, P and each ln K, by Raoult's law."""
        by_T, fluids = T is not None, self.model.fluids
        T, P = T or 0.7 * self.model.estimated_Tc(self.zs), P or 1e5
        for _ in range(10):
            ln_P = math.log(P)
            ln_Ks = [fluid.ln_vapor_pressure(T) - ln_P for fluid in fluids]
            T, P, ln_Ks, moved = self._towards_line(T, P, ln_Ks, by_T, 1.0, 200.0 if by_T else 0.3)
            if by_T or abs(moved) < 0.01:
                break
        return T, P, ln_Ks

    def _substituted(self, T: float, P: float, ln_Ks: list[float], by_T: bool, drop: Model) -> Phases | None:
        """Near enough to the line for Newton's method. None if the phases become the same."""
        near: list[float | None] = [None, None]
        for _ in range(12):
            ys, xs = map(normalized, self._amounts(ln_Ks))
            gas, liquid = self.model.root(T, P, ys, False, near[0]), drop.root(T, P, xs, True, near[1])
            if abs(gas.density / liquid.density - 1) < 0.02 and math.dist(xs, ys) < 0.02:
                return None
            phases, near = Phases(T, P, [self.beta, 1 - self.beta], [gas, liquid]), [gas.delta, liquid.delta]
            following = list(map(sub, liquid.ln_phis, gas.ln_phis))
            if max(map(mul, map(abs, map(sub, following, ln_Ks)), map(max, xs, ys))) < 0.05:
                break
            compression = max(P / (GAS_CONSTANT * T) * (1 / gas.density - 1 / liquid.density), 0.3)
            longest = (0.5 if gas.delta > 0.05 else 5.0) if by_T else 0.05
            T, P, ln_Ks, _ = self._towards_line(T, P, following, by_T, compression, longest)
        return phases

    def is_real(self, phases: Phases) -> bool:
        """Whether these are a gas and a liquid, in that order."""
        T, P, _, (gas, liquid) = phases
        lighter = liquid.delta > 1.001 * gas.delta or gas.model.estimated_Tc(gas.xs) < T
        return lighter and gas.model.is_real(T, P, gas) and liquid.model.is_real(T, P, liquid)

    def converged(self, start: Phases, by_T: bool) -> Solution | None:
        start = start._replace(betas=[self.beta, 1 - self.beta])
        found = solve(self.zs, start, [Held(LN_T if by_T else LN_P), Held(FIRST_SHARE)])
        return found if found and self.is_real(found.phases) else None

    def direct(self, T: float | None, P: float | None, near: Phases | None = None) -> Solution | None:
        """From the phases of a neighbouring state, or else from Raoult's law."""
        by_T, model = T is not None, self.model
        try:
            if near:
                ln_Ks = [math.log(y / x) for y, x in zip(*(root.xs for root in near.roots), strict=True)]
                T, P, drop = T or near.T, P or near.P, near.roots[1].model
            else:
                T, P, ln_Ks = self.raoult(T, P)
                xs = normalized(self._amounts(ln_Ks)[1])
                freezes = model.water is not None and T < T_TRIPLE and self.beta > 0 and xs[model.water] > 0.9
                drop = model.ice if freezes else model
            start = self._substituted(T, P, ln_Ks, by_T, drop)
        except (ValueError, OverflowError):
            return None
        return start and self.converged(start, by_T)

    def _step(self, start: Phases, axis: int, onwards: Array) -> Step | None:
        """The point that has one of ln T, ln P and each ln K as in ``start``."""
        component = axis - FIRST_SHARE
        held = Held(axis) if component < 0 else Held(start.place(0, component), start.place(1, component))
        if not (found := solve(self.zs, start, [held, Held(FIRST_SHARE)], steps=7)):
            return None
        tangent = found.tangent(0)
        leading = _leading(tangent, len(self.zs))
        return Step(found.phases, tangent / math.copysign(abs(leading).max(), leading @ onwards))

    def _stride(self, here: Step, length: float, fineness: float) -> tuple[float, int, bool]:
        """How far to go, what to hold, and whether that steps over a critical point."""
        count, (gas, liquid) = len(self.zs), here.phases.roots
        values, direction = _leading(here.phases.unknowns(), count), _leading(here.direction, count)
        by_T, by_P = abs(direction[:FIRST_SHARE]) * fineness + 1e-300
        stride, axis = min(length, _LONGEST_IN_T / by_T, _LONGEST_IN_P / by_P), int(abs(direction).argmax())
        largest = FIRST_SHARE + int(abs(values[FIRST_SHARE:]).argmax())
        to_unity = -values[largest] / direction[largest] if direction[largest] else math.inf
        # K passes through 1 at an azeotrope too, but there the densities stay apart.
        if not (0 < to_unity < 1.5 * stride and 0.6 < gas.density / liquid.density < 1 / 0.6):
            return stride, axis, False
        if abs(values[largest]) > _NEAR_CRITICAL or abs(math.log(gas.density / liquid.density)) > 0.25:
            return min(stride, 0.6 * to_unity), largest, False
        return 2 * to_unity, largest, True  # The equations are singular at the critical point itself.

    def _predicted(self, here: Step, stride: float, crosses: bool) -> Phases:
        phases = here.phases
        if crosses:  # Each phase takes about the density of the other.
            phases = phases._replace(
                roots=[a._replace(delta=b.delta) for a, b in pairwise([*phases.roots, phases.roots[0]])]
            )
        return phases.stepped(stride * here.direction)

    def follow(self, start: Phases, fineness: float = 1.0) -> Iterator[Step]:
        """From ``start``, at first towards higher pressure, for as long as the line can be followed."""
        count, length = len(self.zs), 0.1
        here = self._step(start, LN_P, np.eye(count + FIRST_SHARE)[LN_P])
        for _ in range(_MOST_POINTS):
            if here is None:
                return
            yield here
            following = None
            while following is None and length > _SHORTEST_STEP:
                stride, axis, crosses = self._stride(here, length, fineness)
                try:
                    guess = self._predicted(here, stride, crosses)
                    following = self._step(guess, axis, _leading(here.direction, count))
                except NoSuchStateError:
                    following = None
                if following and abs(math.log(following.phases.P / guess.P)) < _LONGEST_IN_P / (3 * fineness):
                    following = following._replace(past_critical=crosses)
                    spread = abs(_leading(following.phases.unknowns(), count)[FIRST_SHARE:]).max()
                    length = min(1.5 * length, _LONGEST_STEP * max(1.0, spread))
                else:
                    following, length = None, min(stride, length) / (3 if crosses else 2)
            here = following

    def _on_arc(self, arc: Arc, share: float, T: float | None, P: float | None) -> Solution | None:
        first = arc.first.phases
        try:
            guess = first.stepped(arc.at(share) - first.unknowns())
            return self.converged(guess.at(T or guess.T, P or guess.P), T is not None)
        except NoSuchStateError:
            return None

    def crossings(self, start: Phases, T: float | None, P: float | None) -> Iterator[Solution]:
        """Each point with this T or P that lies between ``start`` and the critical point."""
        place, value = (LN_T, math.log(T)) if T else (LN_P, math.log(P or math.nan))
        for first, second in pairwise(self.follow(start, fineness=0.5)):
            arc = Arc(first, second)
            for share in arc.where(place, value):
                if share < arc.critical_at and (found := self._on_arc(arc, share, T, P)):
                    yield found
            if second.past_critical or not 0.5 * start.P < second.phases.P < _HIGHEST_PRESSURE:
                return

    def anchor(self, T: float | None, P: float | None) -> Phases | None:
        """A point of the line at a lower T or P."""
        lower = (self.direct(T and T * share, P and P * share) for share in _LOWER[LN_T if T else LN_P])
        return next((found.phases for found in lower if found and is_ordinary(found, T is not None)), None)


def is_ordinary(found: Solution, by_T: bool) -> bool:
    """Whether more boils as the pressure falls or the temperature rises, unlike at a retrograde point."""
    if found.phases.roots[0].delta < 0.1:
        return True
    by_share = found.tangent(1)
    return bool(by_share[LN_P] <= 0 if by_T else by_share[LN_T] >= 0)


def incipient_gas(model: Model, T: float, P: float, liquid: Root) -> Root:
    """The gas that is nearest to forming in a liquid."""
    plane, gas = liquid.ln_fugacities, None
    for _ in range(3):
        ln_ys = list(map(sub, plane, gas.ln_phis)) if gas else plane
        gas = model.root(T, P, normalized([math.exp(min(ln_y, 200.0)) for ln_y in ln_ys]), False)
    assert gas
    return gas
