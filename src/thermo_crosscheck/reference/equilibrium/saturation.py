"""The state at which a given fraction of a feed is vapor: bubble and dew points, and all between.

Substitution from Raoult's law finds most. Near a critical point it falls into the solution where both phases
are the same, so there the line is followed up from a lower state, as in Michelsen, Fluid Phase Equilib. 4, 1
(1980). Of the two dew points of a retrograde gas, that gives the ordinary one.
"""

import math
from collections.abc import Sequence
from operator import mul, sub
from typing import NamedTuple

import numpy as np

from ...core.errors import NoSuchStateError
from ...core.ranges import Array
from ..equation import normalized
from ..library import coolprop, state
from ..limits import is_solid
from ..state import Equilibrium, Feed, Share, State
from .bracketing import bracket
from .stability import TangentPlane, extrapolated

_T, _P, _GAS, _LIQUID = -4, -3, -2, -1
"""A point is a list of logarithms: each K, and then T, P and the two densities at these places."""
_LOWER = {_T: (0.97, 0.92, 0.85, 0.75, 0.6, 0.45), _P: (0.8, 0.55, 0.3, 0.1, 0.02, 0.002)}


class _Line(NamedTuple):
    """The states of one vapor fraction."""

    feed: Feed
    beta: float

    def amounts(self, ln_Ks: Sequence[float]) -> tuple[list[float], list[float]]:
        """The mole fractions of gas and liquid. Each sum to 1 on the line."""
        beta, Ks = self.beta, [math.exp(max(-200.0, min(ln_K, 200.0))) for ln_K in ln_Ks]
        xs = [z / (1 - beta + beta * K) for z, K in zip(self.feed.xs, Ks, strict=True)]
        return list(map(mul, xs, Ks)), xs

    def imbalance(self, ln_Ks: Sequence[float]) -> float:
        ys, xs = self.amounts(ln_Ks)
        return math.log(sum(ys) / sum(xs))

    def shift(self, ln_Ks: Sequence[float], slopes: Sequence[float]) -> float:
        """How far to move a variable that each ln K rises with, to reach the line."""
        moved, low, high = 0.0, -math.inf, math.inf
        for _ in range(60):
            ys, xs = self.amounts([ln_K + moved * slope for ln_K, slope in zip(ln_Ks, slopes, strict=True)])
            gas, liquid, beta = sum(ys), sum(xs), self.beta
            terms = zip(slopes, xs, ys, self.feed.xs, strict=True)
            rise = sum([slope * x * y / z for slope, x, y, z in terms]) * ((1 - beta) / gas + beta / liquid)
            step = -math.log(gas / liquid) / (rise + 1e-300)
            if abs(step) < 1e-7:
                return moved + step
            low, high = (moved, high) if step > 0 else (low, moved)
            moved += max(-5.0, min(step, 5.0))
            if not low < moved < high:
                moved = (low + high) / 2
        return moved

    def raoult(self, fixed: int, value: float) -> list[float]:
        """The point by Raoult's law, without densities."""
        fluids = self.feed.equation.fluids
        T = math.exp(value) if fixed == _T else 0.7 * self.feed.equation.estimated_Tc(self.feed.xs)
        ln_P = 11.5 if fixed == _T else value
        for _ in range(10):
            ln_Ks = [fluid.ln_vapor_pressure(T) - ln_P for fluid in fluids]
            if fixed == _T:
                moved = self.shift(ln_Ks, [1.0] * len(fluids))
                ln_P -= moved
            else:
                # Each ln K is nearly straight in 1/T.
                moved = self.shift(ln_Ks, [5.373 * (1 + fluid.omega) * fluid.Tc / T for fluid in fluids])
                T /= 1 - min(moved, 0.3)
            if abs(moved) < 1e-3:
                break
        return [*ln_Ks, math.log(T), ln_P, math.nan, math.nan]

    def substitute(self, point: list[float], fixed: int) -> list[float] | None:
        """The point on the line, with the same T or P, if substitution leads there."""
        equation, near_gas, near_liquid = self.feed.equation, None, None
        values = point[:_GAS]
        previous: list[float] | None = None
        for iteration in range(40):
            T, P = math.exp(values[-2]), math.exp(values[-1])
            ys, xs = map(normalized, self.amounts(values[:-2]))
            gas, liquid = equation.root(T, P, ys, False, near_gas), equation.root(T, P, xs, True, near_liquid)
            near_gas, near_liquid = gas.delta, liquid.delta
            if abs(gas.density / liquid.density - 1) < 0.02 and math.dist(xs, ys) < 0.02:
                return None
            ln_Ks = list(map(sub, liquid.ln_phis, gas.ln_phis))
            phases = [State(self.feed, T, P, root.density, root.xs) for root in (gas, liquid)]
            following = [*ln_Ks, *values[-2:]]
            if fixed == _T:
                slope = phases[0].Z - phases[1].Z
                if gas.delta > 0.1:
                    weights = normalized([x * y / z for x, y, z in zip(xs, ys, self.feed.xs, strict=True)])
                    slope = P * sum(map(mul, weights, map(sub, phases[0].dlnphis_dP, phases[1].dlnphis_dP)))
                slopes, sign, limit = [max(slope, 0.05)] * len(xs), -1, 0.5 if gas.delta > 0.05 else 5.0
            else:
                pairs = zip(phases[0].dlnphis_dT, phases[1].dlnphis_dT, strict=True)
                slopes, sign, limit = [T * (of_liquid - of_gas) for of_gas, of_liquid in pairs], 1, 0.05
            moved = max(-limit, min(self.shift(ln_Ks, slopes), limit))
            following[: len(xs)] = [ln_K + moved * slope for ln_K, slope in zip(ln_Ks, slopes, strict=True)]
            following[-1 if fixed == _T else -2] += sign * moved
            step = list(map(sub, following, values))
            error, densities = max(map(abs, step)), [math.log(gas.density), math.log(liquid.density)]
            if error < 1e-10:
                return self.checked([*values, *densities])
            if iteration > 12 and error < 1e-2:
                solved = self.newton(np.array([*values, *densities]), fixed)
                return self.checked(solved[0].tolist()) if solved else None
            ahead = extrapolated(following, step, previous) if previous and error < 0.1 else None
            values, previous = (ahead, None) if ahead else (following, step)
        return None

    def _errors(self, point: Array) -> Array:
        equation, ln_Ks = self.feed.equation, point[:_T].tolist()
        T, P, *densities = map(math.exp, point[_T:].tolist())
        ln_phis, pressures = [], []
        for amounts, density in zip(self.amounts(ln_Ks), densities, strict=True):
            xs = normalized(amounts)
            ln_phis.append(equation.ln_phis(T, P, density, xs))
            residual = equation.at(T, density, xs)
            Z = 1 + density / residual.rhomolar_reducing() * residual.dalphar_dDelta()
            pressures.append(Z - P / (density * equation.R * T))
        balances = [ln_K + gas - liquid for ln_K, gas, liquid in zip(ln_Ks, *ln_phis, strict=True)]
        return np.array([*balances, *pressures, self.imbalance(ln_Ks)])

    def newton(self, point: Array, fixed: int) -> tuple[Array, Array] | None:
        """The point on the line with one variable as given, and the line's direction there."""
        unit, inverse, size = np.eye(len(point)), None, math.inf
        try:
            for _ in range(25):
                errors = self._errors(point)
                if inverse is None:
                    columns = [(self._errors(point + 1e-7 * axis) - errors) / 1e-7 for axis in unit]
                    inverse = np.linalg.inv(np.vstack([np.transpose(columns), unit[fixed]]))
                step = -inverse[:, :-1] @ errors
                step[fixed] = 0.0
                before, size = size, abs(step).max()
                if abs(errors).max() < 1e-11:
                    return point, inverse[:, -1]
                if not size < 2:
                    break
                point = point + step * min(1.0, 0.3 / size)
                if size > 0.1 * before:
                    inverse = None
        except (ValueError, OverflowError):
            pass
        return None

    def phases(self, point: Sequence[float]) -> list[State]:
        T, P, *densities = map(math.exp, point[_T:])
        pairs = zip(densities, self.amounts(point[:_T]), strict=True)
        return [State(self.feed, T, P, density, normalized(amounts)) for density, amounts in pairs]

    def equilibrium(self, point: list[float], T: float | None = None, P: float | None = None) -> Equilibrium:
        """At exactly the T or P that is given."""
        T, P = T or math.exp(point[_T]), P or math.exp(point[_P])
        gas, liquid = (State(self.feed, T, P, phase.density, phase.xs) for phase in self.phases(point))
        return _both(T, P, self.beta, gas, liquid)

    def checked(self, point: list[float]) -> list[float] | None:
        """The point, if its phases are a real gas and a real liquid."""
        gas, liquid = self.phases(point)
        equation = self.feed.equation
        for phase in (gas, liquid):
            own = equation.delta(phase.T, phase.P, phase.xs, phase.delta > 1)
            if not (phase.dP_drho > 0 and abs(own / phase.delta - 1) < 1e-4):
                return None
        if equation.is_frozen(liquid.T, liquid.xs) or (gas.is_liquid and gas.delta > 1.7):
            return None
        return point if liquid.delta > 1.001 * gas.delta or (liquid.is_liquid and not gas.is_liquid) else None

    def climb(self, start: list[float], fixed: int, value: float) -> list[float] | None:
        """Follows the line from ``start`` until T or P has this value, or the line ends."""
        solved, length = self.newton(np.array(start), fixed), 0.2
        if not solved:
            return None
        point, direction = solved
        weights = np.array([*(1 / np.maximum(abs(point[:_T]), 1.0)), 8.0, 1.0, 1.0, 2.0])
        for _ in range(150):
            leading = int(abs(direction * weights).argmax())
            direction = direction / abs(direction * weights).max()
            contrast = np.append(point[:_T], point[_LIQUID] - point[_GAS])
            stride = min(length, 0.5 * abs(contrast).max())
            turned_back = direction[fixed] <= 0
            ends_short = abs(contrast).max() < 0.2 and value - point[fixed] > 0.01 + direction[fixed]
            if turned_back or ends_short or stride < 1e-3 or point[_P] > math.log(1e9):
                return None
            arrives = value - point[fixed] < stride * direction[fixed]
            guess = point + direction * ((value - point[fixed]) / direction[fixed] if arrives else stride)
            solved = self.newton(guess, fixed if arrives else leading)
            following = solved[0] if solved else point
            on_course = abs((following - guess) * weights).max() < 0.5 * stride
            same_side = contrast @ np.append(following[:_T], following[_LIQUID] - following[_GAS]) > 0
            if not (solved and on_course and same_side and following[fixed] < value + 1e-12):
                length = stride / 2
            elif arrives:
                return self.checked(following.tolist())
            else:
                turned = solved[1] @ (direction * weights**2) < 0
                point, direction, length = (
                    following,
                    -solved[1] if turned else solved[1],
                    min(1.5 * stride, 0.4),
                )
        return None

    def direct(self, fixed: int, value: float, near: list[float] | None = None) -> list[float] | None:
        try:
            return self.substitute(near or self.raoult(fixed, value), fixed)
        except (ValueError, OverflowError):
            return None


def _both(T: float, P: float, beta: float, gas: State, liquid: State) -> Equilibrium:
    return Equilibrium(T, P, (Share(beta, gas, False), Share(1 - beta, liquid, True)))


def _is_frozen(found: Equilibrium) -> bool:
    return is_solid(found.shares[1].state, True)


def _is_stable(found: Equilibrium) -> bool:
    """Whether the liquid is one, and no third phase would form."""
    if _is_frozen(found):
        return False
    states = [share.state for share in found.shares]
    equation, T, P = states[0].feed.equation, found.T, found.P
    roots = [equation.root_at(T, P, phase.xs, phase.delta) for phase in states]
    third = TangentPlane(equation, T, P, roots).new_phase()
    return not third or third.distance > -1e-6


def _start(near: Equilibrium | None, T: float | None, P: float | None) -> list[float] | None:
    if not near or len(near.shares) != 2:
        return None
    gas, liquid = (share.state for share in near.shares)
    ratios = [y / x for y, x in zip(gas.xs, liquid.xs, strict=True)]
    return [math.log(number) for number in (*ratios, T or near.T, P or near.P, gas.density, liquid.density)]


def saturate_mixture(
    feed: Feed, beta: float, T: float | None, P: float | None, near: Equilibrium | None
) -> Equilibrium:
    where = f"{T:g} K" if T else f"{P:g} Pa"
    missing = NoSuchStateError(f"no state with a vapor fraction of {beta:g} was found at {where}")
    if T and T > feed.equation.never_splits_above:
        raise missing
    line, start = _Line(feed, beta), _start(near, T, P)
    fixed, value = (_T, math.log(T)) if T else (_P, math.log(P or math.nan))
    point = (start and line.direct(fixed, value, start)) or line.direct(fixed, value)
    if not point:
        lower = (line.direct(fixed, value + math.log(share)) for share in _LOWER[fixed])
        if anchor := next(filter(None, lower), None):
            point = line.climb(anchor, fixed, value)
            if not point and _is_stable(line.equilibrium(anchor)):
                raise missing
    found = line.equilibrium(point, T, P) if point else None
    if found and _is_stable(found):
        return found
    if bracketed := bracket(feed, beta, T, P):
        return bracketed
    # A frost point, say: it is out of range, but there is nothing better.
    if found and _is_frozen(found):
        return found
    raise missing


def saturate_pure(feed: Feed, beta: float, T: float | None, P: float | None) -> Equilibrium:
    fluid = feed.equation.fluids[0]
    given, low, high, unit = (
        (T, fluid.T_triple, fluid.Tc, "K") if T else (P or math.nan, fluid.P_triple, fluid.Pc, "Pa")
    )
    if not low * (1 - 1e-4) <= given <= high:
        raise NoSuchStateError(
            f"{fluid.name} boils only between its triple and critical points, {low:g}-{high:g} {unit}"
        )
    try:
        if not T:
            current = state(fluid.name)
            current.update(coolprop().PQ_INPUTS, P, 1)
            T = min(float(current.T()), fluid.Tc)
        boiling, liquid, gas = fluid.saturated(T)
    except (ValueError, RuntimeError):
        raise NoSuchStateError(f"CoolProp has no saturated {fluid.name} at {given:g} {unit}") from None
    P = P or boiling
    return _both(T, P, beta, State(feed, T, P, gas, feed.xs), State(feed, T, P, liquid, feed.xs))
