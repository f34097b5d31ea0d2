"""Newton's method on the equations of any number of coexisting phases, with any two conditions.

The unknowns are ln T, ln P, each phase's share of the feed, and each phase's ln x. The equations are equal
fugacities and the mass balance. A share may be zero, as at a dew point, and may pass below zero on the way.
"""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple, Protocol

import numpy as np

from ...core.errors import NoSuchStateError
from ...core.ranges import Array
from ..roots import SCARCEST, Root, Slopes, is_same

LN_T, LN_P, FIRST_SHARE = 0, 1, 2
"""Places among the unknowns."""
_LONGEST_IN_T, _LONGEST_IN_P = 0.12, 1.0


class Phases(NamedTuple):
    T: float
    P: float
    betas: list[float]
    roots: list[Root]

    def place(self, phase: int, component: int) -> int:
        """Of one ln x among the unknowns."""
        return FIRST_SHARE + len(self.roots) + phase * len(self.roots[0].xs) + component

    def unknowns(self) -> Array:
        ln_xs = np.log([root.xs for root in self.roots]).ravel()
        return np.concatenate([(math.log(self.T), math.log(self.P)), self.betas, ln_xs])

    def at(self, T: float, P: float, fractions: Sequence[list[float]] | None = None) -> "Phases":
        """The same phases, each on its own branch, at another state."""
        densest = max(root.delta for root in self.roots)
        roots = [
            root.model.root(T, P, xs, root.delta > 1.3 or 0.6 < root.delta == densest, root.delta)
            for root, xs in zip(self.roots, fractions or [root.xs for root in self.roots], strict=True)
        ]
        return Phases(T, P, self.betas, roots)

    def stepped(self, step: Array) -> "Phases":
        count, (by_T, by_P, *shares) = len(self.roots), step[: FIRST_SHARE + len(self.roots)].tolist()
        amounts = np.exp(step[FIRST_SHARE + count :].clip(-200, 200)).reshape(count, -1)
        amounts *= [root.xs for root in self.roots]
        fractions = np.maximum(amounts / amounts.sum(axis=1)[:, None], SCARCEST).tolist()
        betas = [beta + share for beta, share in zip(self.betas, shares, strict=True)]
        return self._replace(betas=betas).at(self.T * math.exp(by_T), self.P * math.exp(by_P), fractions)

    def without(self, index: int) -> "Phases":
        betas = [max(beta, 0.0) for k, beta in enumerate(self.betas) if k != index]
        roots = [root for k, root in enumerate(self.roots) if k != index]
        return Phases(self.T, self.P, [beta / (sum(betas) or 1.0) for beta in betas], roots)


class Condition(Protocol):
    def linearized(self, phases: Phases, xs: Array, slopes: list[Slopes], row: Array) -> float:
        """Fill ``row`` with the derivatives of the error by the unknowns, and return that error."""


class Held(NamedTuple):
    """One unknown, or the difference of two, keeps the value that it starts with."""

    place: int
    less: int | None = None

    def linearized(self, phases: Phases, xs: Array, slopes: list[Slopes], row: Array) -> float:
        row[self.place] = 1.0
        if self.less is not None:
            row[self.less] = -1.0
        return 0.0


class Solution(NamedTuple):
    phases: Phases
    jacobian: Array

    def tangent(self, condition: int) -> Array:
        """How the unknowns change with the value of the first or of the second condition."""
        unit = np.zeros(len(self.jacobian))
        unit[condition] = 1.0
        return np.asarray(np.linalg.solve(self.jacobian, unit))


def _linearized(zs: Array, phases: Phases, conditions: Sequence[Condition]) -> tuple[Array, Array, Array]:
    """The errors, their Jacobian, and the mole fractions. The rows are in the order of the unknowns."""
    T, P, betas, roots = phases
    count, n, start = len(roots), len(zs), FIRST_SHARE + len(roots)
    xs, slopes = np.array([root.xs for root in roots]), [root.model.slopes(T, P, root) for root in roots]
    errors, jacobian = np.zeros(start + count * n), np.zeros((start + count * n,) * 2)
    for index, condition in enumerate(conditions):
        errors[index] = condition.linearized(phases, xs, slopes, jacobian[index])
    amounts = betas @ xs
    if not amounts.min() > 0:
        raise NoSuchStateError("a share is too far below zero")
    ln_fugacities, parts = np.log(xs) + [root.ln_phis for root in roots], xs / amounts
    balance = slice(start, start + n)
    errors[balance], errors[start + n :] = (
        np.log(amounts / zs),
        (ln_fugacities[1:] - ln_fugacities[0]).ravel(),
    )
    jacobian[balance, FIRST_SHARE:start] = parts.T
    for k, own in enumerate(slopes):
        columns = slice(start + k * n, start + (k + 1) * n)
        block = own.by_amount * xs[k]
        block.flat[:: n + 1] += 1
        jacobian[FIRST_SHARE + k, columns] = xs[k]
        jacobian[balance, columns].flat[:: n + 1] = betas[k] * parts[k]
        if k == 0:
            first = -block
            continue
        jacobian[columns, columns], jacobian[columns, balance] = block, first
        jacobian[columns, LN_T] = own.by_ln_T - slopes[0].by_ln_T
        jacobian[columns, LN_P] = own.by_ln_P - slopes[0].by_ln_P
    return errors, jacobian, xs.ravel()


def _sizes(step: Array, xs: Array, phases: Phases) -> tuple[float, float]:
    """The largest change, and the step's length in units of the longest that is safe."""
    count = len(phases.roots)
    by_T, by_P, *shares = abs(step[: FIRST_SHARE + count]).tolist()
    changes = step[FIRST_SHARE + count :]
    # A trace may change by any factor, and one that is at the floor of the mole fractions cannot fall.
    larger = xs * np.exp(changes.clip(0, 200))
    sizes = abs(changes) * (larger > 2 * SCARCEST)
    longest_in_P = _LONGEST_IN_P if min(root.delta for root in phases.roots) < 0.1 else 0.4 * _LONGEST_IN_P
    growth = (changes / np.maximum(1.0, np.log(0.2 / xs))).max()
    length = max(
        by_T / _LONGEST_IN_T, by_P / longest_in_P, 2 * max(shares), growth, -(changes * xs).min() * 2
    )
    return max(by_T, by_P, *shares, sizes.max()), float(length)


def solve(
    zs: Sequence[float], start: Phases, conditions: Sequence[Condition], steps: int = 16
) -> Solution | None:
    """None if it does not converge, or if two phases become one."""
    phases, feed, last = start, np.array(zs), 0.0
    held = [each.place for each in conditions if isinstance(each, Held) and each.less is None]
    try:
        for _ in range(steps):
            errors, jacobian, xs = _linearized(feed, phases, conditions)
            step = np.asarray(np.linalg.solve(jacobian, -errors), float)
            step[held] = 0.0
            size, length = _sizes(step, xs, phases)
            if not length < 1e4:
                return None
            # Near a critical point the last digits of the errors still make a step.
            if size < 1e-12 or (size < 1e-4 and abs(errors).max() < 2e-13):
                return Solution(phases, jacobian)
            phases = _safely_stepped(phases, step / max(1.0, length))
            if any(is_same(*pair, 1e-3) for pair in combinations(phases.roots, 2)):
                return None
            # The error that is left is about the square of the step, where the last step showed so.
            small = size < 1e-6 or size < min(6e-6, last * last)
            # A share may be a trace, and must be as exact as the rest in its own terms.
            if small and all(
                abs(step[FIRST_SHARE + k]) <= 1e-5 * abs(b) + 1e-13 for k, b in enumerate(phases.betas)
            ):
                return Solution(phases, jacobian)
            last = size
    except (NoSuchStateError, np.linalg.LinAlgError, OverflowError):
        pass
    return None


def _safely_stepped(phases: Phases, step: Array) -> Phases:
    """A share below zero may take more of a component than the other phases have."""
    for _ in range(6):
        moved = phases.stepped(step)
        if min(moved.betas) >= 0 or (np.array(moved.betas) @ [root.xs for root in moved.roots]).min() > 0:
            break
        step = step / 3
    return moved
