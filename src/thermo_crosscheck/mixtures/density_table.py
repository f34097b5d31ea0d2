"""The densities of many states of one mixture, from a Chebyshev series of its equation of state.

Z is a nearly polynomial function of 1/T and density, so a hundred or two values of it describe a wide range.
Each state's density is then solved from the series. The series is trusted only if its last terms are small,
and if it agrees with the equation itself at a sample of the states.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev

from ..core.errors import NoSuchStateError
from ..core.ranges import Array, blockwise
from ..reference.system import System

FEWEST = 100
"""Fewer states are not worth a series."""
_TOLERANCE = 1e-6
"""In density. It is a tenth of what is promised, because the error is estimated and not bounded."""
_FIRST_DEGREES, _HIGHEST_DEGREE = (4, 8), 32
_SOFTEST = 0.05
"""The least (∂P/∂ρ)/RT. Below it an isotherm is close to having a loop, and so several roots."""
_SAMPLE = 8


def _nodes(degree: int) -> Array:
    """Those of one degree are among those of twice that degree, to the last digit."""
    return np.cos(np.pi * (np.arange(degree + 1) / degree))


class _Series:
    """P/(ρT) over x and y from -1 to 1, which stand for 1/T and the density."""

    def __init__(self, fluids: System, zs: Sequence[float], T: Array, P: Array) -> None:
        self._fluids, self._zs = fluids, zs
        # The margins keep the range open when all states have one temperature or one pressure.
        coldest, hottest = 0.999 * float(T.min()), 1.001 * float(T.max())
        thinnest = fluids.stable_root(hottest, 0.999 * float(P.min()), zs).density
        densest = fluids.stable_root(coldest, 1.001 * float(P.max()), zs).density
        self._inverse_T = (1 / coldest + 1 / hottest) / 2, (1 / coldest - 1 / hottest) / 2
        self._density = (densest + thinnest) / 2, (densest - thinnest) / 2
        self._coefficients: Array = np.zeros((1, 1))

    def fit(self, most_nodes: int) -> bool:
        """Doubles the degree in T or in density until the last terms are small. False if they never are."""

        @cache
        def exact(x: float, y: float) -> tuple[float, float]:
            T, density = (
                1 / (self._inverse_T[0] + x * self._inverse_T[1]),
                self._density[0] + y * self._density[1],
            )
            state = self._fluids.state_at_density(T, density, self._zs)
            return state.P / (density * T), state.R

        degrees = np.array(_FIRST_DEGREES)
        while degrees.max() <= _HIGHEST_DEGREE and np.prod(degrees + 1) <= most_nodes:
            xs, ys = map(_nodes, degrees)
            values = np.array([[exact(x, y)[0] for y in ys.tolist()] for x in xs.tolist()])
            by_T = np.linalg.solve(chebyshev.chebvander(xs, degrees[0]), values)
            terms = np.linalg.solve(chebyshev.chebvander(ys, degrees[1]), by_T.T)
            self._coefficients = terms.astype(float)
            # An error in Z becomes one in density by way of the isotherm's slope.
            slopes = values.T + (ys + self._density[0] / self._density[1])[:, None] * chebyshev.chebgrid2d(
                ys, xs, chebyshev.chebder(terms)
            )
            if not slopes.min() > _SOFTEST * exact(1.0, 1.0)[1]:
                return False
            last = np.array([np.abs(terms[:, -1]).sum(), np.abs(terms[-2:]).sum()])
            too_low = last > _TOLERANCE * slopes.min()
            if not too_low.any():
                return True
            degrees[too_low] *= 2
        return False

    def densities(self, T: Array, P: Array) -> Array:
        """By Newton's method, kept inside a bracket. NaN where it does not converge."""
        middle, half = self._density
        x = (1 / T - self._inverse_T[0]) / self._inverse_T[1]
        terms = self._coefficients @ chebyshev.chebvander(x, self._coefficients.shape[1] - 1).T
        slope_terms, target = chebyshev.chebder(terms), P / T
        low, high = np.full_like(T, -1.0), np.ones_like(T)
        y = np.clip((target / terms[0] - middle) / half, -1, 1)
        for _ in range(30):
            density, value = middle + half * y, chebyshev.chebval(y, terms, tensor=False)
            excess = density * value - target
            step = excess / (half * value + density * chebyshev.chebval(y, slope_terms, tensor=False))
            low, high, y = np.where(excess < 0, y, low), np.where(excess > 0, y, high), y - step
            if (converged := np.abs(step) * half < _TOLERANCE * density).all():
                break
            y = np.where((low <= y) & (y <= high), y, (low + high) / 2)
        return np.where(converged, middle + half * y, np.nan)

    def agrees(self, T: Array, P: Array, densities: Array) -> bool:
        """With the equation, at states from the least dense to the densest."""
        ranks = np.linspace(0, T.size - 1, _SAMPLE).astype(int)
        for index in np.argpartition(densities, ranks)[ranks]:
            exact = self._fluids.stable_root(float(T[index]), float(P[index]), self._zs).density
            if not abs(densities[index] / exact - 1) < _TOLERANCE:
                return False
        return True


def tabulated_densities(fluids: System, zs: Sequence[float], T: Array, P: Array) -> Array:
    """Each state's density [mol/m³] as one phase, whether or not that is stable.

    It is NaN where no series serves, as next to saturation or to the critical point.
    """
    found = np.full(T.size, np.nan)
    if T.size < FEWEST:
        return found
    try:
        series = _Series(fluids, zs, T, P)
        if series.fit(most_nodes=2 * T.size):
            densities: Array = blockwise(series.densities, T, P)
            if series.agrees(T, P, densities):
                return densities
    except NoSuchStateError:
        pass
    # Halved by whichever varies more. At saturation, ln P changes some ten times as fast as ln T.
    by = T if 10 * np.log(T.max() / T.min()) > np.log(P.max() / np.median(P)) else P
    for half in np.array_split(np.argsort(by), 2):
        found[half] = tabulated_densities(fluids, zs, T[half], P[half])
    return found
