"""A fluid as the solvers need it: with a vapor pressure and a liquid's fugacity at any temperature."""

import math
from functools import cache

from ..core.gases import CO2
from ..core.properties import GAS_CONSTANT
from ..core.wilson import ln_wilson_pressure
from .library import coolprop, names_by_CAS, state
from .power_series import WATER, ln_sublimation_pressure
from .pure import Fluid

_CO2_FUSION_ENTROPY = 9019 / (GAS_CONSTANT * CO2.T_triple)
"""In units of R, from the heat of fusion at the triple point."""


class Species(Fluid):
    def __init__(self, CAS: str) -> None:
        super().__init__(CAS, names_by_CAS()[CAS])
        self._density = coolprop().iDmolar
        self.P_triple, self._densest, _ = self.saturated(self.T_triple)
        warmer = 1.01 * self.T_triple
        self._cold_slope = math.log(self.saturated(warmer)[0] / self.P_triple) / (1 - self.T_triple / warmer)

    def saturated(self, T: float) -> tuple[float, float, float]:
        """The vapor pressure, and the molar densities of liquid and vapor, from the triple point to Tc."""
        current = state(self.name)
        current.update(self._QT, 1, T)
        return current.p(), current.saturated_liquid_keyed_output(self._density), current.rhomolar()

    def _ln_supercooled(self, T: float) -> float:
        """The liquid's vapor pressure, carried on as a line in 1/T."""
        return math.log(self.P_triple) + self._cold_slope * (1 - self.T_triple / T)

    def ln_vapor_pressure(self, T: float) -> float:
        """By Wilson's rule above Tc. Below the triple point it is ice's, or the supercooled liquid's."""
        if T >= self.Tc:
            return ln_wilson_pressure(T, self.Tc, self.Pc, self.omega)
        if T <= self.T_triple:
            return ln_sublimation_pressure(max(T, 20.0)) if self.CAS == WATER else self._ln_supercooled(T)
        current = state(self.name)
        current.update(self._QT, 1, T)
        return math.log(current.p())

    def ln_liquid_fugacity(self, T: float, P: float) -> float:
        """An estimate of the pure liquid's, from the vapor's Z at saturation and Poynting's factor."""
        if self.T_triple < T < 0.99 * self.Tc:
            boiling, liquid, vapor = self.saturated(T)
            Z, volume = boiling / (vapor * GAS_CONSTANT * T), min(1 / liquid, 0.55 * self.Vc)
            ln_boiling = math.log(boiling)
        else:
            Z, volume = (1.0, 1 / self._densest) if T <= self.T_triple else (0.35, 0.55 * self.Vc)
            ln_boiling = self.ln_vapor_pressure(T)
        return ln_boiling + (Z - 1) / (2 - Z) + volume * (P - math.exp(ln_boiling)) / (GAS_CONSTANT * T)

    def ln_freezing_fugacity(self, T: float, P: float) -> float:
        """Below the triple point, the fugacity above which the fluid cannot last.

        But for CO2, that is taken as the supercooled liquid's: air saturated over water lasts below 0 °C.
        """
        fusion = _CO2_FUSION_ENTROPY if self.CAS == CO2.CAS else 0.0
        supercooling = self._ln_supercooled(T) - self.ln_vapor_pressure(T) if T < self.T_triple else 0.0
        return self.ln_liquid_fugacity(T, P) + supercooling - fusion * (self.T_triple / T - 1)


species = cache(Species)
