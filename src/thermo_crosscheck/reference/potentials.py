"""The residual chemical potentials of one phase, with their exact derivatives, for Newton's method.

The reduced energy a is differentiated by q = (x₁ … x_N, ln T, ln ρ), with the mole fractions taken as
independent. The derivatives by the amounts follow from those.
"""

import math
from typing import NamedTuple

import numpy as np

from ..core.ranges import Array
from .helmholtz import Parts, ReducingFunctions
from .pairs.excess import Excess, liquid_weight


class Potentials(NamedTuple):
    """For one mole, in units of RT. The derivatives are at constant volume."""

    values: Array
    by_amount: Array
    by_ln_T: Array
    Z: float
    U: float
    """The residual energy."""
    U_by_ln_T: float
    reducing_volume: float
    reducing_gradient: Array
    """Of the reducing volume's logarithm, by each mole fraction."""


class Differentiator:
    """It serves one thread."""

    def __init__(self, parts: Parts, reducing: ReducingFunctions, excess: Excess | None, count: int) -> None:
        self._parts, self._reducing, self._excess, self._count = parts, reducing, excess, count
        self._readers = [
            read
            for residual in parts.residuals
            for read in (
                *(residual.alphar, residual.dalphar_dTau, residual.dalphar_dDelta),
                *(residual.d2alphar_dTau2, residual.d2alphar_dDelta_dTau, residual.d2alphar_dDelta2),
            )
        ]
        self._identity = np.eye(count)
        # The rows are the variables that the energy is written in: x, ln T, ln τ and ln δ.
        # The columns are each amount, and then ln T.
        self._chain = np.zeros((count + 3, count + 1))
        self._chain[count:, count] = 1, -1, 0

    def _in_own_variables(self, T: float, tau: float, delta: float, xs: Array) -> tuple[float, Array, Array]:
        """The energy, with its gradient and Hessian by x, ln T, ln τ and ln δ."""
        parts, n = self._parts, self._count
        parts.update(tau, delta)
        table = np.array([read() for read in self._readers]).reshape(-1, 6)
        hessian = np.zeros((n + 3, n + 3))
        if len(table) > n:
            table = parts.functions @ table
            departures = (parts.Fs @ xs).T @ table[n:]
            by_x, sums = table[:n] + departures, xs @ (table[:n] + departures / 2)
            hessian[:n, :n] = parts.Fs.T @ table[n:, 0]
        else:
            by_x, sums = table, xs @ table
        a, by_tau, by_delta, tau_tau, tau_delta, delta_delta = sums.tolist()
        by_tau, by_delta, mixed = tau * by_tau, delta * by_delta, tau * delta * tau_delta
        gradient = np.concatenate([by_x[:, 0], (0.0, by_tau, by_delta)])
        hessian[:n, -2:] = by_x[:, 1:3] * (tau, delta)
        hessian[-2:, -2:] = (by_tau + tau**2 * tau_tau, mixed), (mixed, by_delta + delta**2 * delta_delta)
        if self._excess:
            value, slopes, bends = self._excess.derivatives(xs, T)
            weight, first, second, _ = liquid_weight(delta)
            a += weight * value
            gradient[:-2] += weight * slopes
            gradient[-1] += delta * first * value
            hessian[:-2, :-2] += weight * bends
            hessian[:-2, -1] += delta * first * slopes
            hessian[-1, -1] += delta * (first + delta * second) * value
        hessian[-2:, :-2] = hessian[:-2, -2:].T
        return a, gradient, hessian

    def potentials(self, T: float, density: float, xs: Array) -> Potentials:
        n, chain = self._count, self._chain
        bends = self._reducing.hessians(xs)
        slopes = bends @ xs
        doubled = slopes @ xs
        Tr, Vr = (doubled / 2).tolist()
        a, gradient, hessian = self._in_own_variables(T, Tr / T, density * Vr, xs)
        slopes *= (2 / doubled)[:, None]
        by_ln_T, by_tau, by_delta = gradient[n:].tolist()
        # ln τ and ln δ are themselves curved in x.
        hessian[:n, :n] += bends.T @ (by_tau / Tr, by_delta / Vr) - (slopes.T * gradient[-2:]) @ slopes
        chain[:n, :n] = self._identity - xs[:, None]
        chain[-2:, :n] = slopes - ((2,), (1,))
        first, second = gradient @ chain, chain.T @ hessian @ chain
        U = by_tau - by_ln_T
        if not math.isfinite(second[n, n] + a):
            raise ValueError("no value")
        return Potentials(
            a + first[:n],
            second[:n, :n] + by_delta,
            second[n, :n] - U,
            1 + by_delta,
            U,
            -second[n, n],
            Vr,
            slopes[1],
        )
