"""How a feed divides between given phases at T and P.

Successive substitution, and then Newton's method on the Gibbs energy where that is slow, as in Michelsen,
Fluid Phase Equilib. 9, 21 (1982).
"""

import math
from collections.abc import Sequence
from itertools import combinations
from operator import mul, sub
from typing import TypeAlias

import numpy as np

from ...core.errors import NoSuchStateError
from ..roots import Root, is_same, normalized
from .coexistence import LN_P, LN_T, Held, Phases, solve
from .stability import extrapolated

Split: TypeAlias = list[tuple[float, Root]]
"""Each phase with its mole fraction of the whole."""

_TOLERANCE = 1e-12
_HANDOVER = 0.1
"""The change in ln K below which Newton's method is faster than substitution."""
_SUBSTITUTIONS, _MIXINGS = 12, 10
_FEW = 6
"""With more ratios than this, a fugacity costs so much that Newton's method is always faster."""


def _two_fractions(zs: Sequence[float], Ks: Sequence[float]) -> list[float]:
    """Rachford and Rice's equation. It is solved for the lesser phase, so that a trace of one is exact."""
    swapped = sum([z * (K - 1) / (K + 1) for z, K in zip(zs, Ks, strict=True)]) > 0
    gains = [1 / K - 1 for K in Ks] if swapped else [K - 1 for K in Ks]
    lesser, low, high = 0.0, 0.0, 0.5
    if sum(map(mul, zs, gains)) > 0:
        pole = 1 / max(gains)
        for _ in range(100):
            terms = [gain / (1 + lesser * gain) for gain in gains]
            weighted = list(map(mul, zs, terms))
            excess = sum(weighted)
            low, high = (lesser, high) if excess > 0 else (low, lesser)
            # Newton's step on the equation times the distance from its pole, which is nearly straight.
            slope = sum(map(mul, weighted, terms)) - excess / (lesser + pole)
            step = excess / slope if slope > 0 else math.inf
            lesser = lesser + step if low <= lesser + step <= high else (low + high) / 2
            if abs(step) <= 1e-9 * lesser or high - low < 1e-15 * high:
                break
    return [lesser, 1 - lesser] if swapped else [1 - lesser, lesser]


def _many_fractions(zs: Sequence[float], Ks: list[list[float]], start: list[float]) -> list[float]:
    """The minimum of Q = Σβ − Σ z ln Σ βK, over β ≥ 0 (Michelsen, Comput. Chem. Eng. 18, 545, 1994)."""
    z, K, betas = np.array(zs), np.array(Ks), np.array(start)
    for _ in range(100):
        ratios = K / (betas @ K)
        slopes = 1 - ratios @ z
        free = (betas > 0) | (slopes < 0)
        if abs(slopes[free]).max() < 1e-13:
            break
        hessian, step = (ratios * z) @ ratios.T, np.zeros(len(betas))
        hessian += np.diag(1e-12 * hessian.diagonal())
        for _ in betas:
            step[:] = 0
            step[free] = -np.linalg.solve(hessian[np.ix_(free, free)], slopes[free])
            if not (stuck := (betas == 0) & (step < 0)).any():
                break
            free &= ~stuck
        length = min([1.0, *(-betas[step < 0] / step[step < 0])])
        before = betas.sum() - z @ np.log(betas @ K)
        for _ in range(60):
            moved = np.where(betas + length * step > 1e-14 * betas, betas + length * step, 0.0)
            if moved.any() and moved.sum() - z @ np.log(moved @ K) <= before + 1e-13:
                break
            length /= 2
        betas = moved
    return [float(beta) for beta in betas]


class _Problem:
    def __init__(self, T: float, P: float, zs: list[float]) -> None:
        self.T, self.P, self.zs = T, P, zs

    def moved(self, root: Root, amounts: Sequence[float]) -> Root:
        return root.model.root(self.T, self.P, normalized(amounts), root.delta > 1, root.delta)

    def substituted(self, split: Split, ln_Ks: list[float]) -> Split:
        """``ln_Ks`` holds the ratios of the second phase to the first, then those of the third, and so on."""
        zs, count = self.zs, len(self.zs)
        flat = [math.exp(max(-200.0, min(ln_K, 200.0))) for ln_K in ln_Ks]
        Ks = [[1.0] * count, *(flat[start : start + count] for start in range(0, len(flat), count))]
        if len(split) == 2:
            betas = _two_fractions(zs, flat)
        else:
            betas = _many_fractions(zs, Ks, [beta for beta, _ in split])
        first = [
            z / sum(map(mul, betas, column)) for z, column in zip(zs, zip(*Ks, strict=True), strict=True)
        ]
        return [
            (beta, self.moved(root, list(map(mul, first, row))))
            for beta, (_, root), row in zip(betas, split, Ks, strict=True)
        ]

    def accelerated(self, split: Split, ln_Ks: list[float]) -> Split | None:
        """By Anderson's mixing of substitutions, which needs no derivatives. None if that is not fast."""
        start, points, steps = split, [], []
        for _ in range(_MIXINGS):
            following = _ln_ratios(split)
            steps.append(list(map(sub, following, ln_Ks)))
            points.append(following)
            if (size := max(map(abs, steps[-1]))) < 10 * _TOLERANCE:
                return split if _gibbs(split) <= _gibbs(start) + 1e-12 else None
            if size > _HANDOVER * 0.4 ** (len(steps) - 1):
                return None
            ln_Ks = _mixed(points[-3:], steps[-3:])
            split = self.substituted(split, ln_Ks)
            if not all(beta > 0 for beta, _ in split):
                return None
        return None

    def converged(self, split: Split) -> Split | None:
        """By Newton's method on the fugacities. That does not always go downhill, so it is checked."""
        start = Phases(self.T, self.P, [beta for beta, _ in split], [root for _, root in split])
        found = solve(self.zs, start, (Held(LN_T), Held(LN_P)), steps=6)
        following = list(zip(found.phases.betas, found.phases.roots, strict=True)) if found else []
        downhill = found and min(found.phases.betas) > 0 and _gibbs(following) <= _gibbs(split) + 1e-12
        return following if downhill else None

    def substitute(self, split: Split, steps: int) -> tuple[Split, bool]:
        """The split after some steps, and whether it has converged."""
        ln_Ks, previous, handover = _ln_ratios(split), None, _HANDOVER
        split, before = self.substituted(split, ln_Ks), math.inf
        for _ in range(steps):
            following = _ln_ratios(split)
            step = list(map(sub, following, ln_Ks))
            size = max(map(abs, step))
            if size < _TOLERANCE:
                return split, True
            if size < handover and all(beta > 0 for beta, _ in split):
                quick = len(ln_Ks) <= _FEW and size < 0.3 * before and self.accelerated(split, ln_Ks)
                if found := quick or self.converged(split):
                    return found, True
                handover = 0.0
            before = size
            if ahead := previous and extrapolated(following, step, previous):
                tried = self.substituted(split, ahead)
                if _gibbs(tried) <= _gibbs(split) + 1e-13:
                    split, ln_Ks, previous = tried, ahead, None
                    continue
            split, ln_Ks, previous = self.substituted(split, following), following, step
        return split, False

    def minimize(self, split: Split) -> tuple[Split, bool]:
        """Newton's method in the mole numbers. Each component is taken from the phase that has most of it."""
        phases, count = len(split), len(self.zs)
        for _ in range(25):
            amounts = np.array([[beta * x for x in root.xs] for beta, root in split])
            richest = amounts.argmax(axis=0)
            free = [(k, i) for k in range(phases) for i in range(count) if k != richest[i]]
            moves = np.zeros((phases * count, len(free)))
            for column, (k, i) in enumerate(free):
                moves[k * count + i, column], moves[richest[i] * count + i, column] = 1, -1
            slopes = np.concatenate([root.ln_fugacities for _, root in split]) @ moves
            if abs(slopes).max() < 100 * _TOLERANCE:
                return self.converged(split) or split, True
            hessian = np.zeros((phases * count, phases * count))
            for k, (beta, root) in enumerate(split):
                block = root.model.slopes(self.T, self.P, root).by_amount
                own = slice(k * count, (k + 1) * count)
                hessian[own, own] = (block - 1 + np.diag(1 / np.array(root.xs))) / beta
            scales = np.sqrt([amounts[k, i] for k, i in free])
            moves *= scales
            curvatures, axes = np.linalg.eigh(moves.T @ hessian @ moves)
            # With every curvature taken as positive, the step goes downhill from a saddle too.
            along = (slopes * scales) @ axes / np.maximum(abs(curvatures), 1e-12)
            step = -(moves @ axes @ along).reshape(phases, count)
            length, before = 0.9 / max(0.9, (-step / amounts).max()), _gibbs(split)
            for _ in range(12):
                rows = (amounts + length * step).tolist()
                tried = [
                    (sum(row), self.moved(root, row)) for row, (_, root) in zip(rows, split, strict=True)
                ]
                if _gibbs(tried) <= before + 1e-13:
                    break
                length /= 3
            else:
                break
            split = tried
        return split, False


def _mixed(points: list[list[float]], steps: list[list[float]]) -> list[float]:
    """The blend of up to three points whose step is least (Anderson, J. ACM 12, 547, 1965)."""
    last, changes = steps[-1], [list(map(sub, steps[-1], step)) for step in steps[:-1]]
    if not changes:
        return points[-1]
    first, second = changes[0], changes[-1]
    a, b, c = sum(map(mul, first, first)), sum(map(mul, first, second)), sum(map(mul, second, second))
    u, v, determinant = sum(map(mul, first, last)), sum(map(mul, second, last)), a * c - b * b
    if determinant > 1e-10 * a * c:
        weights = (c * u - b * v) / determinant, (a * v - b * u) / determinant
    else:
        weights = 0.0, v / (c + 1e-300)
    rows = zip(points[-1], points[0], points[-2], strict=True)
    return [new + weights[0] * (oldest - new) + weights[1] * (old - new) for new, oldest, old in rows]


def _ln_ratios(split: Split) -> list[float]:
    first = split[0][1].ln_phis
    return [ln_K for _, root in split[1:] for ln_K in map(sub, first, root.ln_phis)]


def _gibbs(split: Split) -> float:
    return sum([beta * root.gibbs for beta, root in split])


def _merged(split: Split) -> Split:
    """With any two phases that have become the same taken as one."""
    for (i, (beta, root)), (j, (other_beta, other)) in combinations(enumerate(split), 2):
        if is_same(root, other, 1e-4):
            return [(beta + other_beta, root), *(phase for k, phase in enumerate(split) if k not in (i, j))]
    return split


def divide(T: float, P: float, zs: list[float], split: Split) -> Split:
    """The equilibrium between the phases of ``split``, less those that vanish."""
    problem = _Problem(T, P, zs)
    for attempt in range(20):
        if len(split) == 1:
            return [(1.0, problem.moved(split[0][1], zs))]
        split, converged = problem.substitute(split, _SUBSTITUTIONS)
        if len(distinct := _merged(split)) < len(split):
            split = distinct
            continue
        there = [phase for phase in split if phase[0] > 0]
        if not converged and len(there) == len(split):
            split, converged = problem.minimize(split)
            there = split
        if converged and len(_merged(there)) == len(there) > 1:
            return there
        if converged or attempt > 3:
            split = _merged(there)
    raise NoSuchStateError("the split between the phases does not converge")
