"""A mixture's gas-liquid critical point, by the conditions of Heidemann and Khalil, AIChE J. 26, 769 (1980).

CoolProp's own search traces a whole spinodal, and can take seconds.
"""

from functools import lru_cache

import numpy as np

from ...core.errors import NoSuchStateError
from ...core.ranges import Array
from ..equation import Equation
from ..potentials import Potentials
from ..state import Feed, State

_STEP, _NUDGE = 1e-3, 1e-6
_DENSEST_SPINODAL = 2.5


def _softest(equation: Equation, T: float, density: float, zs: Array) -> tuple[float, Array, Potentials]:
    """The Helmholtz energy's least second derivative, and its direction. It is 1 in an ideal gas."""
    roots, here = np.sqrt(zs), equation.potentials(T, density, zs)
    values, vectors = np.linalg.eigh(here.by_amount * np.outer(roots, roots))
    return 1 + float(values[0]), vectors[:, 0], here


def _cubic(
    equation: Equation, T: float, density: float, zs: Array, direction: Array, here: Potentials
) -> float:
    """Its third derivative in a direction."""
    change = np.clip(direction / np.sqrt(zs), -100, 100) * zs
    moved = zs + _NUDGE * change
    total = moved.sum()
    there = equation.potentials(T, density * total, moved / total).by_amount / total
    return float(change @ (there - here.by_amount) @ change / _NUDGE - np.sum(change * (change / zs) ** 2))


def _conditions(equation: Equation, zs: Array, point: Array, towards: Array) -> tuple[Array, Array]:
    """Both derivatives, and their direction."""
    T, density = np.exp(point).tolist()
    bend, softest, here = _softest(equation, T, density, zs)
    softest = softest * np.copysign(1, softest @ towards)
    return np.array([bend, _cubic(equation, T, density, zs, softest, here)]), softest


def boils_on_expansion(equation: Equation, T: float, fractions: list[float], delta: float) -> bool:
    """Whether a dense fluid is below its critical temperature. It holds for one that has no such point too.

    The isotherm is followed down to the spinodal. There the third derivative says whether the phase that
    wants to form is the lighter or the denser one.
    """
    zs, reducing = np.array(fractions), equation.of(fractions).rhomolar_reducing()
    delta, step = min(delta, _DENSEST_SPINODAL), -0.1
    try:
        bend, direction, here = _softest(equation, T, delta * reducing, zs)
        for _ in range(20):
            before, delta = bend, delta + step
            bend, direction, here = _softest(equation, T, delta * reducing, zs)
            slope = (bend - before) / step
            # It may pass a hump on the way, where another way of splitting is the nearer one.
            if bend > 0 and (delta < 0.5 or (slope <= 0 and (delta < 1 or bend < 0.1))):
                return False
            step = max(-0.25, min(-bend / slope, 0.1)) if slope > 0 else -0.25
            if abs(step) < 2e-3 or (bend < 0 and slope <= 0):
                break
        denser = (here.reducing_gradient - 1) @ (direction * np.sqrt(zs))
        return _cubic(equation, T, delta * reducing, zs, direction * np.sign(denser), here) > 0
    except NoSuchStateError:
        return T < equation.estimated_Tc(fractions)


@lru_cache(maxsize=512)
def critical_temperature(equation: Equation, fractions: tuple[float, ...]) -> float | None:
    """None if there is no critical point near the estimate, as for a gas with water."""
    zs = np.array(fractions)
    start = np.log(
        [1.03 * equation.estimated_Tc(fractions), 1.1 * equation.of(fractions).rhomolar_reducing()]
    )
    point, softest, longest = start, np.sqrt(zs), np.array([0.05, 0.2])
    try:
        for _ in range(15):
            errors, softest = _conditions(equation, zs, point, softest)
            moved = [_conditions(equation, zs, point + _STEP * axis, softest)[0] for axis in np.eye(2)]
            step = -np.linalg.solve(np.transpose(moved - errors) / _STEP, errors)
            size = abs(step / longest).max()
            point = point + step / max(1.0, size)
            if size < 0.01:
                return float(np.exp(point[0]))
            if (abs(point - start) > 5 * longest).any():
                break
    except ValueError:
        pass
    return None


def mechanical_critical_point(feed: Feed) -> State:
    """Where the last loop of the isotherms vanishes at this composition. A pure fluid's is the true one."""
    from scipy.optimize import brentq, minimize_scalar

    residual = feed.equation.of(feed.xs)
    T_reducing, reducing = residual.T_reducing(), residual.rhomolar_reducing()

    def flattest(T: float) -> State:
        def at(delta: float) -> State:
            return State(feed, T, 1.0, float(delta) * reducing, feed.xs)

        coarse = min(np.linspace(0.5, 1.8, 27).tolist(), key=lambda delta: at(delta).dP_drho)
        bounds = coarse - 0.05, coarse + 0.05
        return at(minimize_scalar(lambda delta: at(delta).dP_drho, bounds=bounds, options={"xatol": 1e-7}).x)

    try:
        point = flattest(
            brentq(lambda T: flattest(T).dP_drho, 0.85 * T_reducing, 1.3 * T_reducing, xtol=1e-9)
        )
    except ValueError:
        raise NoSuchStateError("The reference equation's mechanical critical point was not found.") from None
    return State(feed, point.T, point.own_pressure, point.density, feed.xs)
