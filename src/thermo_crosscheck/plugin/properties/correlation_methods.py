"""A paper's equation or a fit, as a method of a thermo object."""

import math
from collections.abc import Callable
from functools import cache

from ...core import taylor
from ...core.curves import Curve
from ...core.equation import Correlation
from ...core.gases import find_gas
from ...core.notices import Doubt, PhaseWarning, RangeWarning
from ...core.properties import (
    ATMOSPHERE,
    GAS_CONSTANT,
    VAPOR_PRESSURE,
    find_property,
    pressure_band,
)
from ...core.ranges import Range, Values
from ...mixtures.components import by_CAS, complete
from ...papers import correlations, sop_24
from ...reference.pure import find_fluid
from .local_method import Method, numerical_derivative, outside_band
from .thermo_models import native_models


@cache
def _vapor_pressure(CAS: str, exact: bool) -> Callable[[float], float]:
    revised, fluid = correlations(CAS, VAPOR_PRESSURE.name).get("REVISED"), find_fluid(CAS)
    if revised and not exact:
        return revised.scalar()  # several times as fast as the reference
    if fluid:
        return lambda T: fluid.vapor_pressure(min(max(T, fluid.T_triple), fluid.Tc))
    from thermo import VaporPressure

    c = complete(by_CAS(CAS))
    return VaporPressure(CASRN=CAS, Tb=c.Tb, Tc=c.Tc, Pc=c.Pc, omega=c.omega).T_dependent_property  # type: ignore[no-any-return]


class CorrelationMethod(Method):
    """A paper's equation or a fit."""

    by_temperature = True

    def __init__(self, correlation: Correlation) -> None:
        self.correlation, self.quantity = correlation, find_property(correlation.quantity)
        self.family = correlation.family
        gas, (low, high, _) = find_gas(correlation.CAS), correlation.T_range
        self._saturated = correlation.state == "saturation"
        if gas and self._saturated and correlation.status != "unusable":
            low, high = max(low, gas.T_triple), min(high, gas.T_critical)
        super().__init__(correlation.method, correlation.T_range, Range(low, high))
        self._condensed_below = gas.T_condensation - 1e-3 if gas and correlation.state == "1 atm" else 0.0
        self._band = pressure_band(self.quantity, correlation.state, correlation.pressure)
        # Plain floats, for the usual call that is in range and in band.
        self._plain_above = math.inf if self._saturated else max(self.low, self._condensed_below)
        self._lowest_P, self._highest_P, _ = self._band
        self._kg_per_mol = 0.0
        if self.quantity.is_density:
            self._kg_per_mol = (gas.MW if gas else complete(by_CAS(correlation.CAS)).MW) / 1000
        self.f = self._in_thermo_units(correlation.scalar())
        if self.by_temperature:
            self.natives = native_models(correlation, self._kg_per_mol * 1000)

    def _in_thermo_units(self, function: Callable[[Values], Values]) -> Callable[[Values], Values]:
        mass = self._kg_per_mol
        return (lambda T: mass / function(T)) if mass else function

    def temperature_doubt(self, T: float) -> Doubt:
        if not self.limits.holds(T):
            return (
                f"T = {T:g} K is outside its range, {self.limits}, so the value is extrapolated",
                RangeWarning,
            )
        if self.low <= T <= self.high:
            return None
        return f"there is no liquid at {T:g} K, outside the triple and critical points", PhaseWarning

    def _own_pressure(self, T: float) -> float:
        if self._saturated:
            # A gas volume is scaled by this pressure; the others only check their band against it.
            return _vapor_pressure(self.correlation.CAS, self.by_pressure)(min(max(T, self.low), self.high))
        return self.correlation.pressure

    def pressure_doubt(self, T: float, P: float) -> Doubt:
        if self._lowest_P <= P <= self._highest_P and T >= self._plain_above:
            return None
        state, band = self.correlation.state, self._band
        if self._saturated:
            band = pressure_band(self.quantity, state, self._own_pressure(T))
        elif T < self._condensed_below and P > 0.5 * ATMOSPHERE:
            return f"at {T:g} K and 1 atm the gas has condensed", PhaseWarning
        if band.low <= P <= band.high:
            return None
        return outside_band(P, band, f"{self.correlation.pressure:g} Pa" if state == "isobar" else state)

    def derivative(self, T: float, order: int) -> float:
        piece = self.correlation.curve.piece(T)
        return taylor.derivative(lambda m: self._in_thermo_units(piece.function(m)), T, order)

    def integral(self, T1: float, T2: float, over_T: bool) -> float:
        curve = self.correlation.curve
        if isinstance(curve, Curve):
            exact = None if self._kg_per_mol else curve.integral(T1, T2, over_T)
            return super().integral(T1, T2, over_T) if exact is None else exact
        joint = min(max(curve.joint, min(T1, T2)), max(T1, T2))
        return super().integral(T1, joint, over_T) + super().integral(joint, T2, over_T)


class GasVolumeMethod(CorrelationMethod):
    """A gas density, carried to other pressures and past its range at constant compressibility factor."""

    by_temperature, by_pressure = False, True

    def __init__(self, correlation: Correlation) -> None:
        super().__init__(correlation)
        self._density = correlation.scalar()
        self._mass_pressure = self._kg_per_mol * correlation.pressure

    def at(self, obj: object, T: float, P: float) -> tuple[float, Doubt]:
        if self._plain_above <= T <= self.high and self._lowest_P <= P <= self._highest_P:
            return self._mass_pressure / (self._density(T) * P), None
        held = min(max(T, self.limits.low), self.limits.high)
        volume = self.f(held) * self._own_pressure(held) / P * T / held
        return volume, self.temperature_doubt(T) or self.pressure_doubt(T, P)

    def derivative_T(self, T: float, P: float, order: int) -> float:
        if not self.limits.holds(T):
            return self.at(None, T, P)[0] / T if order == 1 else 0.0
        if self._saturated:
            return numerical_derivative(lambda T: self.at(None, T, P)[0], T, order, self.limits)
        return self.derivative(T, order) * self.correlation.pressure / P


class VirialVolumeMethod(Method):
    """V = RT/P + B(T)."""

    by_pressure = True

    def __init__(self, correlation: Correlation) -> None:
        super().__init__(correlation.method, correlation.T_range)
        self.correlation, self._B = correlation, correlation.scalar()

    def at(self, obj: object, T: float, P: float) -> tuple[float, Doubt]:
        if self.low <= T <= self.high and P <= sop_24.PRESSURES.high:
            return GAS_CONSTANT * T / P + self._B(T), None
        # The cubic runs away outside its range, so there Z is held at its value at the nearer end.
        held = min(max(T, self.low), self.high)
        doubt = self.temperature_doubt(T) or outside_band(P, sop_24.PRESSURES, "a dilute gas")
        return (GAS_CONSTANT * held / P + self._B(held)) * T / held, doubt
