"""The mixins for a pure fluid's property objects that depend on temperature alone."""

from collections.abc import Callable, Collection
from functools import cache
from typing import Any, NamedTuple

from thermo.utils.t_dependent_property import json_correlation_lookup

from ..core.equation import Correlation
from ..core.notices import PhaseWarning, RangeWarning, quiet
from ..core.properties import PROPERTIES, Property
from . import native
from .guest import Guest, Mixins
from .methods import Doubt, Method, from_correlation, offered


@cache
def property_of(kind: type) -> Property | None:
    """Which of our properties a class of thermo's computes."""
    names = {base.__name__ for base in kind.__mro__ if base.__module__.startswith("thermo.")}
    return next((quantity for quantity in PROPERTIES if quantity.thermo_class in names), None)


def default_method(obj: Any, selector: str = "method") -> str | None:
    """The method that thermo picks by its own ranking, for ``method`` or ``method_P``."""
    suffix = selector.removeprefix("method")
    available = getattr(obj, f"all_methods{suffix}")
    if not suffix and getattr(obj, "CASRN", None):
        # The last of thermo's bundled fits selects itself, unless the ranking has a place for it.
        bundled = json_correlation_lookup(obj.CASRN, type(obj).__name__)
        last = [name for model in reversed(bundled.values()) for name in model][-1:]
        if last and last[0] in available and last[0] not in obj.extra_correlations_internal:
            return str(last[0])
    return next((name for name in getattr(obj, f"ranked_methods{suffix}") if name in available), None)


class _Offer(NamedTuple):
    """Methods, sorted as a thermo object holds them, so that building one stays quick."""

    methods: dict[str, Method]
    limits: dict[str, tuple[float, float]]
    by_temperature: dict[str, Method]
    by_pressure: list[str]


def _offer_of(methods: Collection[Method]) -> _Offer:
    return _Offer(
        {m.name: m for m in methods},
        {m.name: (float(m.limits.low), float(m.limits.high)) for m in methods},
        {m.name: m for m in methods if m.by_temperature},
        [m.name for m in methods if m.by_pressure],
    )


@cache
def _standard_offer(CAS: str, stock: Any, as_printed: bool) -> _Offer:
    quantity = property_of(stock)
    assert quantity
    return _offer_of(offered(CAS, quantity, as_printed).values())


class Offering(Guest):
    """Lists our methods for selection. They stay out of thermo's ranking, so none is a default."""

    def _offer(self) -> None:
        attachment = self._crosscheck
        offer = _standard_offer(self.CASRN, self._stock, attachment.as_printed)
        if attachment.methods or attachment.fits or not self.all_methods.isdisjoint(offer.methods):
            methods = [*offer.methods.values(), *map(from_correlation, attachment.fits.values())]
            offer = _offer_of([m for m in methods if m.name not in attachment.methods and self._may_add(m)])
        attachment.methods.update(offer.methods)
        self.T_limits.update(offer.limits)
        self.all_methods.update(offer.by_temperature)
        self.local_methods.update(offer.by_temperature)
        if offer.by_pressure:
            self.all_methods_P.update(offer.by_pressure)

    def _may_add(self, method: Method) -> bool:
        """A user's own method keeps its name."""
        return (
            method.name not in self.all_methods
            or native.is_stored(self, method.natives)
            or not (
                method.name in self.correlations
                or method.name in self.local_methods
                or method.name in self.tabular_data
            )
        )

    def _after_switch(self, was_ours: bool) -> None:
        # The selected method alone is also held as thermo's own model, which is what gets saved.
        for name, method in self._crosscheck.methods.items():
            if method.natives and (name == self._method) != native.is_stored(self, method.natives):
                (native.store if name == self._method else native.discard)(self, name, method.natives)
        super()._after_switch(was_ours)

    def _add_fit(self, fit: Correlation) -> None:
        """Add a fitted correlation, in place of an earlier fit of the same name."""
        attachment, name = self._crosscheck, fit.method
        if name in attachment.fits:
            self._remove_fit(name)
        elif name in self.all_methods or name in getattr(self, "all_methods_P", ()):
            raise ValueError(f"{self._subject()} has a method {name!r} already. Give the fit another name.")
        attachment.fits[name] = fit
        self._offer()
        self._after_switch(bool(self._selected()))

    def _remove_fit(self, name: str) -> None:
        native.discard(self, name, self._crosscheck.methods.pop(name).natives)
        del self._crosscheck.fits[name], self.T_limits[name]
        self.all_methods.discard(name)
        self.local_methods.pop(name, None)
        getattr(self, "all_methods_P", set()).discard(name)

    def _withdraw(self, state: dict[str, Any]) -> None:
        ours, selected = self._crosscheck.methods, self._selected()
        gone = ours.keys() - selected
        state["T_limits"] = {name: limits for name, limits in self.T_limits.items() if name not in gone}
        for key in ("all_methods", "all_methods_P"):
            if key in state:
                state[key] = state[key] - gone
        if "local_methods" in state:
            state["local_methods"] = {k: v for k, v in self.local_methods.items() if k not in ours}

    def _needs_plugin(self) -> bool:
        return any(not self._crosscheck.methods[name].natives for name in self._selected())

    def _subject(self) -> str:
        return f"{self._stock.__name__}({self.CASRN})"

    def load_all_methods(self, *args: Any, **kwargs: Any) -> None:
        super().load_all_methods(*args, **kwargs)
        for name, method in self._crosscheck.methods.items():
            self.local_methods.pop(name, None)
            native.discard(self, name, method.natives)
        self._crosscheck.methods = {}
        self._offer()
        self._after_switch(False)

    def as_string(self, *args: Any, **kwargs: Any) -> str:
        return self._with_settings(self._as_stock().as_string(*args, **kwargs))

    def _resolve(self, name: str | None, available: set[str]) -> str | None:
        """A method's name, or that of the form which a paper's short name stands for."""
        if name is None or name in available:
            return name
        for method in self._crosscheck.methods.values():
            if method.family == name and name and method.name in available:
                return str(method.name)
        other = {*self.all_methods, *getattr(self, "all_methods_P", ())} - available
        selector = "method" if available is not self.all_methods else "method_P"
        raise self._unavailable(name, available, f"Select it with .{selector}." if name in other else "")

    @property
    def method(self) -> str | None:
        return self._method

    @method.setter
    def method(self, name: str | None) -> None:
        self._set_method(name)

    def _set_method(self, name: str | None) -> None:
        was_ours = bool(self._selected())
        self._method = self._resolve(name, self.all_methods)
        self._after_switch(was_ours)

    def _with_ours(
        self, ranked: list[str], current: str | None, valid: Callable[[Method], bool]
    ) -> list[str]:
        names = [*ranked, *(name for name, method in self._crosscheck.methods.items() if valid(method))]
        return sorted(names, key=lambda name: name != current)

    def valid_methods(self, T: float | None = None) -> list[str]:
        def valid(method: Method) -> bool:
            return method.by_temperature and (T is None or method.limits.holds(T))

        return self._with_ours(super().valid_methods(T), self._method, valid)

    def _doubt(self, T: float, P: float | None) -> Doubt:
        """What is wrong with our selected method at this state, if anything."""
        method = self._crosscheck.methods.get(self._method)
        return method and method.temperature_doubt(T)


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
                return self._outside(method, "T_dependent_property", T)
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
        """Take one of thermo's public routes at a temperature outside the method's limits."""
        doubt = method.temperature_doubt(T)
        assert doubt
        if method.extrapolates:
            self._warn(method.name, doubt)
            value = getattr(super(), route)(T, *args)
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
        return getattr(twin, route)(T, *args)

    def _guarded(self, route: str, T: float, *args: Any) -> Any:
        # The warning is given here because thermo's bare `except` would swallow one that is made an error.
        method = self._crosscheck.methods.get(self._method)
        if method and not method.limits.holds(T):
            return self._outside(method, route, T, *args)
        if method:
            self._warn(method.name, method.temperature_doubt(T))
        return getattr(super(), route)(T, *args)

    def T_dependent_property_derivative(self, T: float, order: int = 1) -> Any:
        return self._guarded("T_dependent_property_derivative", T, order)

    def T_dependent_property_transform(self, T: float, transform: str) -> Any:
        return self._guarded("T_dependent_property_transform", T, transform)

    def _may_integrate(self, T1: float, T2: float) -> bool:
        method = self._crosscheck.methods.get(self._method)
        doubt = method and (method.temperature_doubt(T1) or method.temperature_doubt(T2))
        if not (method and doubt):
            return True
        possible = method.extrapolates or (method.limits.holds(T1) and method.limits.holds(T2))
        (self._warn if possible else self._no_value)(method.name, doubt)
        return bool(possible)

    def T_dependent_property_integral(self, T1: float, T2: float) -> Any:
        return super().T_dependent_property_integral(T1, T2) if self._may_integrate(T1, T2) else None

    def T_dependent_property_integral_over_T(self, T1: float, T2: float) -> Any:
        return super().T_dependent_property_integral_over_T(T1, T2) if self._may_integrate(T1, T2) else None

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
