"""Computing with our methods as functions of temperature, on a pure fluid's property object."""

from collections.abc import Callable
from typing import cast

from ...core.notices import Doubt, PhaseWarning, RangeWarning, quiet
from .listing import PureAttached, PureListing
from .local_method import Method
from .stand_in import fill_gap, solver_asks, with_defaults


class Computing(PureAttached):
    """Never leaves a method's range in silence."""

    def T_dependent_property(self, T: float) -> float | None:
        attachment = self._crosscheck
        method = attachment.methods.get(self._method)  # type: ignore[arg-type]
        if method is None:
            return super().T_dependent_property(T)
        if not method.low <= T <= method.high:
            if not (T > 0 and (self._extrapolation or method.limits.holds(T))):
                return self._gap(method, method.temperature_doubt(T), "T_dependent_property", T)
            if not method.limits.holds(T):
                return self._outside(method, "T_dependent_property", T, T)
            self._warn(method.name, method.temperature_doubt(T))
        try:
            value = method.f(T) if attachment.direct else self.calculate(T, method.name)
        except (ValueError, ArithmeticError) as error:
            return self._stand_in(method, (f"at {T:g} K, {error}", PhaseWarning), "T_dependent_property", T)
        if not self.property_min <= value <= self.property_max:
            return self._gap(method, self._impossible(value), "T_dependent_property", T)
        if method.disputable and (doubt := method.dispute(T)):
            self._warn(method.name, doubt)
        return value

    def _impossible(self, value: object) -> Doubt:
        return f"it gives {value} {self.units}, which is impossible", RangeWarning

    def _gap(self, method: Method, doubt: Doubt, route: str, *arguments: object) -> float | None:
        """Where our method has no value on one of thermo's routes."""
        if self._crosscheck.gap_filler:
            return fill_gap(cast(PureListing, self), doubt, route, *arguments)
        return self._no_value(method.name, doubt)

    def _default_twin(self, method: Method, needed: bool = False) -> PureListing | None:
        wanted = needed or self._crosscheck.stand_in or solver_asks()
        return with_defaults(cast(PureListing, self)) if wanted and not method.extrapolates else None

    def _stand_in(
        self, method: Method, doubt: Doubt, route: str, *arguments: object, needed: bool = False
    ) -> float | None:
        """What thermo's default gives on one of its routes, if it may stand in."""
        assert doubt
        twin = None if self._crosscheck.gap_filler else self._default_twin(method, needed)
        value: float | None = None if twin is None else getattr(twin, route)(*arguments)
        if twin is None or value is None:
            return self._gap(method, doubt, route, *arguments)
        default = twin._method or twin._method_P
        self._warn(method.name, (f"{doubt[0]}, so thermo's {default} stands in", doubt[1]))
        return value

    def _outside(self, method: Method, route: str, T: float, *arguments: object) -> float | None:
        """Call one of thermo's public routes with ``arguments``, of which ``T`` is outside the limits."""
        doubt = method.temperature_doubt(T)
        if not method.extrapolates:
            return self._stand_in(method, doubt, route, *arguments)
        self._warn(method.name, doubt)
        value: float | None = getattr(super(), route)(*arguments)
        # A solver's bracket may reach far out, so a value that is merely huge must pass.
        if route == "T_dependent_property" and not (value is not None and value >= 0):
            return self._gap(method, self._impossible(value), route, *arguments)
        return value

    def _guarded(self, route: str, temperatures: tuple[float, ...], *arguments: object) -> float | None:
        # The warning is given here because thermo's bare `except` would swallow one that is made an error.
        if method := self._crosscheck.methods.get(self._method or ""):
            for T in temperatures:
                if not method.limits.holds(T):
                    return self._outside(method, route, T, *arguments)
                self._warn(method.name, method.temperature_doubt(T) or method.dispute(T))
        value: float | None = getattr(super(), route)(*arguments)
        return value

    def _integral(self, route: str, T1: float, T2: float) -> float | None:
        """The default stands in for the part that the reference lacks, so that an enthalpy has no jump."""
        method = self._crosscheck.methods.get(self._method or "")
        if method is None or method.integrable is None:
            return self._guarded(route, (T1, T2), T1, T2)
        low, high, _ = method.integrable
        first, last = (min(max(T, low), high) for T in (T1, T2))
        parts = [self._guarded(route, (first, last), first, last) if first != last else 0.0]
        for start, end in [(T1, T2)] if first == last else [(T1, first), (last, T2)]:
            if start != end:
                doubt = f"its integral holds at {low:g}-{high:g} K only", RangeWarning
                parts.append(self._stand_in(method, doubt, route, start, end, needed=True))
        return None if None in parts else sum(filter(None, parts), 0.0)

    def T_dependent_property_derivative(self, T: float, order: int = 1) -> float | None:
        return self._guarded("T_dependent_property_derivative", (T,), T, order)

    def T_dependent_property_transform(self, T: float, transform: str) -> float | None:
        return self._guarded("T_dependent_property_transform", (T,), T, transform)

    def T_dependent_property_integral(self, T1: float, T2: float) -> float | None:
        return self._integral("T_dependent_property_integral", T1, T2)

    def T_dependent_property_integral_over_T(self, T1: float, T2: float) -> float | None:
        return self._integral("T_dependent_property_integral_over_T", T1, T2)

    def solve_property(self, goal: float) -> float:
        method = self._crosscheck.methods.get(self._method or "")
        if method is None:
            return super().solve_property(goal)
        with quiet():
            T = super().solve_property(goal) if method.extrapolates else _root(method.f, goal, method)
        if T is not None:
            self._warn(method.name, method.temperature_doubt(T))
            return T
        reason = f"does not reach {goal:g} {self.units} in {method.low:g}-{method.high:g} K"
        if self._crosscheck.gap_filler:
            return cast(float, self._gap(method, (f"it {reason}", RangeWarning), "solve_property", goal))
        if (twin := self._default_twin(method)) is None:
            raise ValueError(f"{method.name} {reason}.")
        self._warn(method.name, (f"it {reason}, so thermo's {twin._method} stands in", RangeWarning))
        return twin.solve_property(goal)

    def extrapolate(self, T: float, method: str, in_range: str = "error") -> float | None:
        ours = self._crosscheck.methods.get(method)
        if ours is None:
            return super().extrapolate(T, method, in_range)
        if not ours.extrapolates:
            # thermosteam calls thermo's own T_dependent_property, which comes here.
            doubt = ours.temperature_doubt(T) or ("it is never extrapolated", RangeWarning)
            if (value := self._stand_in(ours, doubt, "T_dependent_property", T)) is None:
                raise ValueError(f"{method} is never extrapolated.")
            return value
        self._warn(method, ours.temperature_doubt(T))
        with quiet():  # It evaluates the ends of the range, about which nobody has asked.
            value = super().extrapolate(T, method, in_range)
        if value == self._extrapolation_min == self.DEFAULT_EXTRAPOLATION_MIN:
            # thermo's floor of 1e-5 Pa s would make a cold gas's viscosity jump upward at the range's end.
            unfloored = object.__new__(type(self))
            unfloored.__dict__.update(self.__dict__, _extrapolation_min=None)
            return Computing.extrapolate(unfloored, T, method, in_range)
        return value

    def calculate(self, T: float, method: str) -> float:
        ours = self._crosscheck.methods.get(method)
        if ours is None or not ours.by_temperature:
            return super().calculate(T, method)
        value = ours.f(T)
        self._warn(method, ours.temperature_doubt(T) or ours.dispute(T))
        return value

    def calculate_derivative(self, T: float, method: str, order: int = 1) -> float:
        ours = self._crosscheck.methods.get(method)
        return ours.derivative(T, order) if ours else super().calculate_derivative(T, method, order)

    # thermo's DIPPR102 has no integral when its D is zero, as it is for the power and Sutherland forms.
    def calculate_integral(self, T1: float, T2: float, method: str) -> float:
        ours = self._crosscheck.methods.get(method)
        return ours.f_int(T1, T2) if ours else super().calculate_integral(T1, T2, method)

    def calculate_integral_over_T(self, T1: float, T2: float, method: str) -> float:
        ours = self._crosscheck.methods.get(method)
        return ours.f_int_over_T(T1, T2) if ours else super().calculate_integral_over_T(T1, T2, method)


def _root(f: Callable[[float], float], goal: float, method: Method) -> float | None:
    from scipy.optimize import brentq

    # Some reference equations have no value at the critical point itself.
    low, high = method.low, method.high * (1 - 1e-9)
    if (f(low) - goal) * (f(high) - goal) > 0:
        return None
    return float(brentq(lambda T: f(T) - goal, low, high, xtol=1e-12))
