"""Our methods for a pure fluid, in thermo's units and with the interface of its local methods."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

from fluids.numerics import derivative, quad

from ...core import taylor
from ...core.curves import Curve
from ...core.equation import AS_PRINTED, Correlation
from ...core.errors import NoSuchStateError
from ...core.gases import find_gas
from ...core.notices import CrosscheckWarning, FallbackWarning, PhaseWarning, RangeWarning
from ...core.properties import (
    ATMOSPHERE,
    GAS_CONSTANT,
    GAS_DENSITY,
    GAS_VISCOSITY,
    HEAT_CAPACITY,
    REFERENCE_EOS,
    SECOND_VIRIAL,
    VAPOR_PRESSURE,
    Property,
    find_property,
    pressure_band,
)
from ...core.ranges import Range
from ...mixtures import models
from ...mixtures.components import Known, by_CAS, complete
from ...papers import correlations, sop_24
from ...reference.pure import Fluid, find_fluid
from .thermo_models import Native, native_models

Doubt = tuple[str, type[CrosscheckWarning]] | None
"""Why a value should not be trusted, and the warning to say so with."""

_ANY_TEMPERATURE = Range(1.0, 1e4)


def numerical_derivative(
    f: Callable[[float], float], x: float, order: int, limits: Range | None = None
) -> float:
    """With a step that grows with the order; thermo's fixed step leaves only noise from the second on."""
    bounds = {"lower_limit": limits.low, "upper_limit": limits.high} if limits else {}
    return float(derivative(f, x, dx=x * 1e-5 * 8 ** (order - 1), n=order, order=1 + 2 * order, **bounds))


class Method:
    """``f`` gives the value at a temperature, ``at`` the value at a temperature and pressure."""

    by_temperature = False
    """Whether it is chosen by ``.method``."""
    by_pressure = False
    """Whether it is chosen by ``.method_P``."""
    extrapolates = True
    family = ""
    f: Callable[[float], float]

    def __init__(self, name: str, limits: Range, trusted: Range | None = None) -> None:
        self.name, self.limits = name, limits
        self.low, self.high, _ = trusted or limits
        self.natives: list[Native] = []

    def temperature_doubt(self, T: float) -> Doubt:
        if self.low <= T <= self.high:
            return None
        return f"T = {T:g} K is outside its range, {self.low:g}-{self.high:g} K", RangeWarning

    def pressure_doubt(self, T: float, P: float) -> Doubt:
        """About taking the value of ``f`` for the value at ``P``."""
        return None

    def at(self, obj: Any, T: float, P: float) -> tuple[float, Doubt]:
        raise NotImplementedError

    def derivative(self, T: float, order: int) -> float:
        return numerical_derivative(self.f, T, order, self.limits)

    def integral(self, T1: float, T2: float, over_T: bool) -> float:
        return float(quad((lambda T: self.f(T) / T) if over_T else self.f, T1, T2)[0])

    def f_der(self, T: float) -> float:
        return self.derivative(T, 1)

    def f_der2(self, T: float) -> float:
        return self.derivative(T, 2)

    def f_der3(self, T: float) -> float:
        return self.derivative(T, 3)

    def f_int(self, T1: float, T2: float) -> float:
        return self.integral(T1, T2, False)

    def f_int_over_T(self, T1: float, T2: float) -> float:
        return self.integral(T1, T2, True)


def _outside_band(P: float, band: Range, state: str, remedy: str = "") -> Doubt:
    if band.low <= P <= band.high:
        return None
    return f"P = {P:g} Pa is outside its band, {band}: it is made for {state}{remedy}", RangeWarning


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
        self._kg_per_mol = 0.0
        if self.quantity.is_density:
            self._kg_per_mol = (gas.MW if gas else complete(by_CAS(correlation.CAS)).MW) / 1000
        self.f = self._in_thermo_units(correlation.scalar())
        if self.by_temperature:
            self.natives = native_models(correlation, self._kg_per_mol * 1000)

    def _in_thermo_units(self, function: Callable[[Any], Any]) -> Callable[[Any], Any]:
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
        state, band = self.correlation.state, self._band
        if self._saturated:
            band = pressure_band(self.quantity, state, self._own_pressure(T))
        elif T < self._condensed_below and P > 0.5 * ATMOSPHERE:
            return f"at {T:g} K and 1 atm the gas has condensed", PhaseWarning
        if band.low <= P <= band.high:
            return None
        return _outside_band(P, band, f"{self.correlation.pressure:g} Pa" if state == "isobar" else state)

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
        self._plain_above = math.inf if self._saturated else max(self.low, self._condensed_below)
        self._lowest_P, self._highest_P, _ = self._band
        self._mass_pressure = self._kg_per_mol * correlation.pressure

    def at(self, obj: Any, T: float, P: float) -> tuple[float, Doubt]:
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

    def at(self, obj: Any, T: float, P: float) -> tuple[float, Doubt]:
        if self.low <= T <= self.high and P <= sop_24.PRESSURES.high:
            return GAS_CONSTANT * T / P + self._B(T), None
        # The cubic runs away outside its range, so there Z is held at its value at the nearer end.
        held = min(max(T, self.low), self.high)
        doubt = self.temperature_doubt(T) or _outside_band(P, sop_24.PRESSURES, "a dilute gas")
        return (GAS_CONSTANT * held / P + self._B(held)) * T / held, doubt


class ReferenceMethod(Method):
    extrapolates = False

    def __init__(self, fluid: Fluid, quantity: Property) -> None:
        exists = fluid.limits(quantity)
        super().__init__(REFERENCE_EOS, _ANY_TEMPERATURE if quantity is HEAT_CAPACITY else exists, exists)
        self.fluid, self.quantity = fluid, quantity
        self.by_temperature, self.by_pressure = quantity is not GAS_DENSITY, quantity.phase is not None
        self._kg_per_mol = fluid.MW / 1000 if quantity.is_density else 0.0
        self.f = fluid.ideal_heat_capacity if quantity is HEAT_CAPACITY else self._at_own_state

    def _at_own_state(self, T: float) -> float:
        if self.quantity is GAS_VISCOSITY:
            return self.fluid.at_atmosphere_or_saturated(self.quantity, T)
        value = self.fluid.value(self.quantity, T, "saturation")
        return self._kg_per_mol / value if self._kg_per_mol else value

    def at(self, obj: Any, T: float, P: float) -> tuple[float, Doubt]:
        value = self.fluid.value(self.quantity, T, P)
        return self._kg_per_mol / value if self._kg_per_mol else value, None

    def pressure_doubt(self, T: float, P: float) -> Doubt:
        state = self.quantity.state
        own = self.fluid.vapor_pressure(T) if state == "saturation" and self.limits.holds(T) else P
        remedy = f". Select {REFERENCE_EOS} as method_P too, as use() does, and it follows the pressure"
        return _outside_band(P, pressure_band(self.quantity, state, own), state, remedy)

    def integral(self, T1: float, T2: float, over_T: bool) -> float:
        if self.quantity is HEAT_CAPACITY:
            return self.fluid.ideal_heat_capacity_integral(T1, T2, over_T)
        return super().integral(T1, T2, over_T)


def known_constants(CAS: str, obj: Any, Tb: float | None) -> Known:
    """What a pure ``ViscosityGas`` knows of its component."""
    return (CAS, obj.MW, obj.Tc, obj.Pc, obj.Zc, Tb)


def evaluate_model(chosen: models.Model, T: float, P: float, pure: list[Any]) -> tuple[float, Doubt]:
    """A mixture model inside thermo, where ``pure`` holds the components' ``ViscosityGas`` objects."""
    source = (lambda index, T: pure[index].T_dependent_property(T)) if chosen.fallback and pure else None
    reason = chosen.not_gas(T, P)
    doubt: Doubt = None
    if reason:
        doubt = f"at {T:g} K and {P:g} Pa the fluid is {reason}", PhaseWarning
    elif P > chosen.pressures.high:
        doubt = (
            f"P = {P:g} Pa is beyond the pressures at which it was tested, {chosen.pressures}",
            RangeWarning,
        )
    elif chosen.fallback:
        doubt = chosen.fallback, FallbackWarning
    try:
        return chosen.value(T, P, source), doubt
    except NoSuchStateError as error:
        raise NoSuchStateError(f"{reason}; {error}" if reason else str(error)) from None


class OneComponentMethod(Method):
    """A mixture's viscosity method, on a pure gas."""

    by_pressure = True

    def __init__(self, name: str) -> None:
        super().__init__(name, _ANY_TEMPERATURE)

    def at(self, obj: Any, T: float, P: float) -> tuple[float, Doubt]:
        known = known_constants(obj.CASRN, obj, obj._crosscheck.boiling_points[0])
        return evaluate_model(models.model(self.name, (known,), (1.0,)), T, P, [obj])


def from_correlation(correlation: Correlation) -> Method:
    if correlation.quantity == SECOND_VIRIAL.name:
        return VirialVolumeMethod(correlation)
    is_gas_density = correlation.quantity == GAS_DENSITY.name
    return GasVolumeMethod(correlation) if is_gas_density else CorrelationMethod(correlation)


@cache
def offered(CAS: str, quantity: Property, as_printed: bool) -> dict[str, Method]:
    """The methods for one fluid and property, by name."""
    records = list(correlations(CAS, quantity.name).values())
    if quantity is GAS_DENSITY:
        records += correlations(CAS, SECOND_VIRIAL.name).values()
    # An unusable equation is offered under its printed name alone.
    methods = [
        from_correlation(r) for r in records if r.status != "unusable" or r.method.endswith(AS_PRINTED)
    ]
    fluid = find_fluid(CAS)
    if fluid and fluid.has(quantity):
        methods.append(ReferenceMethod(fluid, quantity))
    if quantity is GAS_VISCOSITY:
        methods += [
            OneComponentMethod(name) for name in models.VISCOSITY_METHODS if name != models.COOLPROP_MIXING
        ]
    return {m.name: m for m in methods if as_printed or not m.name.endswith(AS_PRINTED)}
