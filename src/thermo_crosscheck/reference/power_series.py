"""Ice Ih, and the ideal gas, written as residual Helmholtz energies so that every solver can use them.

Ice has the sublimation pressure of Wagner et al., J. Phys. Chem. Ref. Data 40, 043103 (2011), which holds
down to 50 K. Its enthalpy and heat capacity follow from that. Its volume is that of an elastic solid.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ..core.properties import GAS_CONSTANT
from ..core.ranges import Array
from .potentials import Potentials

WATER = "7732-18-5"
T_TRIPLE = 273.16
_P_TRIPLE = 611.657
_SUBLIMATION = ((-21.2144006, 1 - 0.00333333333), (27.3203819, 1 - 1.20666667), (-6.1059813, 1 - 1.70333333))
"""ln(p/p_triple) = Σ n τᵗ, with τ = T_triple/T."""
_LN_PHI = -4e-4
"""Of the vapor. With it, ice melts a few hundredths of a kelvin below 0 °C, so water at 0 °C is a liquid."""
_DENSITY, _EXPANSION, _MODULUS = 50885.0, 0.033, 9e9
"""At the triple point: the molar density, −∂ln ρ/∂ln T, and the bulk modulus."""
_DELTA = 2.85
"""Ice's density over water's critical density, so that δ means the same as in a fluid."""
_INSOLUBLE = 100.0
"""The residual potential of anything else in ice. It keeps all fugacities equal, at fractions of 10⁻³⁰."""

_Terms = Sequence[tuple[float, float, int]]


def ln_sublimation_pressure(T: float) -> float:
    return math.log(_P_TRIPLE) + sum([n * (T_TRIPLE / T) ** t for n, t in _SUBLIMATION])


class _Derivative:
    def __init__(self, by_tau: int, by_delta: int) -> None:
        self._orders = by_tau, by_delta

    def __get__(self, series: "PowerSeries", owner: type) -> Callable[[], float]:
        i, j = self._orders
        return lambda: series.reduced(i, j) / (series.tau**i * series.delta**j)


def _falling(power: float, order: int) -> float:
    return math.prod([power - step for step in range(order)])


class PowerSeries:
    """A ``Residual`` of the form Σ n τᵗ δᵈ + c ln(τ/δ) + Σ xᵢ bᵢ. It serves one thread."""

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

    def __init__(self, terms: _Terms, c: float, bs: list[float], R: float) -> None:
        self._terms, self._c, self._bs, self._R = terms, c, bs, R
        self._xs: Sequence[float] = [1.0]

    def set_mole_fractions(self, xs: Sequence[float], /) -> None:
        self._xs = xs

    def update(self, inputs: int, density: float, T: float, /) -> None:
        self._ideal = density * self._R * T
        self.tau, self.delta = T_TRIPLE / T, density / self.rhomolar_reducing()
        self._values = [(n * self.tau**t * self.delta**d, t, d) for n, t, d in self._terms]

    def reduced(self, i: int, j: int) -> float:
        """τⁱ δʲ times that derivative."""
        total = sum([value * _falling(t, i) * _falling(d, j) for value, t, d in self._values])
        if i and j:
            return total
        if i or j:
            return total + (self._c if i else -self._c) * _falling(-1, i + j - 1)
        return total + self._c * math.log(self.tau / self.delta)

    def T_reducing(self) -> float:
        return T_TRIPLE

    def rhomolar_reducing(self) -> float:
        return _DENSITY / _DELTA

    def gas_constant(self) -> float:
        return self._R

    def fugacities(self) -> list[float]:
        common = self.reduced(0, 0) + self.reduced(0, 1)
        return [x * self._ideal * math.exp(common + b) for x, b in zip(self._xs, self._bs, strict=True)]

    def potentials(self, T: float, density: float, xs: Array) -> Potentials:
        self.update(0, density, T)
        a, A01, A10, A02, A11, A20 = (
            self.reduced(*orders) for orders in ((0, 0), (0, 1), (1, 0), (0, 2), (1, 1), (2, 0))
        )
        count = len(xs)
        by_amount, by_ln_T = np.full((count, count), 2 * A01 + A02), np.full(count, -A10 - A11)
        values, volume = a + A01 + np.array(self._bs), _DELTA / _DENSITY
        return Potentials(values, by_amount, by_ln_T, 1 + A01, A10, -A10 - A20, volume, np.zeros(count))


def ice(CASs: Sequence[str]) -> PowerSeries:
    """Its energy is RT ln f at zero pressure, plus ½ K V (ρ/ρ₀ − 1)², less that of the ideal gas."""
    half = _MODULUS / (2 * _DENSITY * GAS_CONSTANT * T_TRIPLE)
    constant = 1 + _LN_PHI + math.log(_P_TRIPLE * _DELTA / (_DENSITY * GAS_CONSTANT * T_TRIPLE))
    elastic = [(half * n / _DELTA**d, 1 - d * _EXPANSION, d) for d, n in enumerate((1, -2, 1))]
    terms = [(constant, 0.0, 0), *((n, t, 0) for n, t in _SUBLIMATION), *elastic]
    return PowerSeries(terms, 1.0, [0.0 if CAS == WATER else _INSOLUBLE for CAS in CASs], GAS_CONSTANT)


def ice_delta(T: float, P: float) -> float:
    """The root of P = K r² (r − 1) ρ₀/ρ_triple, where r = ρ/ρ₀."""
    unloaded = (T_TRIPLE / T) ** _EXPANSION
    load, ratio = P / (_MODULUS * unloaded), 1.0
    for _ in range(6):
        ratio -= (ratio * ratio * (ratio - 1) - load) / (ratio * (3 * ratio - 2))
    return float(_DELTA * unloaded * ratio)


def ideal_gas(CASs: Sequence[str], R: float) -> PowerSeries:
    return PowerSeries([], 0.0, [0.0] * len(CASs), R)
