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
_SUMS = np.repeat(np.eye(3), [1, 2, 3], axis=1)


def liquid_weight(delta: float) -> tuple[float, float, float, float]:
    """1 − exp(−δ²), and its first three derivatives."""
    square = delta * delta
    rest = math.exp(-square)
    return -math.expm1(-square), 2 * delta * rest, (2 - 4 * square) * rest, delta * (8 * square - 12) * rest


class Excess:
    """The sum over the pairs of some fluids, without the weight. It serves one thread.

    Terms with the same first fluid, k and m make one row, whose value is its shape xᵏ⁺¹ (1 − x)ᵐ times a
    sum over the partners. The sum of the rows is a polynomial in 300 K/T.
    """

    def __init__(self, CASs: Sequence[str], pairs: Iterable[Pair]) -> None:
        terms = [(CASs.index(p.CASs[0]), CASs.index(p.CASs[1]), term) for p in pairs for term in p.excess]
        rows = sorted({(i, term.k, term.m) for i, _, term in terms})
        self._powers = np.arange(1.0 + max(term.t for *_, term in terms))
        self._coefficients = np.zeros((len(self._powers), len(rows), len(CASs)))
        for i, j, term in terms:
            self._coefficients[term.t, rows.index((i, term.k, term.m)), j] += term.n
        self._first, k, m = np.array(rows).T
        self._places = np.eye(len(CASs))[self._first]
        # By the product rule, a shape has one part, its slope two, and its bend three.
        self._of_x = np.maximum([k + 1, k, k + 1, k - 1, k, k + 1], 0.0)
        self._of_rest = np.maximum([m, m, m - 1, m, m - 1, m - 2], 0.0)
        self._factors = np.array([k**0, k + 1, -m, (k + 1) * k, -2 * (k + 1) * m, m * (m - 1)], float)
        self._xs: list[float] = []
        self._T = math.nan

    def _take(self, xs: Sequence[float]) -> None:
        if xs != self._xs:
            self._xs, self._fractions = list(xs), np.array(xs)
            x = self._fractions[self._first]
            self._shapes = _SUMS @ (self._factors * x**self._of_x * (1 - x) ** self._of_rest)

    def _at(self, T: float) -> Array:
        """The coefficient of each row and partner, and its first two derivatives by ln T."""
        if T != self._T:
            weights = (T_UNIT / T) ** self._powers * (-self._powers) ** np.arange(3)[:, None]
            self._T, self._at_T = T, np.tensordot(weights, self._coefficients, 1)
        return self._at_T

    def by_power(self, xs: Sequence[float]) -> list[float]:
        """The coefficient of each power of 300 K/T."""
        self._take(xs)
        sums: list[float] = (self._coefficients @ self._fractions @ self._shapes[0]).tolist()
        return sums

    def potentials(self, xs: Sequence[float], T: float) -> list[float]:
        """The derivative of the total by each amount: in a liquid, the change in each ln γ."""
        self._take(xs)
        coefficients = self._at(T)[0]
        as_first = (coefficients @ self._fractions * self._shapes[1]) @ self._places
        values: list[float] = (
            self._shapes[0] @ coefficients + as_first - as_first @ self._fractions
        ).tolist()
        return values

    def derivatives(self, xs: Array, T: float) -> tuple[float, Array, Array]:
        """The sum, with its gradient and Hessian by each mole fraction and by ln T."""
        self._take(xs.tolist())
        (shapes, slopes, bends), coefficients, places = self._shapes, self._at(T), self._places
        partners = coefficients @ xs
        total, by_T, by_T_twice = (partners @ shapes).tolist()
        by_x, by_x_and_T = shapes @ coefficients[:2] + (partners[:2] * slopes) @ places
        half = np.zeros((len(xs) + 1,) * 2)
        half[:-1, :-1] = (places.T * slopes) @ coefficients[0] + (
            places.T * (bends * partners[0] / 2)
        ) @ places
        half[-1, :-1], half[-1, -1] = by_x_and_T, by_T_twice / 2
        return total, np.append(by_x, by_T), half + half.T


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
