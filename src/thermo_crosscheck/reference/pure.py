"""Reference values for pure fluids, given only at states that exist.

CoolProp itself answers below the triple point, and for a liquid where the fluid is a gas.
"""

import math
from collections.abc import Callable
from functools import cache, lru_cache
from typing import TypeVarTuple

from ..core.errors import BeyondReferenceError, NoSuchStateError
from ..core.gases import CO2, find_gas
from ..core.properties import ATMOSPHERE, Property, State
from ..core.ranges import Range
from .library import coolprop, names_by_CAS, state
from .readings import READINGS, PureState

Arguments = TypeVarTuple("Arguments")

ZERO_DENSITY = 1e-6
SATURATED = 1e-4
"""A pressure this close to the vapor pressure counts as saturated, so that rounded tables do."""
_ICE_POINT_MARGIN = 0.02
"""Water is a liquid at 0 °C, which is just below its triple point."""
_IDEAL_GAS_CHECKED = Range(100.0, 3500.0)
"""The ideal-gas parts for the papers' gases hold here: they are within 0.7 % of the JANAF tables."""
IDEAL_GAS_HOLDS_TO = {
    **dict.fromkeys(["Water", "CarbonMonoxide", "SulfurDioxide", "Ammonia", "HydrogenChloride"], 3500.0),
    **dict.fromkeys(
        ["CarbonylSulfide", "Ethylene", "EthyleneOxide", "SulfurHexafluoride", "R23", "R116"], 3500.0
    ),
    "Oxygen": 3000.0,
    "Hydrogen": 2000.0,
    "HydrogenSulfide": 2000.0,
    "NitrousOxide": 1000.0,
    "Methane": 800.0,
}
"""From 100 K to here they are within 1 % of those tables. Some other fluids' run wild past their range."""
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
        self._citations = {
            model: str(library.get_BibTeXKey(name, model))
            for model in {reading.model for reading in READINGS.values()}
        }
        melts_under_pressure = self.T_triple > self.melting_point(ATMOSPHERE) > 0
        self._coldest_liquid = self.T_triple - _ICE_POINT_MARGIN * melts_under_pressure

    def citation(self, quantity: Property) -> str:
        """CoolProp's BibTeX keys for its model of the property; empty if it has none."""
        return self._citations[READINGS[quantity].model]

    def has(self, quantity: Property) -> bool:
        model = READINGS[quantity].model
        return model == "EOS" or bool(self._citations[model])

    def limits(self, quantity: Property) -> Range:
        """The temperatures at which the property exists at some pressure."""
        if quantity.state == "ideal gas" and find_gas(self.CAS):
            return Range(min(self.T_triple, _IDEAL_GAS_CHECKED.low), _IDEAL_GAS_CHECKED.high)
        if quantity.state == "ideal gas" and self.name in IDEAL_GAS_HOLDS_TO:
            return Range(min(self.T_triple, _IDEAL_GAS_CHECKED.low), IDEAL_GAS_HOLDS_TO[self.name])
        if quantity.state == "saturation":
            return Range(self._coldest_liquid, self.Tc)
        return Range(self._coldest_gas if quantity.phase else self._coldest_liquid, self.T_max)

    def span(self, quantity: Property, at: State | float) -> Range:
        """The temperatures at which the property is judged in a state, or at a pressure."""
        low, high, _ = self.limits(quantity)
        if not find_gas(self.CAS):  # The papers' own ranges reach past the equations of state.
            low, high = max(low, self.T_triple), min(high, self.T_max)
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

    def _updated(self, pair: int, first: float, second: float, gas: bool = False) -> PureState:
        current = state(self.name, gas)
        try:
            current.update(pair, first, second)
        except (ValueError, RuntimeError) as error:
            if not gas:
                current.unspecify_phase()
            if pair == self._PT and second < self.melting_point(first):
                raise NoSuchStateError("solid at this pressure") from None
            raise _failure(error) from None
        updated: PureState = current
        return updated

    def melting_point(self, P: float) -> float:
        """0 where CoolProp has no melting line."""
        library, line = coolprop(), state(self.name)
        if not line.has_melting_line():
            return 0.0
        lowest, highest = (line.melting_line(end, -1, -1) for end in (library.iP_min, library.iP_max))
        return float(line.melting_line(library.iT, library.iP, P)) if lowest <= P <= highest else 0.0

    def _too_cold(self, T: float) -> NoSuchStateError:
        reason = f"below the triple point ({self.T_triple:g} K)" if T > 0 else "not a temperature"
        return NoSuchStateError(reason)

    def _saturated(self, T: float, quality: int) -> PureState:
        if T > self.Tc:
            raise NoSuchStateError(f"above the critical point ({self.Tc:g} K)")
        if not T >= self._coldest_liquid:
            raise self._too_cold(T)
        return self._updated(self._QT, quality, T)

    def vapor_pressure(self, T: float) -> float:
        return float(self._saturated(T, 0).p())

    def _cold_gas(self, T: float, P: float) -> PureState:
        condensing = _co2_sublimation_pressure(T) if self.T_triple > T else self.vapor_pressure(T)
        if P > condensing * (1 + SATURATED):
            raise NoSuchStateError("condensed at this pressure")
        # With no phase imposed, CoolProp refuses a gas at or below the triple point's temperature.
        return self._updated(self._PT, P, T, gas=True)

    def _single_phase(self, T: float, P: float, gas: bool) -> PureState:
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
            stable = (excess < 0) == gas
            if not stable and abs(excess) > SATURATED:
                raise NoSuchStateError("condensed at this pressure" if gas else "a gas at this pressure")
            if not stable or excess == 0:
                return saturated
            if abs(excess) <= SATURATED or T < self.T_triple:
                return self._beside_saturation(T, P, saturated.rhomolar())
        return self._updated(self._PT, P, T)

    def _beside_saturation(self, T: float, P: float, density: float) -> PureState:
        """By Newton's method from the saturated phase, since CoolProp's flash refuses these states."""
        library = coolprop()
        for _ in range(50):
            current = self._updated(self._DT, density, T, gas=True)
            step = (P - current.p()) / current.first_partial_deriv(library.iP, library.iDmolar, library.iT)
            if abs(step) < 1e-11 * density:
                break
            density += max(-0.05 * density, min(0.05 * density, step))
        return current

    def _dilute(self, T: float) -> PureState:
        if not 0 < T < math.inf:
            raise NoSuchStateError("not a temperature")
        return self._updated(self._DT, ZERO_DENSITY, T, gas=True)

    def _state_of(self, quantity: Property, T: float, at: State | float) -> PureState:
        if quantity.phase is not None:
            gas = quantity.phase == "gas"
            if at == "saturation":
                return self._saturated(T, int(gas))
            return self._single_phase(T, ATMOSPHERE if isinstance(at, str) else at, gas)
        if quantity.state == "saturation":
            return self._saturated(T, 0)
        low, high, _ = self.limits(quantity)
        if not low <= T <= high:
            raise BeyondReferenceError(f"outside the reference equation's range ({low:g}-{high:g} K)")
        return self._dilute(T)

    def value(self, quantity: Property, T: float, at: State | float) -> float:
        """The property in a state, or at a pressure [Pa]. Raises ``NoSuchStateError`` with the reason."""
        current, (read, _, signed) = self._state_of(quantity, T, at), READINGS[quantity]
        return read(current) if signed else positive(read, current)

    def at_atmosphere_or_saturated(self, quantity: Property, T: float) -> float:
        """A gas or liquid property at 1 atm, or at saturation where that phase is not stable at 1 atm."""
        if self.T_triple <= T < self.Tc and (self.vapor_pressure(T) < ATMOSPHERE) == (
            quantity.phase == "gas"
        ):
            return self.value(quantity, T, "saturation")
        return self.value(quantity, T, ATMOSPHERE)

    def heat_capacity_along_saturation(self, T: float) -> float:
        """Cσ = T dS/dT of the liquid as it follows the saturation line. It is less than Cp."""
        saturated, library = self._saturated(T, 0), coolprop()
        return positive(lambda: T * saturated.first_saturation_deriv(library.iSmolar, library.iT))

    def ideal_heat_capacity(self, T: float) -> float:
        """Cp of the ideal gas, which exists at any temperature."""
        return positive(self._dilute(T).cp0molar)

    def ideal_heat_capacity_integral(self, T1: float, T2: float, over_T: bool) -> float:
        """The change in ideal-gas enthalpy, or in entropy at constant pressure."""
        return _primitive(self, T2, over_T) - _lower_primitive(self, float(T1), over_T)


def _primitive(fluid: Fluid, T: float, over_T: bool) -> float:
    ideal = fluid._dilute(T)
    energy = ideal.tau() * ideal.dalpha0_dTau()
    reduced = energy - ideal.alpha0() + math.log(T) if over_T else T * (1 + energy)
    return float(ideal.gas_constant() * reduced)


_lower_primitive = lru_cache(maxsize=256)(_primitive)
"""Most integrals start at the same temperature."""


def _failure(error: Exception) -> BeyondReferenceError:
    return BeyondReferenceError(f"CoolProp has no value here ({str(error)[:120] or 'it gives no reason'})")


def positive(read: Callable[[*Arguments], float], *arguments: *Arguments) -> float:
    """What CoolProp's ``read`` returns, if that is a positive number."""
    try:
        value = read(*arguments)
    except (ValueError, RuntimeError) as error:
        raise _failure(error) from None
    if not 0 < value < math.inf:
        raise BeyondReferenceError("CoolProp has no positive value here")
    return value


@cache
def find_fluid(CAS: str) -> Fluid | None:
    name = names_by_CAS().get(CAS)
    return Fluid(CAS, name) if name else None
