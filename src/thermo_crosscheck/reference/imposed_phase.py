"""A gas or a liquid whose phase the user has named, whether or not that phase is the stable one.

A flowsheet holds such streams: steam counted as a gas at 25 °C, or CO2 dissolved in a broth. Its solvers also
pass through them. So each phase has a value at every T and P. That value is the equation's where the phase
can exist. Elsewhere it is carried on from the nearest state that exists, so that H and S rise with T.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..core.properties import GAS_CONSTANT
from .species import species
from .state import State
from .system import System

_SUPERCOOLED = 0.9
"""A liquid's equation is used down to this part of its triple point."""
_DISSOLVED = 0.98
"""A solute is a liquid up to this part of its critical temperature, above which its Cp would diverge."""
_AZEOTROPIC = 0.15
"""A mixture's dew point is at most this part below its mean boiling point, for each part of impurity."""


class Departures(NamedTuple):
    """Molar H, S and Cp, less those of the ideal gas at the same T and P; and the whole molar volume."""

    H: float
    S: float
    Cp: float
    V: float
    source: State
    """The state of the equation that gave them."""


@lru_cache(maxsize=4096)
def _boiling_point(CAS: str, P: float) -> float:
    from scipy.optimize import brentq

    fluid = species(CAS)
    if P >= fluid.Pc:
        return fluid.Tc
    return float(brentq(lambda T: fluid.ln_vapor_pressure(T) - math.log(P), 1e-3, fluid.Tc, xtol=1e-11))


def _is_subcritical(state: State) -> bool:
    """Whether T and P are below the mixture's reducing point, which for a pure fluid is the critical one."""
    equation, xs = state.feed.equation, state.xs
    T, density = equation.of(xs).T_reducing(), equation.of(xs).rhomolar_reducing()
    return (
        state.T < T and state.P < (1 + equation.at(T, density, xs).dalphar_dDelta()) * density * state.R * T
    )


def _spinodal(state_at: Callable[[float], State], beyond: float, within: float, dense: bool) -> State:
    """The last state of one branch, between a value that is beyond its end and one that is on it."""
    for _ in range(36):
        middle = math.sqrt(beyond * within)
        beyond, within = (beyond, middle) if (state_at(middle).delta > 1) == dense else (middle, within)
    return state_at(within)


def _coldest_liquid(system: System, xs: Sequence[float]) -> float:
    return _SUPERCOOLED * sum([x * fluid.T_triple for x, fluid in zip(xs, system.fluids, strict=True)])


def _as_liquid(state: State, T: float, P: float) -> Departures:
    """A colder liquid has the Cp of ``state``, and a warmer one its heat of condensation."""
    Cp = state.Cp_dep if T <= state.T else 0.0
    S = state.S_dep + Cp * math.log(T / state.T) + GAS_CONSTANT * math.log(P / state.P)
    return Departures(state.H_dep + Cp * (T - state.T), S, Cp, 1 / state.density, state)


def gas(system: System, T: float, P: float, xs: Sequence[float]) -> Departures:
    """Below its boiling point, a gas keeps the departures that it has there."""
    fluids, coldest = list(zip(xs, system.fluids, strict=True)), _coldest_liquid(system, xs)
    if T < sum([x * fluid.Tc for x, fluid in fluids]) and P < sum([x * fluid.Pc for x, fluid in fluids]):
        boiling = sum([x * _boiling_point(fluid.CAS, P) for x, fluid in fluids])
        coldest = boiling * (1 - _AZEOTROPIC * (1 - max(xs)))
    state = system.state(max(T, coldest), P, xs, liquid=False)
    if state.delta > 1:
        if not _is_subcritical(state):
            return _as_liquid(state, T, P)
        hottest = max(fluid.Tc for _, fluid in fluids)
        state = _spinodal(lambda T: system.state(T, P, xs, liquid=False), state.T, hottest, dense=False)
    Cp = state.Cp_dep if T >= state.T else 0.0
    return Departures(state.H_dep, state.S_dep, Cp, T / (state.T * state.density), state)


def liquid(system: System, T: float, P: float, xs: Sequence[float], solute: bool = False) -> Departures:
    """Below its vapor pressure, a pure liquid is the saturated one. Above its critical point it is the fluid.

    A ``solute`` stays a liquid at any temperature, since its solvent keeps it dense.
    """
    own_T, own_P = max(T, _coldest_liquid(system, xs)), P
    if len(xs) == 1:
        fluid = species(system.CASs[0])
        own_T = min(own_T, _DISSOLVED * fluid.Tc) if solute else own_T
        if own_T < fluid.Tc:
            own_P = max(P, math.exp(fluid.ln_vapor_pressure(own_T)))
    state = system.state(own_T, own_P, xs, liquid=True)
    if state.delta < 1 and _is_subcritical(state):
        state = _spinodal(lambda P: system.state(own_T, P, xs, liquid=True), own_P, 1e8, dense=True)
        return _as_liquid(state, T, P)._replace(Cp=0.0)
    return _as_liquid(state, T, P)
