"""One phase as the solvers see it, and what they need of the model that it comes from."""

import math
from collections.abc import Sequence
from operator import mul
from typing import NamedTuple, Protocol

from ..core.ranges import Array

SCARCEST = 1e-100
"""The least mole fraction: it stands for infinite dilution."""


class Root(NamedTuple):
    """One phase at the T and P of the problem at hand. No mole fraction is zero."""

    xs: list[float]
    density: float
    delta: float
    """The density in units of about the critical one."""
    ln_phis: list[float]
    model: "Model"

    @property
    def ln_fugacities(self) -> list[float]:
        """Each ln(f/P)."""
        return [math.log(x) + ln_phi for x, ln_phi in zip(self.xs, self.ln_phis, strict=True)]

    @property
    def gibbs(self) -> float:
        """G/RT, from the pure ideal gases."""
        return math.fsum(map(mul, self.xs, self.ln_fugacities))


class Slopes(NamedTuple):
    """The derivatives of each ln φ, and those that a specification of H, S, U or V needs."""

    by_amount: Array
    """For one mole in all, at constant T and P."""
    by_ln_T: Array
    by_ln_P: Array
    Cp_dep: float = math.nan
    """In units of R."""
    ln_V_by_ln_T: float = math.nan
    ln_V_by_ln_P: float = math.nan


class Component(Protocol):
    Tc: float
    T_triple: float
    omega: float

    def ln_vapor_pressure(self, T: float) -> float:
        """An estimate, at any temperature."""

    def ln_liquid_fugacity(self, T: float, P: float) -> float: ...


class Model(Protocol):
    """The reference equation, or a gas and a liquid of thermo's. No state is a ``NoSuchStateError``."""

    is_ice: bool
    water: int | None
    """Its place among the components, if it can freeze out."""

    @property
    def fluids(self) -> Sequence[Component]: ...
    @property
    def ice(self) -> "Model": ...
    def estimated_Tc(self, xs: Sequence[float]) -> float: ...
    def root(self, T: float, P: float, xs: list[float], liquid: bool, near: float | None = None) -> Root: ...
    def slopes(self, T: float, P: float, root: Root) -> Slopes: ...
    def is_real(self, T: float, P: float, root: Root) -> bool:
        """Whether a root that a solver has followed is still on the branch of a gas or of a liquid."""


def normalized(amounts: Sequence[float]) -> list[float]:
    total = sum(amounts)
    return [amount / total + SCARCEST for amount in amounts]


def from_logarithms(ln_amounts: Sequence[float]) -> list[float]:
    """Mole fractions."""
    top = max(ln_amounts)
    return normalized([math.exp(ln_amount - top) for ln_amount in ln_amounts])


def is_same(first: Root, second: Root, tolerance: float) -> bool:
    return abs(first.density / second.density - 1) < tolerance and all(
        abs(math.log(x / y)) < tolerance for x, y in zip(first.xs, second.xs, strict=True)
    )
