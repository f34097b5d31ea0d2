"""The mixins for a pure fluid's property objects that depend on pressure too."""

import math
from typing import Any

from ...core.errors import NoSuchStateError
from ...core.notices import BypassWarning, PhaseWarning, RangeWarning, warn
from .attachment import Mixins
from .listing import Offering
from .methods import Doubt, GasVolumeMethod, Method, numerical_derivative
from .temperature import Selected

NEGLECT_P = "NEGLECT_P"
READS_METHOD = (NEGLECT_P, "LUCAS", "COSTALD_COMPRESSED")
"""The values of ``method_P`` that start from ``method``. The others ignore it."""


class OfferingAtPressure(Offering):
    _selectors = ("_method", "_method_P")
    TP_cached: Any
    prop_cached: Any

    def __call__(self, T: float, P: float | None = None) -> Any:
        # thermo's own, but P has a default: ViscosityLiquid calls a subclass of VolumeLiquid without it.
        if self.TP_cached == (T, P):
            return self.prop_cached
        value = self.T_dependent_property(T) if P is None else self.TP_dependent_property(T, P)
        self.prop_cached, self.TP_cached = value, (T, P)
        return value

    def _set_method(self, name: str | None) -> None:
        super()._set_method(name)
        chosen, route = self._method, self._method_P
        if self._selected() and chosen and route not in (*READS_METHOD, chosen):
            warn(
                f"{chosen} on {self._subject()} is bypassed: at a given pressure thermo takes method_P = "
                f"{route!r}, which ignores .method. Set .method_P = {NEGLECT_P!r}, or switch with use().",
                BypassWarning,
            )

    @property
    def method_P(self) -> str | None:
        return self._method_P

    @method_P.setter
    def method_P(self, name: str | None) -> None:
        was_ours = bool(self._selected())
        self._method_P = self._resolve(name, self.all_methods_P)
        self._after_switch(was_ours)

    def valid_methods_P(self, T: float | None = None, P: float | None = None) -> list[str]:
        def valid(method: Method) -> bool:
            if T is None or P is None or not method.by_pressure:
                return method.by_pressure
            doubt = self._doubt_at_pressure(method, T, P)
            return not (doubt and issubclass(doubt[1], RangeWarning))

        return self._with_ours(super().valid_methods_P(T, P), self._method_P, valid)

    def _base_calculate_P(self, T: float, P: float, method: str) -> Any:
        if method == NEGLECT_P:
            return self.T_dependent_property(T)
        ours = self._crosscheck.methods.get(method)
        if ours is None or not ours.by_pressure:
            return super()._base_calculate_P(T, P, method)
        value, doubt = ours.at(self, T, P)
        self._warn(method, doubt)
        return value

    def _doubt_at_pressure(self, method: Method, T: float, P: float) -> Doubt:
        try:
            return method.at(self, T, P)[1]
        except NoSuchStateError as error:
            return f"at {T:g} K and {P:g} Pa, {error}", PhaseWarning

    def _doubt(self, T: float, P: float | None) -> Doubt:
        methods = self._crosscheck.methods
        if P is not None and self._method_P in methods:
            return self._doubt_at_pressure(methods[self._method_P], T, P)
        method = methods.get(self._method)
        if P is None or method is None or self._method_P != NEGLECT_P:
            return super()._doubt(T, P)
        return method.temperature_doubt(T) or method.pressure_doubt(T, P)  # type: ignore[no-any-return]


class SelectedAtPressure(OfferingAtPressure, Selected):
    def TP_dependent_property(self, T: float, P: float) -> Any:
        methods = self._crosscheck.methods
        method = methods.get(self._method_P)
        if method is None:
            method = methods.get(self._method)
            if method is None or self._method_P != NEGLECT_P:
                return super().TP_dependent_property(T, P)
            # Out of range, stock thermo gives None here but extrapolates on every other route.
            value = self.T_dependent_property(T)
            if value is not None and (doubt := method.pressure_doubt(T, P)):
                self._warn(method.name, doubt)
            return value
        if not (T > 0 and P > 0):
            return self._no_value(method.name, (f"T = {T:g} K and P = {P:g} Pa is no state", RangeWarning))
        try:
            value, doubt = method.at(self, T, P)
        except (ValueError, ArithmeticError) as error:
            return self._no_value(method.name, (f"at {T:g} K and {P:g} Pa, {error}", PhaseWarning))
        if not self.property_min < value <= self.property_max:
            return self._impossible(method.name, value)
        if doubt:
            self._warn(method.name, doubt)
        return value

    def test_method_validity_P(self, T: float, P: float, method: str) -> Any:
        ours = self._crosscheck.methods.get(method)
        return ours.limits.holds(T) if ours else super().test_method_validity_P(T, P, method)

    def _warn_at(self, T: float, P: float) -> None:
        for name in self._selected()[-1:]:
            self._warn(name, self._doubt(T, P))

    def TP_dependent_property_derivative_T(self, T: float, P: float, order: int = 1) -> Any:
        self._warn_at(T, P)
        return super().TP_dependent_property_derivative_T(T, P, order)

    def TP_dependent_property_derivative_P(self, T: float, P: float, order: int = 1) -> Any:
        self._warn_at(T, P)
        return super().TP_dependent_property_derivative_P(T, P, order)

    def calculate_derivative_T(self, T: float, P: float, method: str, order: int = 1) -> Any:
        ours = self._crosscheck.methods.get(method)
        if isinstance(ours, GasVolumeMethod):
            return ours.derivative_T(T, P, order)
        if ours:
            limits = ours.limits if ours.limits.holds(T) else None
            return numerical_derivative(lambda T: ours.at(self, T, P)[0], T, order, limits)
        if method == NEGLECT_P:
            return self.T_dependent_property_derivative(T, order)
        return super().calculate_derivative_T(T, P, method, order)

    def calculate_derivative_P(self, P: float, T: float, method: str, order: int = 1) -> Any:
        ours = self._crosscheck.methods.get(method)
        if isinstance(ours, GasVolumeMethod):
            return ours.at(self, T, P)[0] * math.factorial(order) / (-P) ** order
        if ours:
            return numerical_derivative(lambda P: ours.at(self, T, P)[0], P, order)
        return super().calculate_derivative_P(P, T, method, order)


class ByTemperatureAndPressure(Mixins):
    offering, selected = OfferingAtPressure, SelectedAtPressure
