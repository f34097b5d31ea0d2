"""Computing with our methods as functions of temperature, on a pure fluid's property object."""

from typing import Any

from ...core.notices import PhaseWarning, RangeWarning, quiet
from .attachment import Mixins
from .listing import Offering, default_method
from .methods import Method


class Selected(Offering):
    """Computes with our methods, and never leaves their range in silence."""

    def T_dependent_property(self, T: float) -> Any:
        method = self._crosscheck.methods.get(self._method)
        if method is None:
            return super().T_dependent_property(T)
        if not method.low <= T <= method.high:
            if not (T > 0 and (self._extrapolation or method.limits.holds(T))):
                return self._no_value(method.name, method.temperature_doubt(T))
            if not method.limits.holds(T):
                return self._outside(method, "T_dependent_property", T, T)
            self._warn(method.name, method.temperature_doubt(T))
        try:
            value = method.f(T)
        except (ValueError, ArithmeticError) as error:
            return self._no_value(method.name, (f"at {T:g} K, {error}", PhaseWarning))
        if self.property_min <= value <= self.property_max:
            return value
        return self._impossible(method.name, value)

    def _impossible(self, name: str, value: object) -> None:
        self._no_value(name, (f"it gives {value} {self.units}, which is impossible", RangeWarning))

    def _outside(self, method: Method, route: str, T: float, *args: Any) -> Any:
        """Call one of thermo's public routes with ``args``, of which ``T`` is outside the limits."""
        doubt = method.temperature_doubt(T)
        assert doubt
        if method.extrapolates:
            self._warn(method.name, doubt)
            value = getattr(super(), route)(*args)
            # A solver's bracket may reach far out, so a value that is merely huge must pass.
            if route == "T_dependent_property" and not (value is not None and value >= 0):
                return self._impossible(method.name, value)
            return value
        default = default_method(self)
        if not (self._crosscheck.stand_in and default):
            return self._no_value(method.name, doubt)
        self._warn(method.name, (f"{doubt[0]}, so thermo's {default} stands in for the flash", doubt[1]))
        twin = self._as_stock()
        twin._method = default
        return getattr(twin, route)(*args)

    def _guarded(self, route: str, temperatures: tuple[float, ...], *args: Any) -> Any:
        # The warning is given here because thermo's bare `except` would swallow one that is made an error.
        if method := self._crosscheck.methods.get(self._method):
            for T in temperatures:
                if not method.limits.holds(T):
                    return self._outside(method, route, T, *args)
                self._warn(method.name, method.temperature_doubt(T))
        return getattr(super(), route)(*args)

    def T_dependent_property_derivative(self, T: float, order: int = 1) -> Any:
        return self._guarded("T_dependent_property_derivative", (T,), T, order)

    def T_dependent_property_transform(self, T: float, transform: str) -> Any:
        return self._guarded("T_dependent_property_transform", (T,), T, transform)

    def T_dependent_property_integral(self, T1: float, T2: float) -> Any:
        return self._guarded("T_dependent_property_integral", (T1, T2), T1, T2)

    def T_dependent_property_integral_over_T(self, T1: float, T2: float) -> Any:
        return self._guarded("T_dependent_property_integral_over_T", (T1, T2), T1, T2)

    def solve_property(self, goal: float) -> Any:
        method = self._crosscheck.methods.get(self._method)
        if method is None:
            return super().solve_property(goal)
        with quiet():
            T = super().solve_property(goal) if method.extrapolates else self._solve_within(method, goal)
        self._warn(method.name, method.temperature_doubt(T))
        return T

    def _solve_within(self, method: Method, goal: float) -> float:
        from scipy.optimize import brentq

        # Some reference equations have no value at the critical point itself.
        low, high = method.low, method.high * (1 - 1e-9)
        if (method.f(low) - goal) * (method.f(high) - goal) > 0:
            raise ValueError(f"{method.name} does not reach {goal:g} {self.units} in {low:g}-{high:g} K.")
        return float(brentq(lambda T: method.f(T) - goal, low, high, xtol=1e-12))

    def extrapolate(self, T: float, method: str, in_range: str = "error") -> Any:
        ours = self._crosscheck.methods.get(method)
        if ours is None:
            return super().extrapolate(T, method, in_range)
        if not ours.extrapolates:
            self._no_value(method, ours.temperature_doubt(T) or ("it is never extrapolated", RangeWarning))
            raise ValueError(f"{method} is never extrapolated.")
        self._warn(method, ours.temperature_doubt(T))
        value = super().extrapolate(T, method, in_range)
        if value == self._extrapolation_min == self.DEFAULT_EXTRAPOLATION_MIN:
            # thermo's floor of 1e-5 Pa s would make a cold gas's viscosity jump upward at the range's end.
            unfloored = object.__new__(type(self))
            unfloored.__dict__.update(self.__dict__, _extrapolation_min=None)
            return unfloored.extrapolate(T, method, in_range)
        return value

    def calculate(self, T: float, method: str) -> Any:
        ours = self._crosscheck.methods.get(method)
        if ours is None or not ours.by_temperature:
            return super().calculate(T, method)
        value = ours.f(T)
        if not ours.limits.holds(T):
            self._warn(method, ours.temperature_doubt(T))
        return value

    def calculate_derivative(self, T: float, method: str, order: int = 1) -> Any:
        ours = self._crosscheck.methods.get(method)
        return ours.derivative(T, order) if ours else super().calculate_derivative(T, method, order)

    # thermo's DIPPR102 has no integral when its D is zero, as it is for the power and Sutherland forms.
    def calculate_integral(self, T1: float, T2: float, method: str) -> Any:
        ours = self._crosscheck.methods.get(method)
        return ours.f_int(T1, T2) if ours else super().calculate_integral(T1, T2, method)

    def calculate_integral_over_T(self, T1: float, T2: float, method: str) -> Any:
        ours = self._crosscheck.methods.get(method)
        return ours.f_int_over_T(T1, T2) if ours else super().calculate_integral_over_T(T1, T2, method)


class ByTemperature(Mixins):
    offering, selected = Offering, Selected
