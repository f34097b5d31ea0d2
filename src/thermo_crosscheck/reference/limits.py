"""Where the reference equations stop: at the solid, and at the end of the data that they were fitted to."""

import math

from ..core.errors import NoSuchStateError
from ..core.notices import Doubt, PhaseWarning, RangeWarning
from .state import State

TRACE = 1e-3
"""A component or a phase below this mole fraction cannot put a state out of range, as CO2 in cold air."""
_DILUTE = 0.1
"""Below this reduced density a gas is so nearly ideal that its equation holds at any temperature."""
_MIXTURES_FITTED_TO = 1e8
_ROUNDING = 0.02
"""Kelvins of grace at a triple point, so that water at 0 °C is a liquid."""


def _freezes(phase: State, liquid: bool, index: int) -> bool:
    """Whether a component below its triple point comes out as a solid. In doubt, it does not."""
    T, P, equation = phase.T, phase.P, phase.feed.equation
    x, fluid = phase.xs[index], equation.fluids[index]
    # The ideal solubility, with an entropy of fusion of R, which is less than nearly any solid's.
    if liquid and (math.log(x) > 1 - fluid.T_triple / T or equation.is_frozen(T, phase.xs)):
        return True
    try:
        ln_phi = equation.ln_phis(T, P, phase.density, phase.xs)[index]
    except NoSuchStateError:
        return True
    return math.log(x * P) + ln_phi > fluid.ln_freezing_fugacity(T, P)


def _solid(phase: State, liquid: bool) -> str:
    T = phase.T
    for index, (x, fluid) in enumerate(zip(phase.xs, phase.feed.equation.fluids, strict=True)):
        if T < fluid.T_triple - _ROUNDING and x > TRACE and _freezes(phase, liquid, index):
            if fluid.name == "Helium":  # It stays liquid. Its equation ends where it turns superfluid.
                return f"below the equation's range, which ends at {fluid.T_triple:g} K"
            return f"solid: it is below the triple point of {fluid.name} ({fluid.T_triple:g} K)"
        compressed = x > 1 - TRACE and phase.P > fluid.Pc and T < 4 * fluid.T_triple + 10
        if compressed and T < (melting := fluid.melting_point(phase.P)) - _ROUNDING:
            return f"solid: {fluid.name} melts at {melting:.5g} K at this pressure"
    return ""


def _beyond_data(phase: State) -> str:
    fluids = phase.feed.equation.fluids
    T_max = P_max = 0.0
    for x, fluid in zip(phase.xs, fluids, strict=True):
        T_max, P_max = T_max + x * fluid.T_max, P_max + x * fluid.P_max
    if phase.T > T_max and phase.delta > _DILUTE:
        return f"dense, and above the reference equation's temperatures (to {T_max:.4g} K)"
    if len(fluids) > 1:
        P_max = max(P_max, _MIXTURES_FITTED_TO)
    return f"above the reference equation's pressures (to {P_max:.4g} Pa)" if phase.P > P_max else ""


def is_solid(phase: State, liquid: bool) -> bool:
    return bool(_solid(phase, liquid))


def is_frozen(liquid: State) -> bool:
    """Whether a liquid would be a solid that we have no equation for."""
    equation = liquid.feed.equation
    cold = any(liquid.T < fluid.T_triple or liquid.P > fluid.Pc for fluid in equation.fluids)
    return cold and not equation.is_ice and is_solid(liquid, True)


def is_deep_frozen(phase: State) -> bool:
    """Whether it is dense, and so far below its triple points that its values mean nothing."""
    return not phase.kind and phase.feed.equation.is_frozen(phase.T, phase.xs) and phase.delta > _DILUTE


def frost_doubt(gas: State) -> Doubt:
    """At a dew point even a trace counts, if it would have frozen out before."""
    for index, fluid in enumerate(gas.feed.equation.fluids):
        if gas.T < fluid.T_triple - _ROUNDING and _freezes(gas, False, index):
            return (
                f"solid {fluid.name} forms before this dew point is reached, "
                "and the reference has no such solid",
                RangeWarning,
            )
    return None


def range_doubt(phase: State, liquid: bool) -> Doubt:
    if phase.is_ice:
        return (
            f"at {phase.T:g} K and {phase.P:g} Pa the water comes out as solid ice, "
            "so a dew point is a frost "
            "point. thermo lists the ice among the liquids",
            PhaseWarning,
        )
    if phase.feed.equation.is_ideal:
        return None
    reason = _solid(phase, liquid) or _beyond_data(phase)
    if not reason:
        return None
    return f"at {phase.T:g} K and {phase.P:g} Pa the fluid is out of range, being {reason}", RangeWarning
