"""The line along which a fluid boils, or a mixture's phase envelope, with the critical point.

An envelope is followed by Michelsen's method (Fluid Phase Equilib. 4, 1, 1980): the unknowns are ln K, ln T
and ln P, and each step fixes whichever changes fastest. CoolProp's own tracer stalls on many mixtures.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..core.errors import NoSuchStateError
from ..core.ranges import Array
from .pure import Fluid
from .system import System, system

_STARTING_PRESSURES = (0.5e5, 2e5, 6e5, 15e5)
_MOST_POINTS = 400
_NEAR_CRITICAL = 0.06
"""In ln K."""
_LONGEST_STEP, _SHORTEST_STEP = 0.25, 1e-4
_LONGEST_IN_T, _LONGEST_IN_P = 0.015, 0.12


class Line(NamedTuple):
    T: Array
    P: Array


@dataclass(frozen=True)
class Boundary:
    name: str
    lines: list[Line] = field(default_factory=list)
    critical: tuple[float, float] | None = None
    """T and P, if there is such a point and it was found."""


def saturation_line(fluid: Fluid) -> Boundary:
    T = np.linspace(fluid.T_triple, fluid.Tc, 201)[:-1]
    P = [fluid.vapor_pressure(each) for each in T.tolist()]
    return Boundary("saturation line", [Line(np.r_[T, fluid.Tc], np.r_[P, fluid.Pc])], (fluid.Tc, fluid.Pc))


class _Tracer:
    """From a dew or bubble point at low pressure. K is the new phase's mole fraction over the feed's."""

    def __init__(self, mixture: System, zs: Sequence[float], from_dew: bool) -> None:
        self._system, self._zs, self._from_dew = mixture, np.array(zs), from_dew
        self.points: list[Array] = [self._start()]
        self.critical: tuple[float, float] | None = None

    def _start(self) -> Array:
        coldest = sum(z * fluid.T_triple for z, fluid in zip(self._zs, self._system.fluids, strict=True))
        found = None
        for P in _STARTING_PRESSURES:
            try:
                found = self._system.saturation(self._zs.tolist(), float(self._from_dew), P=P)
            except NoSuchStateError:
                continue
            if found.T > 0.95 * coldest:
                break
        if found is None:
            raise NoSuchStateError("no point of the envelope is found to start from")
        incipient = found.shares[self._from_dew].state
        Ks = np.maximum(incipient.zs, 1e-300) / self._zs
        return np.array(np.log([*Ks, found.T, found.P]), float)

    def _linearised(self, x: Array, feed_is_liquid: bool) -> tuple[Array, Array]:
        """The residuals, and their Jacobian with a last row left for the specification."""
        count, (T, P) = len(self._zs), np.exp(x[-2:]).tolist()
        amounts = self._zs * np.exp(x[:-2])
        ys = amounts / amounts.sum()
        feed = self._system.state(T, P, self._zs.tolist(), feed_is_liquid)
        incipient = self._system.state(T, P, ys.tolist(), not feed_is_liquid)
        if abs(feed.density / incipient.density - 1) < 1e-3 and np.abs(x[:-2]).max() < 1e-3:
            raise NoSuchStateError("the two phases are one")
        jacobian = np.zeros((count + 2, count + 2))
        jacobian[:count, :count] = np.eye(count) + np.array(incipient.dlnphis_dns) * ys
        jacobian[:count, -2] = T * np.subtract(incipient.dlnphis_dT, feed.dlnphis_dT)
        jacobian[:count, -1] = P * np.subtract(incipient.dlnphis_dP, feed.dlnphis_dP)
        jacobian[count, :count] = amounts
        residuals = x[:-2] + np.subtract(incipient.ln_phis, feed.ln_phis)
        return np.r_[residuals, amounts.sum() - 1, 0.0], jacobian

    def _solved(self, guess: Array, fixed: int, feed_is_liquid: bool) -> tuple[Array, Array] | None:
        """The point on the envelope, and the envelope's direction there."""
        x = guess.copy()
        try:
            for _ in range(8):
                residuals, jacobian = self._linearised(x, feed_is_liquid)
                jacobian[-1, fixed] = 1.0
                step = np.linalg.solve(jacobian, -residuals)
                if not np.abs(step).max() < 0.5:
                    return None
                x += step
                if np.abs(step).max() < 1e-5:
                    direction = np.linalg.solve(jacobian, np.eye(len(x))[-1])
                    return x, direction / np.abs(direction).max()
        except (NoSuchStateError, np.linalg.LinAlgError):
            pass
        return None

    def _densities_merge(self, x: Array, feed_is_liquid: bool) -> bool:
        """K passes through 1 at an azeotrope too, but there the phases stay apart."""
        T, P = np.exp(x[-2:]).tolist()
        amounts = self._zs * np.exp(x[:-2])
        feed = self._system.state(T, P, self._zs.tolist(), feed_is_liquid)
        incipient = self._system.state(T, P, (amounts / amounts.sum()).tolist(), not feed_is_liquid)
        return 0.6 < feed.density / incipient.density < 1 / 0.6

    def follow(self, highest: float) -> bool:
        """Whether it was followed to its end: round to a low pressure again, or beyond ``highest``."""
        x, feed_is_liquid, length = self.points[0], not self._from_dew, 0.1
        if not (solved := self._solved(x, len(x) - 1, feed_is_liquid)):
            return False
        direction = solved[1] * np.sign(solved[1][-1])
        while len(self.points) < _MOST_POINTS and length > _SHORTEST_STEP:
            with np.errstate(divide="ignore"):
                reach = min(length, _LONGEST_IN_T / abs(direction[-2]), _LONGEST_IN_P / abs(direction[-1]))
            fixed, largest = int(np.abs(direction).argmax()), int(np.abs(x[:-2]).argmax())
            to_unity = -x[largest] / direction[largest] if direction[largest] else np.inf
            crossing = 0 < to_unity < 1.5 * reach and self._densities_merge(x, feed_is_liquid)
            if crossing and abs(x[largest]) > _NEAR_CRITICAL:
                reach, fixed, crossing = min(reach, 0.6 * to_unity), largest, False
            elif crossing:  # The equations are singular at the critical point, so it is stepped over.
                reach, fixed = 2 * to_unity, largest
            guess = x + reach * direction
            solved = self._solved(guess, fixed, feed_is_liquid != crossing)
            if not solved or abs(solved[0][-1] - guess[-1]) > _LONGEST_IN_P / 3:
                length = min(reach, length) / (3 if crossing else 2)
                continue
            if crossing:
                feed_is_liquid = not feed_is_liquid
                # The cubic through both ends and their directions, at its middle.
                bend = direction / direction[largest] - solved[1] / solved[1][largest]
                middle = (x + solved[0]) / 2 + (solved[0][largest] - x[largest]) * bend / 8
                self.points.append(middle)
                T, P = np.exp(middle[-2:]).tolist()
                self.critical = self.critical or (T, P)
            direction = solved[1] * np.sign(solved[1] @ (solved[0] - x))
            x, length = solved[0], min(1.5 * length, _LONGEST_STEP * max(1.0, abs(x[largest])))
            self.points.append(x)
            if not self.points[0][-1] < x[-1] < np.log(highest):
                return True
        return False

    def line(self) -> Line:
        T, P = np.exp(np.array(self.points)[:, -2:]).T
        return Line(T, P)


def phase_envelope(CASs: Sequence[str], zs: Sequence[float], highest: float) -> Boundary:
    """As much of it as can be followed, up to the pressure ``highest``. No fraction may be zero."""
    lines, critical = [], None
    for from_dew in (True, False):
        try:
            tracer = _Tracer(system(tuple(CASs)), zs, from_dew)
            whole = tracer.follow(highest)
        except NoSuchStateError:
            continue
        lines.append(tracer.line())
        critical = critical or tracer.critical
        if whole:
            break
    return Boundary("phase envelope", [line for line in lines if len(line.T) > 1], critical)
