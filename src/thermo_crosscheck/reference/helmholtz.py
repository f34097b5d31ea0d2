"""The residual Helmholtz energy of a mixture, with any parameters for its pairs.

CoolProp refuses a mixture with a pair that it lacks, and gives no derivatives by composition. So the sum of
Kunz and Wagner, J. Chem. Eng. Data 57, 3032 (2012), is put together here from CoolProp's pure fluids and
departure functions.
"""

import math
from collections.abc import Callable, Sequence
from itertools import combinations, permutations
from operator import methodcaller, mul
from typing import NamedTuple, Protocol

import numpy as np

from ..core.properties import GAS_CONSTANT
from ..core.ranges import Array
from .library import coolprop, names_by_CAS, state
from .pairs.mixing import Mixing
from .pairs.parameters import REDUCING, reducing_state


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


def coolprop_mixture(CASs: Sequence[str], mixing: Mixing) -> Residual | None:
    """A new state of CoolProp's with these parameters, less any excess term. None if it lacks a pair."""
    try:
        made = coolprop().AbstractState("HEOS", "&".join(names_by_CAS()[CAS] for CAS in CASs))
    except (ValueError, RuntimeError):
        return None
    made.specify_phase(coolprop().iphase_gas)
    for (i, first), (j, second) in combinations(enumerate(CASs), 2):
        pair = mixing.pair(first, second)
        for name, value in zip((*REDUCING, "Fij"), (*pair.reducing(first), pair.Fij), strict=True):
            made.set_binary_interaction_double(i, j, name, value)
    residual: Residual = made
    return residual


class ReducingFunctions:
    """The reducing temperature and volume. Each is Y = ΣΣ β γ Yᵢⱼ xᵢ xⱼ (xᵢ + xⱼ)/(β² xᵢ + xⱼ)."""

    def __init__(self, CASs: Sequence[str], mixing: Mixing) -> None:
        Ts, Vs = np.array([reducing_state(CAS) for CAS in CASs]).T
        sizes = np.cbrt(Vs) / 2
        cross = np.array([np.sqrt(np.outer(Ts, Ts)), np.add.outer(sizes, sizes) ** 3])
        parameters = np.ones((4, len(CASs), len(CASs)))
        for (i, first), (j, second) in permutations(enumerate(CASs), 2):
            parameters[:, i, j] = mixing.pair(first, second).reducing(first)
        betas, gammas = parameters[::2], parameters[1::2]
        self._squares, self._symmetric = betas**2, 2 * betas * gammas * cross
        self._skew = self._symmetric * (1 - self._squares)

    def _ratios(self, xs: Array) -> tuple[Array, Array]:
        column = xs[:, None]
        below = self._squares * column + xs
        return column / below, xs / below

    def gradients(self, xs: Array) -> Array:
        """A row for each function. Y is homogeneous of the second degree, so it is half of ``row @ xs``."""
        own, other = self._ratios(xs)
        return np.asarray((self._symmetric + self._skew * (own + own * other)) @ xs)

    def hessians(self, xs: Array) -> Array:
        own, other = self._ratios(xs)
        square = other * other
        hessians: Array = self._symmetric + self._skew * own * (1 + other - 2 * square)
        hessians.reshape(2, -1)[:, :: len(xs) + 1] += 2 * (self._skew * square * other).sum(axis=2)
        return hessians

    def volume(self, xs: Sequence[float]) -> tuple[float, list[float]]:
        """The reducing volume, and each n ∂ln V/∂nᵢ."""
        slopes = self.gradients(np.array(xs))[1].tolist()
        value = sum(map(mul, xs, slopes)) / 2
        return value, [slope / value - 2 for slope in slopes]


class _Part(NamedTuple):
    """A pure fluid or an equimolar pair, which is evaluated at the mixture's τ and δ."""

    residual: Residual
    T: float
    density: float


def _part(residual: Residual) -> _Part:
    return _Part(residual, residual.T_reducing(), residual.rhomolar_reducing())


def _departure_function(CASs: tuple[str, str]) -> str:
    """Its name in CoolProp's library, or nothing."""
    keys = [coolprop().get_fluid_param_string(names_by_CAS()[CAS], "CAS") for CAS in CASs]
    for order in (keys, keys[::-1]):
        try:
            return str(coolprop().get_mixture_binary_pair_data(*order, "function"))
        except ValueError:
            continue
    return ""


class Parts:
    """The functions of τ and δ that the energy is a sum of. Like CoolProp's states, it serves one thread.

    The energy is Σ xᵢ αᵢ + Σ ½ (x F x) α_departure, with a matrix F for each departure function.
    """

    def __init__(self, CASs: Sequence[str], mixing: Mixing) -> None:
        count, names = len(CASs), [names_by_CAS()[CAS] for CAS in CASs]
        # Several pairs may share one function, which is then evaluated once.
        users: dict[str, list[tuple[int, int, float]]] = {}
        for (i, first), (j, second) in combinations(enumerate(CASs), 2):
            if (F := mixing.pair(first, second).Fij) and (name := _departure_function((first, second))):
                users.setdefault(name, []).append((i, j, F))
        self._parts = [_part(state(name, True)) for name in names]
        self.Fs = np.zeros((len(users), count, count))
        self.functions = np.eye(count + len(users))
        """Turns the values of the parts into those of the pure fluids and the departure functions."""
        for index, pairs in enumerate(users.values()):
            for i, j, F in pairs:
                self.Fs[index, i, j] = self.Fs[index, j, i] = F
            binary = coolprop().AbstractState("HEOS", f"{names[i]}&{names[j]}")
            binary.specify_phase(coolprop().iphase_gas)
            binary.set_binary_interaction_double(0, 1, "Fij", 1.0)
            binary.set_mole_fractions([0.5, 0.5])
            self._parts.append(_part(binary))
            # A departure is four times what the equimolar mixture has beyond the mean of the two fluids.
            self.functions[count + index, [i, j, count + index]] = -2, -2, 4
        self.residuals = [part.residual for part in self._parts]
        self._inputs = coolprop().DmolarT_INPUTS

    def update(self, tau: float, delta: float) -> None:
        inputs = self._inputs
        for residual, T, density in self._parts:
            residual.update(inputs, delta * density, T / tau)


class _Sum:
    """A derivative of the mixture's energy, as the weighted sum of its parts'."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._read = methodcaller(name)

    def __get__(self, mixture: "Assembled", owner: type) -> Callable[[], float]:
        return lambda: sum(map(mul, mixture.weights, map(self._read, mixture.parts.residuals)))


class Assembled:
    """A :class:`Residual` for fluids that CoolProp will not mix."""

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

    def __init__(self, parts: Parts, reducing: ReducingFunctions) -> None:
        self.parts, self._reducing = parts, reducing
        self._xs: list[float] = []

    def set_mole_fractions(self, xs: Sequence[float], /) -> None:
        if xs == self._xs:
            return
        self._xs, fractions = list(xs), np.array(xs)
        self._gradients = self._reducing.gradients(fractions).tolist()
        self._Tr, self._Vr = (sum(map(mul, xs, row)) / 2 for row in self._gradients)
        self.weights = self._xs
        if len(self.parts.Fs):
            self._partners = self.parts.Fs @ fractions
            shares = np.concatenate([fractions, self._partners @ fractions / 2])
            self.weights = (shares @ self.parts.functions).tolist()

    def update(self, inputs: int, density: float, T: float, /) -> None:
        self._density, self._T = density, T
        self.parts.update(self._Tr / T, density * self._Vr)

    def T_reducing(self) -> float:
        return self._Tr

    def rhomolar_reducing(self) -> float:
        return 1 / self._Vr

    def gas_constant(self) -> float:
        return GAS_CONSTANT

    def fugacities(self) -> list[float]:
        xs, count = self._xs, len(self._xs)
        slopes = energies = [residual.alphar() for residual in self.parts.residuals]
        if len(energies) > count:
            functions = self.parts.functions @ energies
            slopes = (functions[:count] + functions[count:] @ self._partners).tolist()
        by_Vr, by_Tr = self._density * self.dalphar_dDelta(), self.dalphar_dTau() / self._T
        common = sum(map(mul, self.weights, energies)) - sum(map(mul, xs, slopes))
        common -= by_Vr * self._Vr + 2 * by_Tr * self._Tr
        ideal = self._density * GAS_CONSTANT * self._T
        return [
            x * ideal * math.exp(common + slope + by_Tr * temperature + by_Vr * volume)
            for x, slope, temperature, volume in zip(xs, slopes, *self._gradients, strict=True)
        ]
