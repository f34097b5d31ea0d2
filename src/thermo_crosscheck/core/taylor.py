"""Exact derivatives of a formula, by running it on truncated Taylor series.

This lets each form be written once, with no separate expression for each derivative. The module
stands in for ``math`` inside the formula.
"""

import cmath
import math
import sys
from collections.abc import Callable
from typing import Any


class Series:
    """The coefficients of a power series about a point."""

    def __init__(self, terms: list[float]) -> None:
        self.terms = terms

    def _lift(self, other: "Series | float") -> "Series":
        return other if isinstance(other, Series) else Series([other] + [0.0] * (len(self.terms) - 1))

    def __add__(self, other: "Series | float") -> "Series":
        return Series([a + b for a, b in zip(self.terms, self._lift(other).terms, strict=True)])

    def __mul__(self, other: "Series | float") -> "Series":
        a, b = self.terms, self._lift(other).terms
        return Series([sum(a[j] * b[k - j] for j in range(k + 1)) for k in range(len(a))])

    def __truediv__(self, other: "Series | float") -> "Series":
        b = self._lift(other).terms
        quotient: list[float] = []
        for k, a in enumerate(self.terms):
            quotient.append((a - sum(quotient[j] * b[k - j] for j in range(k))) / b[0])
        return Series(quotient)

    def __pow__(self, exponent: float) -> "Series":
        return exp(log(self) * exponent)

    def __neg__(self) -> "Series":
        return self * -1.0

    def __sub__(self, other: "Series | float") -> "Series":
        return self + -other

    def __rsub__(self, other: float) -> "Series":
        return -self + other

    def __rtruediv__(self, other: float) -> "Series":
        return self._lift(other) / self

    __radd__ = __add__
    __rmul__ = __mul__


def exp(x: Series) -> Series:
    terms = [math.exp(x.terms[0])]
    for k in range(1, len(x.terms)):
        terms.append(sum(j * x.terms[j] * terms[k - j] for j in range(1, k + 1)) / k)
    return Series(terms)


def log(x: Series) -> Series:
    a = x.terms
    terms = [math.log(a[0])]
    for k in range(1, len(a)):
        terms.append((a[k] - sum(j * terms[j] * a[k - j] for j in range(1, k)) / k) / a[0])
    return Series(terms)


def derivative(build: Callable[[Any], Callable[[Any], Any]], x: float, order: int) -> float:
    """The derivative at ``x`` of the function that ``build`` makes from a math namespace.

    >>> round(derivative(lambda m: lambda x: x * x * m.log(x), 2.0, 3), 12)
    1.0
    """
    if order == 1:
        # A complex step is as exact, and ten times as fast for the order that flashes ask for.
        return float(build(cmath)(complex(x, 1e-30)).imag / 1e-30)
    series = build(sys.modules[__name__])(Series([x, 1.0] + [0.0] * (order - 1)))
    return float(series.terms[order] * math.factorial(order))
