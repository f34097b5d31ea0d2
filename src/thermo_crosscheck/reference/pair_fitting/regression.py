"""Fitting the parameters of one pair, by Gauss-Newton steps on a loss that bears outliers.

Each parameter is tied to its start by a spread. So a few points move only what they determine.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...core.errors import NoSuchStateError
from ...core.ranges import Array
from ..pairs.parameters import REDUCING, Pair, Term
from .observations import BubblePoint, Density, Observation, Row, Trial

_LOST = 10.0
"""A state that the trial equation lacks costs as much as an error of this many tolerances."""
_LONGEST_STEP = 0.25
"""In the logarithm of a reducing parameter."""

SHAPES = ((0, 1), (1, 0), (1, 1))
"""The exponents k and m of Margules's three terms."""


def with_terms(pair: Pair, exponents: Sequence[tuple[int, int, int]]) -> Pair:
    """With a term for each (k, m, t), at zero unless the pair has it."""
    terms = {kmt: Term(*kmt, 0.0) for kmt in exponents} | {term[:3]: term for term in pair.excess}
    return pair._replace(excess=tuple(sorted(terms.values())))


def _moved(pair: Pair, shift: Array) -> Pair:
    betaT, gammaT, betaV, gammaV = (np.array(pair[2:6]) * np.exp(shift[:4])).tolist()
    terms = [term._replace(n=term.n + n) for term, n in zip(pair.excess, shift[4:].tolist(), strict=True)]
    return Pair(pair.CASs, pair.origin, betaT, gammaT, betaV, gammaV, pair.Fij, tuple(terms))


def errors(pair: Pair, observations: Sequence[Observation]) -> tuple[Array, Array]:
    """The errors in units of their tolerances, and their slopes."""
    trial, rows = Trial(pair), list[Row]()
    for observation in observations:
        try:
            rows += observation.rows(trial)
        except (NoSuchStateError, OverflowError):
            rows.append((_LOST, np.zeros(4 + len(pair.excess))))
    slopes = np.array([row[1] for row in rows]).reshape(len(rows), 4 + len(pair.excess))
    return np.array([row[0] for row in rows]), slopes


def loss(found: Array) -> float:
    """Quadratic up to about one tolerance, and linear beyond."""
    return float(np.sqrt(1 + found**2).sum() - len(found))


def fit(
    start: Pair, observations: Sequence[Observation], spreads: Mapping[str, float], precision: float = 0.05
) -> Pair:
    """The pair that agrees best with the observations. A parameter without a spread stays as it is.

    The spread of a β or γ is relative. The search ends when a step promises to gain less than ``precision``.
    """
    spread = np.array([spreads.get(name, 0.0) for name in (*REDUCING, *(term.name for term in start.excess))])
    point, (found, slopes) = np.zeros(len(spread)), errors(start, observations)
    for _ in range(25):
        cost, scaled, step = loss(found) + point @ point / 2, slopes * spread, np.zeros(len(spread))
        for _ in range(8):
            weighted = scaled.T / np.sqrt(1 + (found + scaled @ step) ** 2)
            step = -np.linalg.solve(weighted @ scaled + np.eye(len(spread)), weighted @ found + point)
        if cost - loss(found + scaled @ step) - (point + step) @ (point + step) / 2 < precision:
            break
        step /= max(1.0, abs(step * spread)[:4].max() / _LONGEST_STEP)
        for _ in range(5):
            tried = errors(_moved(start, (point + step) * spread), observations)
            if (gain := cost - loss(tried[0]) - (point + step) @ (point + step) / 2) > 0:
                break
            step /= 2.5
        else:
            break
        point, (found, slopes) = point + step, tried
        if gain < 0.2 * precision:
            break
    return _moved(start, point * spread)


def fit_to_bubble_points(
    start: Pair, T: ArrayLike, P: ArrayLike, x1: ArrayLike, y1: ArrayLike | None = None
) -> Pair:
    """The pair, refitted to measured bubble points. ``x1`` and ``y1`` are of ``start.CASs[0]``.

    A ``y1`` may be NaN. The liquid's densities are held near those of ``start``, and the excess term is
    changed only as far as the reducing temperature cannot follow the points.
    """
    columns = np.broadcast_arrays(*(np.atleast_1d(c) for c in (T, P, x1, math.nan if y1 is None else y1)))
    points = [point for point in np.array(columns, dtype=float).T.tolist() if 0 < point[2] < 1]
    if not points:
        raise ValueError("No point has both fluids in its liquid, so none says anything about the pair.")
    observations: list[Observation] = [BubblePoint(T, P, x, 0.01, y) for T, P, x, y in points]
    trial = Trial(start)
    for T_K, P_Pa, x, _ in points[:: 1 + len(points) // 6]:
        liquid = trial.phase(T_K, P_Pa, x, True)
        if liquid.delta > 1.8:
            observations.append(Density(T_K, P_Pa, x, liquid.density, 0.005))
    spreads = {"betaT": 0.05, "gammaT": 0.2, "betaV": 0.03, "gammaV": 0.05}
    plain = fit(start, observations, spreads)
    if np.median(abs(errors(plain, observations[: len(points)])[0])) < 1:
        return plain._replace(origin="user")
    flexible = with_terms(plain, [(k, m, t) for k, m in SHAPES for t in (0, 1)])
    spreads |= {term.name: 0.3 for term in flexible.excess}
    return fit(flexible, observations, spreads)._replace(origin="user")
