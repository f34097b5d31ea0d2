"""A term of the residual Helmholtz energy that is an excess Gibbs energy in a liquid, and fades in a gas.

The reducing functions cannot describe a gas in water, or an alcohol in an alkane. For such a pair, of mole
fractions x and y, the reduced energy gains

    (1 − exp(−δ²)) x y Σ n xᵏ (1 − x)ᵐ (300 K/T)ᵗ.

The first factor is nearly 1 in any liquid, so the term hardly moves a liquid's density. It goes with δ² in a
gas, so it leaves the second virial coefficient alone. The sum depends on the first fluid's fraction alone
(Toop's rule), so a solvent acts the same when it is split into like components.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from operator import methodcaller, mul
from typing import Any

import numpy as np

from ...core.ranges import Array
from .parameters import Pair

T_UNIT = 300.0


def liquid_weight(delta: float) -> tuple[float, float, float, float]:
    """1 − exp(−δ²), and its first three derivatives."""
    square = delta * delta
    rest = math.exp(-square)
    return -math.expm1(-square), 2 * delta * rest, (2 - 4 * square) * rest, delta * (8 * square - 12) * rest


class Excess:
    """The sum over the pairs of some fluids, without the weight. It serves one thread."""

    def __init__(self, CASs: Sequence[str], pairs: Iterable[Pair]) -> None:
        self._pairs = [
            (CASs.index(pair.CASs[0]), CASs.index(pair.CASs[1]), pair.excess) for pair in pairs if pair.excess
        ]
        self._powers = range(1 + max((term.t for *_, terms in self._pairs for term in terms), default=0))

    def by_power(self, xs: Sequence[float]) -> list[float]:
        """The coefficient of each power of 300 K/T."""
        sums = [0.0 for _ in self._powers]
        for i, j, terms in self._pairs:
            x = xs[i]
            product = x * xs[j]
            for k, m, t, n in terms:
                sums[t] += n * product * x**k * (1 - x) ** m
        return sums

    def potentials(self, xs: Sequence[float], T: float) -> list[float]:
        """The derivative of the total by each amount: in a liquid, the change in each ln γ."""
        slopes, total, theta = [0.0] * len(xs), 0.0, T_UNIT / T
        for i, j, terms in self._pairs:
            x, y = xs[i], xs[j]
            rest, value, slope = 1 - x, 0.0, 0.0
            for k, m, t, n in terms:
                factor = n * theta**t * x**k
                own = factor * rest**m
                value += own
                slope += (k + 1) * own - (m * x * factor * rest ** (m - 1) if m else 0.0)
            slopes[i] += y * slope
            slopes[j] += x * value
            total -= x * y * slope
        return [slope + total for slope in slopes]

    def derivatives(self, xs: Array, T: float) -> tuple[float, Array, Array]:
        """The sum, with its gradient and Hessian by each mole fraction and by ln T."""
        fractions, last, theta = xs.tolist(), len(xs), T_UNIT / T
        total, gradient, half = 0.0, [0.0] * (last + 1), np.zeros((last + 1, last + 1))
        by_T_twice, with_T = 0.0, [0.0] * last
        for i, j, terms in self._pairs:
            x, y = fractions[i], fractions[j]
            rest = 1 - x
            value = slope = bend = value_T = slope_T = 0.0
            for k, m, t, n in terms:
                # The term is y x^(k+1) (1 − x)^m. Each of its two powers is differentiated twice.
                own, other = n * theta**t * x**k, rest**m
                other_slope = -m * rest ** (m - 1) if m else 0.0
                other_bend = m * (m - 1) * rest ** (m - 2) if m > 1 else 0.0
                one, one_slope = own * x * other, own * ((k + 1) * other + x * other_slope)
                bend += own * ((k + 1) * (k * other / x + 2 * other_slope) + x * other_bend)
                value, slope = value + one, slope + one_slope
                value_T, slope_T = value_T - t * one, slope_T - t * one_slope
                by_T_twice += t * t * y * one
            total += y * value
            gradient[i] += y * slope
            gradient[j] += value
            gradient[last] += y * value_T
            with_T[i] += y * slope_T
            with_T[j] += value_T
            half[i, j] += slope
            half[i, i] += y * bend / 2
        half[last] = *with_T, by_T_twice / 2
        return total, np.array(gradient), half + half.T


class _Derivative:
    """One derivative of the residual energy: that of the bare equation, plus the term's."""

    def __init__(self, by_tau: int, by_delta: int) -> None:
        self._by_tau, self._by_delta = by_tau, by_delta

    def __set_name__(self, owner: type, name: str) -> None:
        self._read = methodcaller(name)

    def __get__(self, mixture: "WithExcess", owner: type) -> Callable[[], float]:
        by_tau, by_delta = self._by_tau, self._by_delta
        return lambda: self._read(mixture.bare) + mixture.by_tau(by_tau) * mixture.weights[by_delta]


class WithExcess:
    """A ``Residual``, with the excess terms of its pairs added. It serves one thread.

    ``volume`` gives the reducing volume of some mole fractions, and each n ∂ln V/∂nᵢ.
    """

    alphar = _Derivative(0, 0)
    dalphar_dDelta = _Derivative(0, 1)
    dalphar_dTau = _Derivative(1, 0)
    d2alphar_dDelta2 = _Derivative(0, 2)
    d2alphar_dDelta_dTau = _Derivative(1, 1)
    d2alphar_dTau2 = _Derivative(2, 0)
    d3alphar_dDelta3 = _Derivative(0, 3)
    d3alphar_dDelta2_dTau = _Derivative(1, 2)
    d3alphar_dDelta_dTau2 = _Derivative(2, 1)
    d3alphar_dTau3 = _Derivative(3, 0)

    def __init__(
        self, bare: Any, excess: Excess, volume: Callable[[Sequence[float]], tuple[float, list[float]]]
    ) -> None:
        self.bare, self._excess, self._volume = bare, excess, volume
        self.T_reducing, self.rhomolar_reducing = bare.T_reducing, bare.rhomolar_reducing
        self.gas_constant = bare.gas_constant
        self._xs: list[float] = []

    def set_mole_fractions(self, xs: Sequence[float], /) -> None:
        self.bare.set_mole_fractions(xs)
        if xs != self._xs:
            self._xs, self._sums, self._T = list(xs), self._excess.by_power(xs), math.nan

    def update(self, inputs: int, density: float, T: float, /) -> None:
        self.bare.update(inputs, density, T)
        self._delta = density / self.rhomolar_reducing()
        self.weights = liquid_weight(self._delta)
        if T != self._T:
            self._T, self._parts = T, [part * (T_UNIT / T) ** t for t, part in enumerate(self._sums)]
            self._total = sum(self._parts)

    def by_tau(self, order: int) -> float:
        """A derivative of the sum. At a fixed composition, τ is in proportion to 1/T."""
        if not order:
            return self._total
        factor: float = (self._T / self.T_reducing()) ** order
        return factor * sum(math.perm(t, order) * part for t, part in enumerate(self._parts))

    def fugacities(self) -> list[float]:
        weight, by_density = self.weights[0], self._delta * self.weights[1] * self._total
        terms = zip(self._excess.potentials(self._xs, self._T), self._volume(self._xs)[1], strict=True)
        factors = [math.exp(weight * potential + by_density * (1 + volume)) for potential, volume in terms]
        return list(map(mul, self.bare.fugacities(), factors))
