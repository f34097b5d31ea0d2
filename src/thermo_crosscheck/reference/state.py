"""One phase of a pure fluid or mixture, from which every value is read."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..core.errors import NoSuchStateError
from ..core.ranges import Array
from .equation import Equation, equation
from .pairs.mixing import Mixing
from .roots import SCARCEST, Root


class Feed(NamedTuple):
    """Mole fractions without the zeros, so that an absent component changes nothing."""

    equation: Equation
    xs: list[float]
    present: Sequence[int]
    """The place of each among ``CASs``."""
    CASs: tuple[str, ...]
    mixing: Mixing | None = None
    """Of all the components."""

    def spread(self, xs: list[float], absent: float = 0.0) -> list[float]:
        """With the absent components put back."""
        if len(xs) == len(self.CASs):
            return xs[:]
        by_index = dict(zip(self.present, xs, strict=True))
        return [by_index.get(index, absent) for index in range(len(self.CASs))]


class State:
    """SI and molar. Departures are from the ideal gas at the same T and P. Each value is found when read.

    ``_Anm`` is τⁿ δᵐ times that derivative of the residual Helmholtz energy.
    """

    def __init__(self, feed: Feed, T: float, P: float, density: float, xs: list[float]) -> None:
        self.feed, self.T, self.P, self.density, self.xs = feed, T, P, density, xs

    def __repr__(self) -> str:
        return f"State(T={self.T!r}, P={self.P!r}, density={self.density!r}, zs={self.zs!r})"

    @property
    def zs(self) -> list[float]:
        return self.feed.spread(self.xs)

    @property
    def R(self) -> float:
        """The equation's own gas constant, which for a pure fluid may be an older value."""
        return self.feed.equation.R

    @property
    def Z(self) -> float:
        return self.P / (self.density * self.R * self.T)

    @property
    def MW(self) -> float:
        return sum(x * fluid.MW for x, fluid in zip(self.xs, self.feed.equation.fluids, strict=True))

    @property
    def delta(self) -> float:
        """The density in units of the reducing density, which is about the critical one."""
        return self.density / self.feed.equation.of(self.xs).rhomolar_reducing()

    @property
    def is_ice(self) -> bool:
        return self.feed.equation.is_ice

    @property
    def kind(self) -> str:
        """Which equation it is of, for a saved state: "ice", "ideal_gas", or nothing."""
        return "ice" if self.is_ice else "ideal_gas" if self.feed.equation.is_ideal else ""

    @property
    def is_liquid(self) -> bool:
        """Whether it is dense, and below its estimated critical temperature."""
        equation = self.feed.equation
        return self.T < equation.estimated_Tc(self.xs) and self.delta > 1 and not equation.is_ideal

    @property
    def own_pressure(self) -> float:
        """That of the equation at this density. ``P`` is the one that was asked for."""
        return self.density * self.R * self.T * (1 + self._second_order[1])

    @cached_property
    def _second_order(self) -> tuple[float, float, float, float, float, float]:
        """A00, A01, A10, A02, A11 and A20."""
        residual = self.feed.equation.at(self.T, self.density, self.xs)
        tau, delta = residual.T_reducing() / self.T, self.density / residual.rhomolar_reducing()
        return (
            residual.alphar(),
            delta * residual.dalphar_dDelta(),
            tau * residual.dalphar_dTau(),
            delta * delta * residual.d2alphar_dDelta2(),
            tau * delta * residual.d2alphar_dDelta_dTau(),
            tau * tau * residual.d2alphar_dTau2(),
        )

    @cached_property
    def _third_order(self) -> tuple[float, float, float, float]:
        """A03, A12, A21 and A30."""
        residual = self.feed.equation.at(self.T, self.density, self.xs)
        tau, delta = residual.T_reducing() / self.T, self.density / residual.rhomolar_reducing()
        return (
            delta**3 * residual.d3alphar_dDelta3(),
            tau * delta**2 * residual.d3alphar_dDelta2_dTau(),
            tau**2 * delta * residual.d3alphar_dDelta_dTau2(),
            tau**3 * residual.d3alphar_dTau3(),
        )

    def _positive_pressure(self) -> float:
        if not self.P > 0:
            raise NoSuchStateError(
                "the pressure is not positive here, so there is no ideal gas to depart from"
            )
        return self.P

    @property
    def H_dep(self) -> float:
        _, A01, A10, _, _, _ = self._second_order
        return self.R * self.T * (A01 + A10)

    @property
    def S_dep(self) -> float:
        A00, _, A10, _, _, _ = self._second_order
        self._positive_pressure()
        return self.R * (A10 - A00 + math.log(self.Z))

    @property
    def G_dep(self) -> float:
        return self.H_dep - self.T * self.S_dep

    @property
    def Cv_dep(self) -> float:
        return -self.R * self._second_order[5]

    @property
    def Cp_dep(self) -> float:
        return self.Cv_dep + self.T * (self.dP_dT / self.density) ** 2 / self.dP_drho - self.R

    @property
    def dCv_dep_dT(self) -> float:
        """At constant density."""
        return self.R * (2 * self._second_order[5] + self._third_order[3]) / self.T

    @property
    def dP_dT(self) -> float:
        _, A01, _, _, A11, _ = self._second_order
        return self.density * self.R * (1 + A01 - A11)

    @property
    def dP_drho(self) -> float:
        _, A01, _, A02, _, _ = self._second_order
        return self.R * self.T * (1 + 2 * A01 + A02)

    @property
    def d2P_dT2(self) -> float:
        return self.density * self.R * self._third_order[2] / self.T

    @property
    def d2P_drho2(self) -> float:
        _, A01, _, A02, _, _ = self._second_order
        return self.R * self.T * (2 * A01 + 4 * A02 + self._third_order[0]) / self.density

    @property
    def d2P_dTdrho(self) -> float:
        _, A01, _, A02, A11, _ = self._second_order
        return self.R * (1 + 2 * A01 + A02 - 2 * A11 - self._third_order[1])

    @cached_property
    def _with_absent(self) -> tuple[Equation, list[float]]:
        """The equation of all the components, the absent ones at infinite dilution."""
        feed = self.feed
        if len(self.xs) == len(feed.CASs):
            return feed.equation, self.xs
        whole = equation(feed.CASs, feed.mixing)
        return getattr(whole, self.kind) if self.kind else whole, feed.spread(self.xs, SCARCEST)

    @cached_property
    def ln_phis(self) -> list[float]:
        T, P = self.T, self._positive_pressure()
        own = self.feed.equation.ln_phis(T, P, self.density, self.xs)
        if len(own) == len(self.feed.CASs):
            return own
        whole, zs = self._with_absent
        ln_phis = whole.ln_phis(T, P, self.density, zs)
        for index, value in zip(self.feed.present, own, strict=True):
            ln_phis[index] = value
        return ln_phis

    @cached_property
    def _potentials(self) -> tuple[Array, Array]:
        """The derivatives of each residual μ/RT, by ln ρ and by ln T."""
        whole, zs = self._with_absent
        found = whole.potentials(self.T, self.density, np.array(zs))
        return found.by_amount @ zs, found.by_ln_T

    @cached_property
    def dlnphis_dP(self) -> list[float]:
        """At constant T."""
        # Without the ideal gas's part, which would drown the rest at low pressure.
        _, A01, _, A02, _, _ = self._second_order
        slopes = (self._potentials[0] - (A01 + A02) / self.Z) / (self.density * self.dP_drho)
        return list(slopes.tolist())

    @cached_property
    def dlnphis_dT(self) -> list[float]:
        """At constant P."""
        by_density, by_T = self._potentials
        expansion = self.dP_dT / (self.density * self.dP_drho)
        return list(((1 + by_T) / self.T - (1 + by_density) * expansion).tolist())

    @cached_property
    def dlnphis_dns(self) -> list[list[float]]:
        """∂ln φᵢ/∂nⱼ at constant T and P, for one mole in all."""
        whole, zs = self._with_absent
        return list(
            whole.slopes(self.T, self.P, Root(zs, self.density, self.delta, [], whole)).by_amount.tolist()
        )


class Share(NamedTuple):
    """A phase, and its mole fraction of the whole."""

    fraction: float
    state: State
    liquid: bool


class Equilibrium(NamedTuple):
    """The phases that coexist: the gas first if there is one, then the liquids from the lightest."""

    T: float
    P: float
    shares: tuple[Share, ...]

    @property
    def gas(self) -> Share | None:
        return None if self.shares[0].liquid else self.shares[0]

    @property
    def liquids(self) -> tuple[Share, ...]:
        return self.shares if self.shares[0].liquid else self.shares[1:]

    @property
    def vapor_fraction(self) -> float:
        return 0.0 if self.shares[0].liquid else self.shares[0].fraction

    @property
    def zs(self) -> list[float]:
        """Of the feed."""
        feed = self.shares[0].state.feed
        return feed.spread(feed.xs)

    @property
    def volume(self) -> float:
        return sum(share.fraction / share.state.density for share in self.shares)

    @property
    def H_dep(self) -> float:
        return sum(share.fraction * share.state.H_dep for share in self.shares)

    @property
    def S_dep(self) -> float:
        return sum(share.fraction * share.state.S_dep for share in self.shares)


def alone(state: State, liquid: bool) -> Equilibrium:
    return Equilibrium(state.T, state.P, (Share(1.0, state, liquid),))
