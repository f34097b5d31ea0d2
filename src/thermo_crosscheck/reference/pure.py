"""Reference values for pure fluids, given only at states that exist.

CoolProp itself answers below the triple point, and for a liquid where the fluid is a gas.
"""

import math
from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

from ..core.errors import BeyondReferenceError, NoSuchStateError
from ..core.gases import CO2, find_gas
from ..core.properties import (
    ATMOSPHERE,
    FUGACITY,
    GAS_VISCOSITY,
    HEAT_CAPACITY,
    LIQUID_VISCOSITY,
    SECOND_VIRIAL,
    SURFACE_TENSION,
    VAPOR_PRESSURE,
    Property,
    State,
)
from ..core.ranges import Range
from .library import coolprop, names_by_CAS, state

ZERO_DENSITY = 1e-6
_SATURATED = 1e-4
"""A pressure this close to the vapor pressure counts as saturated, so that rounded tables do."""
_IDEAL_GAS_CHECKED = Range(100.0, 3500.0)
"""The ideal-gas parts for the papers' gases hold here: they are within 0.7 % of the JANAF tables."""
_COLDEST_CO2_GAS = 194.685
"""CO2 is a gas below its triple point too. Its equations are carried down to its sublimation at 1 atm."""


def _co2_sublimation_pressure(T: float) -> float:
    """Span and Wagner, J. Phys. Chem. Ref. Data 25, 1509 (1996), eq. 3.12."""
    t = max(1 - T / CO2.T_triple, 0.0)
    return 517950 * math.exp(CO2.T_triple / T * (-14.740846 * t + 2.4327015 * t**1.9 - 5.3061778 * t**2.9))


class Fluid:
    """One of CoolProp's pure fluids. Values are SI, densities in kg/m³."""

    def __init__(self, CAS: str, name: str) -> None:
        self.CAS, self.name = CAS, name
        constants = state(name)
        self.MW: float = constants.molar_mass() * 1000
        self.T_triple: float = max(constants.Ttriple(), constants.Tmin())
        self._coldest_gas = _COLDEST_CO2_GAS if CAS == CO2.CAS else self.T_triple
        self.T_max: float = constants.Tmax()
        self.P_max: float = constants.pmax()
        self.Tc: float = constants.T_critical()
        self.Pc: float = constants.p_critical()
        self.Vc: float = 1 / constants.rhomolar_critical()
        self.omega: float = constants.acentric_factor()
        library = coolprop()
        self._PT, self._QT, self._DT = library.PT_INPUTS, library.QT_INPUTS, library.DmolarT_INPUTS

    def _models(self, quantity: Property) -> bool:
        for share in (0.8, 0.5, 0.2):
            T = self.T_triple + share * (self.Tc - self.T_triple)
            try:
                return bool(self.value(quantity, T, "saturation"))
            except NoSuchStateError:
                continue
        return False

    @cached_property
    def has_viscosity(self) -> bool:
        return self._models(LIQUID_VISCOSITY)

    @cached_property
    def _has_surface_tension(self) -> bool:
        return self._models(SURFACE_TENSION)

    def has(self, quantity: Property) -> bool:
        if quantity in (GAS_VISCOSITY, LIQUID_VISCOSITY):
            return self.has_viscosity
        return quantity is not SURFACE_TENSION or self._has_surface_tension

    def limits(self, quantity: Property) -> Range:
        """The temperatures at which the property exists at some pressure."""
        if quantity is HEAT_CAPACITY and find_gas(self.CAS):
            return Range(min(self.T_triple, _IDEAL_GAS_CHECKED.low), _IDEAL_GAS_CHECKED.high)
        if quantity.state == "saturation":
            return Range(self.T_triple, self.Tc)
        return Range(self._coldest_gas if quantity.phase else self.T_triple, self.T_max)

    def span(self, quantity: Property, at: State | float) -> Range:
        """The temperatures at which the property exists in a state, or at a pressure."""
        low, high, _ = self.limits(quantity)
        if quantity.phase is None:
            return Range(low, high)
        if at == "saturation":
            return Range(self.T_triple, self.Tc)
        boiling = self._boiling_point(ATMOSPHERE if isinstance(at, str) else at)
        if quantity.phase == "liquid":
            return Range(low, boiling)
        return Range(low if boiling == self.T_triple else boiling, high)

    def _boiling_point(self, P: float) -> float:
        if P >= self.Pc:
            return self.Tc
        if P <= self.vapor_pressure(self.T_triple):
            return self.T_triple
        return float(self._updated(coolprop().PQ_INPUTS, P, 1).T())

    def _updated(self, pair: int, first: float, second: float, gas: bool = False) -> Any:
        current = state(self.name, gas)
        try:
            current.update(pair, first, second)
        except (ValueError, RuntimeError) as error:
            if not gas:
                current.unspecify_phase()
            if "Tmelt" in str(error):
                raise NoSuchStateError("solid at this pressure") from None
            raise _failure(error) from None
        return current

    def _too_cold(self, T: float) -> NoSuchStateError:
        reason = f"below the triple point ({self.T_triple:g} K)" if T > 0 else "not a temperature"
        return NoSuchStateError(reason)

    def _saturated(self, T: float, quality: int) -> Any:
        if T > self.Tc:
            raise NoSuchStateError(f"above the critical point ({self.Tc:g} K)")
        if not T >= self.T_triple:
            raise self._too_cold(T)
        return self._updated(self._QT, quality, T)

    def vapor_pressure(self, T: float) -> float:
        return float(self._saturated(T, 0).p())

    def _cold_gas(self, T: float, P: float) -> Any:
        condensing = _co2_sublimation_pressure(T) if self.T_triple > T else self.vapor_pressure(T)
        if P > condensing * (1 + _SATURATED):
            raise NoSuchStateError("condensed at this pressure")
        # With no phase imposed, CoolProp refuses a gas at or below the triple point's temperature.
        return self._updated(self._PT, P, T, gas=True)

    def _single_phase(self, T: float, P: float, gas: bool) -> Any:
        if gas:
            if self._coldest_gas <= T <= self.T_triple and P > 0:
                return self._cold_gas(T, P)
            if T > self.T_max:
                raise BeyondReferenceError(f"above the reference equation's range ({self.T_max:g} K)")
            if not T >= self.T_triple:
                raise self._too_cold(T)
        if not 0 < P <= self.P_max:
            raise BeyondReferenceError(f"outside the reference equation's pressures (to {self.P_max:g} Pa)")
        if T < self.Tc or not gas:
            saturated = self._saturated(T, int(gas))
            excess = P / saturated.p() - 1
            if abs(excess) <= _SATURATED:
                return saturated
            if (excess > 0) == gas:
                raise NoSuchStateError("condensed at this pressure" if gas else "a gas at this pressure")
        return self._updated(self._PT, P, T)

    def _dilute(self, T: float) -> Any:
        if not 0 < T < math.inf:
            raise NoSuchStateError("not a temperature")
        current = state(self.name, True)
        current.update(self._DT, ZERO_DENSITY, T)
        return current

    def value(self, quantity: Property, T: float, at: State | float) -> float:
        """The property in a state, or at a pressure [Pa]. Raises ``NoSuchStateError`` with the reason."""
        if quantity.phase is not None:
            gas = quantity.phase == "gas"
            if at == "saturation":
                current = self._saturated(T, int(gas))
            else:
                current = self._single_phase(T, ATMOSPHERE if isinstance(at, str) else at, gas)
            if quantity is FUGACITY:
                return float(current.fugacity(0))
            return positive(current.rhomass if quantity.is_density else current.viscosity)
        if quantity is VAPOR_PRESSURE:
            return positive(self._saturated(T, 0).p)
        if quantity is SURFACE_TENSION:
            return positive(self._saturated(T, 0).surface_tension)
        low, high, _ = self.limits(quantity)
        if not low <= T <= high:
            raise BeyondReferenceError(f"outside the reference equation's range ({low:g}-{high:g} K)")
        return float(self._dilute(T).Bvirial()) if quantity is SECOND_VIRIAL else self.ideal_heat_capacity(T)

    def at_atmosphere_or_saturated(self, quantity: Property, T: float) -> float:
        """A gas or liquid property at 1 atm, or at saturation where that phase is not stable at 1 atm."""
        if self.T_triple <= T < self.Tc and (self.vapor_pressure(T) < ATMOSPHERE) == (
            quantity.phase == "gas"
        ):
            return self.value(quantity, T, "saturation")
        return self.value(quantity, T, ATMOSPHERE)

    def ideal_heat_capacity(self, T: float) -> float:
        """Cp of the ideal gas, which exists at any temperature."""
        return positive(self._dilute(T).cp0molar)

    def ideal_heat_capacity_integral(self, T1: float, T2: float, over_T: bool) -> float:
        """The change in ideal-gas enthalpy, or in entropy at constant pressure."""

        def primitive(T: float) -> float:
            ideal = self._dilute(T)
            energy = ideal.tau() * ideal.dalpha0_dTau()
            reduced = energy - ideal.alpha0() + math.log(T) if over_T else T * (1 + energy)
            return float(ideal.gas_constant() * reduced)

        return primitive(T2) - primitive(T1)

    def viscosity_at_density(self, T: float, molar_density: float) -> float:
        """The viscosity equation at any T and density, whether or not that state is stable."""
        current = state(self.name, True)
        current.update(self._DT, molar_density, T)
        return float(current.viscosity())


def _failure(error: Exception) -> BeyondReferenceError:
    return BeyondReferenceError(f"CoolProp has no value here ({str(error)[:120] or 'it gives no reason'})")


def positive(read: Callable[[], float]) -> float:
    """What CoolProp's ``read`` returns, if that is a positive number."""
    try:
        value = read()
    except (ValueError, RuntimeError) as error:
        raise _failure(error) from None
    if not 0 < value < math.inf:
        raise BeyondReferenceError("CoolProp has no positive value here")
    return value


@cache
def find_fluid(CAS: str) -> Fluid | None:
    name = names_by_CAS().get(CAS)
    return Fluid(CAS, name) if name else None
