"""A mixture's gas-liquid critical point, by the conditions of Heidemann and Khalil, AIChE J. 26, 769 (1980).

CoolProp's own search traces a whole spinodal, and can take seconds.
"""

from functools import lru_cache

import numpy as np

from ...core.ranges import Array
from ..equation import Equation

_STEP, _NUDGE = 1e-3, 1e-6


def _conditions(equation: Equation, zs: Array, point: Array, towards: Array) -> tuple[Array, Array]:
    """The Helmholtz energy's second and third derivatives in its softest direction, and that direction."""
    T, density = np.exp(point).tolist()
    roots = np.sqrt(zs)
    here = equation.potentials(T, density, zs)
    values, vectors = np.linalg.eigh(here.by_amount * np.outer(roots, roots))
    softest = vectors[:, 0] * np.copysign(1, vectors[:, 0] @ towards)
    change = np.clip(softest / roots, -100, 100) * zs
    moved = zs + _NUDGE * change
    total = moved.sum()
    there = equation.potentials(T, density * total, moved / total).by_amount / total
    cubic = change @ (there - here.by_amount) @ change / _NUDGE - np.sum(change * (change / zs) ** 2)
    return np.array([1 + values[0], cubic]), softest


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
