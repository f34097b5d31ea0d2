"""Bubble and dew points by thermo's phases: a cubic equation, Raoult's law, or an activity model."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from ...core.errors import NoSuchStateError
from ...core.ranges import Array
from ...reference.equilibrium.phase_envelope import Boundary
from .phase_pair import LN_P, LN_T, PhasePair, newton, normalized
from .thermo_envelope import envelope
from .tie_lines import TieLine

_SAFELY_SUBCRITICAL = {LN_T: math.log(0.8), LN_P: math.log(0.2)}
"""The share of the critical T or P below which a pure fluid's boiling point is found at once."""
_SHARE_OF_K = 0.15
"""By which ln K shrinks in one step towards the critical point."""


def _point(found: TieLine) -> Array:
    return np.asarray(np.log([*normalized(found.ys) / normalized(found.xs), found.T, found.P]))


class ThermoSolver:
    """A :class:`Solver` with one liquid, as in thermo's flashers. A second is reported, and not formed."""

    forms_two_liquids = False

    def __init__(self, phases: PhasePair) -> None:
        self._phases, self.has_critical_point = phases, phases.has_critical_point
        self.Tcs, self.triple_points = phases.Tcs.tolist(), phases.triple_points.tolist()

    def _substituted(self, zs: Array, dew: bool, fixed: int, value: float) -> Array:
        """A point near the line, by substitution from Wilson's estimate."""
        phases = self._phases
        point = np.log([*np.ones(len(zs)), 0.7 * zs @ phases.Tcs, 1e5])
        point[fixed] = value
        for iteration in range(16):
            T, P = np.exp(point[LN_T:]).tolist()
            xs, ys = map(normalized, phases.amounts(point, zs, dew))
            estimated = iteration < (1 if fixed == LN_T else 8)
            point[:LN_T] = phases.wilson(T, P) if estimated else phases.ln_Ks(T, P, xs, ys)
            xs, ys = phases.amounts(point, zs, dew)
            excess = math.log(ys.sum() / xs.sum())
            if fixed == LN_T:
                point[LN_P] += excess
                point[:LN_T] -= excess
            else:
                slope = normalized(xs if dew else ys) @ phases.wilson_slopes(T)
                point[LN_T] -= np.clip(excess / slope, -0.2, 0.2)
            if (abs(excess) < 1e-3 and not estimated) or point[LN_P] > 25:
                break
        return point

    def _solved(self, start: Array, zs: Array, dew: bool, fixed: int) -> TieLine:
        point, direction = self._phases.solve(start, zs, dew, fixed)
        found = self._phases.tie_at(point, zs, dew)
        if dew and fixed == LN_T and direction[LN_T] * direction[LN_P] < 0:
            raise NoSuchStateError("this is the upper dew point")
        return found

    def _walked(self, found: TieLine, zs: Array, dew: bool, fixed: int, value: float) -> TieLine:
        """From one point to another composition and another T or P, in steps that shrink when they fail."""
        origin, point = np.array(found.ys if dew else found.xs), _point(found)
        first, done, stride, slope = point[fixed], 0.0, 0.25, np.zeros(len(point))
        while done < 1:
            share = min(done + stride, 1.0)
            guess = point + slope * (share - done)
            guess[fixed] = first + share * (value - first)
            try:
                found = self._solved(guess, normalized(origin + share * (zs - origin)), dew, fixed)
            except NoSuchStateError:
                if (stride := stride / 3) < 1e-3:
                    raise
            else:
                slope = (_point(found) - point) / (share - done)
                point, done, stride = _point(found), share, 1.5 * stride
        return found

    def _pure_ends(self, zs: Array, dew: bool, fixed: int, value: float) -> Iterator[TieLine]:
        """The boiling points of the components, the heaviest first."""
        phases = self._phases
        critical = np.log(phases.Tcs if fixed == LN_T else phases.Pcs)
        for index in [i for i in np.argsort(-phases.Tcs) if value < critical[i] and zs[i] > 1e-9][:2]:
            pure = normalized(np.eye(len(zs))[index])
            low = min(value, critical[index] + _SAFELY_SUBCRITICAL[fixed])
            with suppress(NoSuchStateError):
                found = self._solved(self._substituted(pure, False, fixed, low), pure, False, fixed)
                yield self._walked(found, pure, False, fixed, value)

    def _found(self, zs: Array, dew: bool, fixed: int, value: float, near: TieLine | None) -> TieLine:
        if near:
            start = _point(near)
            start[fixed] = value
            with suppress(NoSuchStateError):
                return self._solved(start, zs, dew, fixed)
        with suppress(NoSuchStateError):
            return self._solved(self._substituted(zs, dew, fixed, value), zs, dew, fixed)
        for end in self._pure_ends(zs, dew, fixed, value):
            with suppress(NoSuchStateError):
                return self._walked(end, zs, dew, fixed, value)
        raise NoSuchStateError(f"it has no {'dew' if dew else 'bubble'} point here")

    def saturation(
        self,
        zs: Sequence[float],
        dew: bool,
        T: float | None = None,
        P: float | None = None,
        near: TieLine | None = None,
    ) -> TieLine:
        feed, fixed, value = normalized(zs), LN_T if T else LN_P, math.log(T or P or math.nan)
        found = self._found(feed, dew, fixed, value, near)
        other = self._phases.other_liquid(found)
        if dew and other:  # That liquid condenses first.
            found, other = self._found(feed, dew, fixed, value, found._replace(xs=other)), None
        return found._replace(T=T or found.T, P=P or found.P, other_liquid=other)

    def of_one_liquid(self, zs: Sequence[float], dew: bool, T: float, near: TieLine | None) -> TieLine:
        """The same at T, without the search for a second liquid, which takes most of the time."""
        return self._found(normalized(zs), dew, LN_T, math.log(T), near)

    def upper_dew_point(self, zs: Sequence[float], T: float) -> TieLine:
        """It is followed from the lower one round the cricondentherm, as the drop grows more like the gas."""
        feed, ln_T = normalized(zs), math.log(T)
        point = _point(self.saturation(zs, True, T))
        leading = int(np.abs(point[:LN_T]).argmax())
        point, direction = self._phases.solve(point, feed, True, leading)
        share = _SHARE_OF_K
        while self.has_critical_point and share > 1e-3 and abs(point[leading]) > 0.01:
            guess = point - share * point[leading] * direction / direction[leading]
            try:
                following, ahead = self._phases.solve(guess, feed, True, leading)
                self._phases.tie_at(following, feed, True)
            except NoSuchStateError:
                share /= 2
                continue
            if following[LN_T] >= ln_T:
                point, direction = following, ahead
            elif (
                point[LN_T] < ln_T + 1e-9
                or ahead[LN_T] * direction[LN_T] * ahead[leading] * direction[leading] < 0
            ):
                share /= 2  # The cricondentherm lies within this step.
            else:
                between = point + (following - point) * (ln_T - point[LN_T]) / (following[LN_T] - point[LN_T])
                return self._phases.tie_at(self._phases.solve(between, feed, True, LN_T)[0], feed, True)
        raise NoSuchStateError("it has no upper dew point here")

    def tie_line(self, guess: TieLine) -> TieLine:
        def fractions(ln_Ks: Array) -> tuple[Array, Array]:
            if not (ln_Ks[0] * ln_Ks[1] < 0 and np.abs(ln_Ks).max() < 200):
                raise NoSuchStateError("there is one phase")
            xs = normalized(np.abs(np.expm1(ln_Ks[::-1])))
            return xs, normalized(xs * np.exp(ln_Ks))

        def errors(ln_Ks: Array) -> Array:
            return ln_Ks - self._phases.ln_Ks(guess.T, guess.P, *fractions(ln_Ks))

        ln_Ks, _ = newton(errors, _point(guess)[:LN_T], [0, 1])
        found = self._phases.tie(guess.T, guess.P, *fractions(ln_Ks))
        return found._replace(other_liquid=self._phases.other_liquid(found))

    def envelope(self, zs: Sequence[float]) -> Boundary:
        return envelope(self._phases, normalized(zs), self.saturation)

    def doubt(self, found: TieLine) -> str:
        phases = self._phases
        if found.other_liquid:
            return "its liquid would split in two, but is taken as one, as thermo's flashers take it"
        above = [
            name
            for name, Tc, x in zip(phases.names, phases.Tcs, found.xs, strict=True)
            if Tc < found.T and x > 1e-9
        ]
        if above and not phases.has_critical_point:
            return f"it extrapolates the vapor pressure of {' and '.join(above)} above the critical point"
        return ""
