"""The residual Helmholtz energy of a mixture, also where CoolProp has no parameters for a pair.

CoolProp refuses such a mixture, and its own remedy changes its library for the whole process. So the sum of
Kunz and Wagner, J. Chem. Eng. Data 57, 3032 (2012), is put together here from CoolProp's pure fluids and
pairs. A missing pair has the Lorentz-Berthelot rule: β = γ = 1, and no departure function.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations
from operator import methodcaller, mul
from typing import NamedTuple, Protocol

from ..core.properties import GAS_CONSTANT
from .library import state


class Residual(Protocol):
    """What is read from a CoolProp state, by CoolProp's names. τ = T_reducing/T and δ = ρ/ρ_reducing."""

    def set_mole_fractions(self, xs: Sequence[float], /) -> None: ...
    def update(self, inputs: int, density: float, T: float, /) -> None: ...
    def T_reducing(self) -> float: ...
    def rhomolar_reducing(self) -> float: ...
    def gas_constant(self) -> float: ...
    def fugacities(self) -> list[float]: ...
    def alphar(self) -> float: ...
    def dalphar_dDelta(self) -> float: ...
    def dalphar_dTau(self) -> float: ...
    def d2alphar_dDelta2(self) -> float: ...
    def d2alphar_dDelta_dTau(self) -> float: ...
    def d2alphar_dTau2(self) -> float: ...
    def d3alphar_dDelta3(self) -> float: ...
    def d3alphar_dDelta2_dTau(self) -> float: ...
    def d3alphar_dDelta_dTau2(self) -> float: ...
    def d3alphar_dTau3(self) -> float: ...


class Pair(NamedTuple):
    betaT: float = 1.0
    gammaT: float = 1.0
    betaV: float = 1.0
    gammaV: float = 1.0
    Fij: float = 0.0


@cache
def pair(first: str, second: str) -> Pair | None:
    """CoolProp's parameters for two fluids, if it has any."""
    try:
        binary = state(f"{first}&{second}", True)
    except (ValueError, RuntimeError):
        return None
    return Pair(*(binary.get_binary_interaction_double(0, 1, name) for name in Pair._fields))


class _ReducingFunction:
    """Y(x) = Σ xᵢ² Yᵢ + Σ 2 β γ Yᵢⱼ xᵢ xⱼ (xᵢ + xⱼ)/(β² xᵢ + xⱼ)."""

    def __init__(self, pure: list[float], cross: list[tuple[int, int, float, float]]) -> None:
        self._pure = pure
        self._cross = [(i, j, beta * beta, 2 * beta * value) for i, j, beta, value in cross]

    def __call__(self, xs: Sequence[float]) -> tuple[float, list[float]]:
        """Y, and each n ∂ln Y/∂nᵢ."""
        slopes = [2 * x * value for x, value in zip(xs, self._pure, strict=True)]
        for i, j, beta2, factor in self._cross:
            xi, xj = xs[i], xs[j]
            below = beta2 * xi + xj
            ratio, product = (xi + xj) / below, xi * xj / below
            slopes[i] += factor * (xj * ratio + product * (1 - beta2 * ratio))
            slopes[j] += factor * (xi * ratio + product * (1 - ratio))
        # Y is homogeneous of the second degree.
        value = sum(map(mul, xs, slopes)) / 2
        return value, [slope / value - 2 for slope in slopes]


class _Part(NamedTuple):
    """A pure fluid or an equimolar pair, which is evaluated at the mixture's τ and δ."""

    residual: Residual
    T: float
    density: float


def _part(*names: str) -> _Part:
    residual: Residual = state("&".join(names), True)
    residual.set_mole_fractions([1 / len(names)] * len(names))
    return _Part(residual, residual.T_reducing(), residual.rhomolar_reducing())


class _Sum:
    """A derivative of the mixture's energy, as the weighted sum of its parts'."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._read = methodcaller(name)

    def __get__(self, mixture: "Assembled", owner: type) -> Callable[[], float]:
        return lambda: sum(map(mul, mixture.weights, map(self._read, mixture.residuals)))


class Assembled:
    """A :class:`Residual` for fluids that CoolProp will not mix. Like CoolProp's, it serves one thread."""

    alphar = _Sum()
    dalphar_dDelta = _Sum()
    dalphar_dTau = _Sum()
    d2alphar_dDelta2 = _Sum()
    d2alphar_dDelta_dTau = _Sum()
    d2alphar_dTau2 = _Sum()
    d3alphar_dDelta3 = _Sum()
    d3alphar_dDelta2_dTau = _Sum()
    d3alphar_dDelta_dTau2 = _Sum()
    d3alphar_dTau3 = _Sum()

    def __init__(self, names: Sequence[str]) -> None:
        pure = [_part(name) for name in names]
        pairs = {(i, j): pair(names[i], names[j]) or Pair() for i, j in combinations(range(len(names)), 2)}
        self._departures = [indices for indices, parameters in pairs.items() if parameters.Fij]
        self._parts = pure + [_part(names[i], names[j]) for i, j in self._departures]
        self.residuals = [part.residual for part in self._parts]
        self._xs: list[float] = []
        Ts, Vs = [part.T for part in pure], [1 / part.density for part in pure]
        self._temperature = _ReducingFunction(
            Ts, [(i, j, p.betaT, p.gammaT * math.sqrt(Ts[i] * Ts[j])) for (i, j), p in pairs.items()]
        )
        sizes = [math.cbrt(V) / 2 for V in Vs]
        self._volume = _ReducingFunction(
            Vs, [(i, j, p.betaV, p.gammaV * (sizes[i] + sizes[j]) ** 3) for (i, j), p in pairs.items()]
        )

    def set_mole_fractions(self, xs: Sequence[float], /) -> None:
        for binary in self.residuals[len(xs) :]:
            binary.set_mole_fractions([0.5, 0.5])
        if xs == self._xs:
            return
        self._xs = list(xs)
        self._Tr, self._Tr_slopes = self._temperature(xs)
        self._Vr, self._Vr_slopes = self._volume(xs)
        # A pair's departure is four times what its equimolar mixture has beyond the mean of the two fluids.
        self.weights = list(xs)
        for i, j in self._departures:
            product = xs[i] * xs[j]
            self.weights[i] -= 2 * product
            self.weights[j] -= 2 * product
            self.weights.append(4 * product)

    def update(self, inputs: int, density: float, T: float, /) -> None:
        self._density, self._T = density, T
        delta, reduced_T = density * self._Vr, T / self._Tr
        for residual, own_T, own_density in self._parts:
            residual.update(inputs, delta * own_density, reduced_T * own_T)

    def T_reducing(self) -> float:
        return self._Tr

    def rhomolar_reducing(self) -> float:
        return 1 / self._Vr

    def gas_constant(self) -> float:
        return GAS_CONSTANT

    def fugacities(self) -> list[float]:
        xs, energies = self._xs, [residual.alphar() for residual in self.residuals]
        slopes = energies[: len(xs)]
        for (i, j), energy in zip(self._departures, energies[len(xs) :], strict=True):
            departure = 4 * energy - 2 * (energies[i] + energies[j])
            slopes[i] += xs[j] * departure
            slopes[j] += xs[i] * departure
        common = sum(map(mul, self.weights, energies)) - sum(map(mul, xs, slopes))
        by_density = self._density * self._Vr * self.dalphar_dDelta()
        by_T = self._Tr / self._T * self.dalphar_dTau()
        ideal = self._density * GAS_CONSTANT * self._T
        return [
            x * ideal * math.exp(common + slope + by_density * (1 + volume) + by_T * temperature)
            for x, slope, volume, temperature in zip(
                xs, slopes, self._Vr_slopes, self._Tr_slopes, strict=True
            )
        ]
