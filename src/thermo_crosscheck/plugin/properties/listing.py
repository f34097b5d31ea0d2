"""Listing and selecting our methods on a pure fluid's property object."""

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from thermo.utils.t_dependent_property import json_correlation_lookup

from ...core.equation import Correlation
from ...core.notices import BypassWarning, Doubt, RangeWarning, warn
from ...core.properties import Property, Selector
from ..protocols import PropertyObject, Saved
from . import thermo_models
from .attachment import Attached, detach
from .catalogue import from_correlation, offered, on_demand
from .local_method import Method
from .outer_layer import Listing

if TYPE_CHECKING:
    from ..protocols import PureProperty
else:
    PureProperty = object

NEGLECT_P = "NEGLECT_P"
READS_METHOD = (NEGLECT_P, "LUCAS", "COSTALD_COMPRESSED", "DIPPR_9G", "MISSENARD", "STIEL_THODOS_DENSE")
"""The values of ``method_P`` that start from ``method``. The others ignore it."""


def default_method(obj: PropertyObject, selector: Selector = "method") -> str | None:
    """The method that thermo picks by its own ranking, for ``method`` or ``method_P``."""
    suffix = selector.removeprefix("method")
    available = getattr(obj, f"all_methods{suffix}")
    if not suffix and (CAS := getattr(obj, "CASRN", None)):
        # The last of thermo's bundled fits selects itself, unless the ranking has a place for it.
        bundled = json_correlation_lookup(CAS, type(obj).__name__)
        last = [name for model in reversed(bundled.values()) for name in model][-1:]
        if last and last[0] in available and last[0] not in getattr(obj, "extra_correlations_internal", ()):
            return str(last[0])
    return next((name for name in getattr(obj, f"ranked_methods{suffix}") if name in available), None)


def route_for(obj: PureProperty, name: str) -> str | None:
    """The ``method_P`` with which the method ``name`` reaches the value at a pressure."""
    if name in obj.all_methods_P:
        return name
    return obj._method_P if obj._method_P in READS_METHOD else NEGLECT_P


class Offer(NamedTuple):
    """Methods, sorted as a thermo object holds them, so that building one stays quick."""

    methods: Mapping[str, Method]
    limits: Mapping[str, tuple[float, float]]
    by_temperature: Mapping[str, Method]
    by_pressure: list[str]

    def add_to(self, obj: PureProperty) -> None:
        obj.T_limits.update(self.limits)
        obj.all_methods.update(self.by_temperature)
        obj.local_methods.update(self.by_temperature)
        if self.by_pressure:
            obj.all_methods_P.update(self.by_pressure)


def _offer_of(methods: Iterable[Method]) -> Offer:
    by_name = {method.name: method for method in methods}
    return Offer(
        by_name,
        {name: (float(m.limits.low), float(m.limits.high)) for name, m in by_name.items()},
        {name: m for name, m in by_name.items() if m.by_temperature},
        [name for name, m in by_name.items() if m.by_pressure],
    )


@cache
def standard_offer(CAS: str, quantity: Property, as_printed: bool) -> Offer:
    return _offer_of(offered(CAS, quantity, as_printed))


class PureAttached(Attached, PureProperty):
    """What both layers of a pure fluid's object have."""

    def _doubt(self, T: float, P: float | None) -> Doubt:
        """What is wrong with our selected method at this state, if anything."""
        methods = self._crosscheck.methods
        route = self._method_P if self.P_dependent else None
        if P is not None and route and route in methods:
            return methods[route].doubt_at(self, T, P)
        if not self._method or self._method not in methods:
            return None
        method = methods[self._method]
        in_band = method.pressure_doubt(T, P) if P is not None and route == NEGLECT_P else None
        return method.temperature_doubt(T) or in_band or method.dispute(T)


def _yielding(adder: str, position: int) -> Callable[..., object]:
    """One of thermo's ways to add a method, with ``name`` at ``position``. The user's name outranks ours."""

    def add(self: "PureListing", *arguments: object, **options: object) -> object:
        name = arguments[position] if len(arguments) > position else options.get("name")
        before, was_ours, attachment = self._method, bool(self._selected()), self._crosscheck
        taken = isinstance(name, str) and name in attachment.methods
        if taken:
            self._remove(str(name))
        try:
            result = getattr(self._stock, adder)(self, *arguments, **options)
        except BaseException:
            if taken:
                self._crosscheck.fits = attachment.fits
                self._offer()
                self._settle()
            raise
        # add_method selects without the setter.
        if taken or self._method != before:
            self._reroute(before, was_ours)
            self._after_assignment(was_ours)
        return result

    add.__name__ = adder
    return add


class PureListing(Listing, PureAttached):
    """Our methods stay out of thermo's ranking, so none is a default."""

    add_method = _yielding("add_method", 8)
    add_tabular_data = _yielding("add_tabular_data", 2)
    add_correlation = _yielding("add_correlation", 0)
    add_piecewise_method = _yielding("add_piecewise_method", 0)

    def _offer(self, wanted: str | None = None) -> None:
        attachment = self._crosscheck
        methods = [
            *standard_offer(self.CASRN, self._quantity, attachment.as_printed).methods.values(),
            *map(from_correlation, attachment.fits.values()),
            *on_demand(self.CASRN, self._quantity, {wanted, *self._selection()}),
        ]
        offer = _offer_of(m for m in methods if m.name not in attachment.methods and self._may_add(m))
        attachment.methods = {**attachment.methods, **offer.methods}
        offer.add_to(self)

    def _offer_on_demand(self, name: str | None) -> None:
        if name not in self._crosscheck.methods and on_demand(self.CASRN, self._quantity, {name}):
            detach(self)
            self._offer(name)

    def _selection(self) -> list[str | None]:
        return [self.__dict__.get(f"_{selector}") for selector in self._selectors]

    def _may_add(self, method: Method) -> bool:
        """A user's own method keeps its name."""
        holders = ("correlations", "local_methods", "tabular_data", "piecewise_methods", "tabular_data_P")
        taken = any(method.name in self.__dict__.get(holder, ()) for holder in holders)
        return not taken or thermo_models.is_stored(self, method.natives)

    def _remove(self, name: str) -> None:
        detach(self)
        attachment = self._crosscheck
        thermo_models.discard(self, name, attachment.methods[name].natives)
        attachment.methods = {key: method for key, method in attachment.methods.items() if key != name}
        attachment.fits = {key: fit for key, fit in attachment.fits.items() if key != name}
        del self.T_limits[name]
        self.all_methods.discard(name)
        self.local_methods.pop(name, None)
        if self.P_dependent:
            self.all_methods_P.discard(name)

    def _add_fit(self, fit: Correlation) -> None:
        """Add a fitted correlation, in place of an earlier fit of the same name."""
        name = fit.method
        if name in self._crosscheck.fits:
            self._remove(name)
        elif name in self.all_methods or name in getattr(self, "all_methods_P", ()):
            raise ValueError(f"{self._subject()} has a method {name!r} already. Give the fit another name.")
        detach(self)
        self._crosscheck.fits = {**self._crosscheck.fits, name: fit}
        self._offer()
        self._settle()

    def _settle(self) -> None:
        # The selected method alone is also held as thermo's own model, which is what gets saved.
        for name, method in self._crosscheck.methods.items():
            if name != self._method:
                thermo_models.discard(self, name, method.natives)
            elif method.natives and not thermo_models.is_stored(self, method.natives):
                thermo_models.store(self, name, method.natives)
        super()._settle()

    def _withdraw(self, state: Saved) -> None:
        ours = self._crosscheck.methods
        gone = ours.keys() - self._selected()
        state["T_limits"] = {name: limits for name, limits in self.T_limits.items() if name not in gone}
        for key in ("all_methods", "all_methods_P"):
            if key in state:
                state[key] = state[key] - gone
        if "local_methods" in state:
            state["local_methods"] = {k: v for k, v in self.local_methods.items() if k not in ours}
        super()._withdraw(state)

    def _needs_plugin(self) -> bool:
        return any(not self._crosscheck.methods[name].natives for name in self._selected())

    def load_all_methods(self, *arguments: bool, **options: bool) -> None:
        fits = self._crosscheck.fits
        for name in self._crosscheck.methods:
            self._remove(name)
        super().load_all_methods(*arguments, **options)
        self._crosscheck.fits = fits
        self._offer()
        self._settle()

    def as_string(self, *arguments: bool, **options: bool) -> str:
        return self._as_text(lambda twin: twin.as_string(*arguments, **options))

    def _choose(self, selector: Selector, name: str | None) -> None:
        """Select a method, or the form that a paper's short name stands for."""
        suffix = selector.removeprefix("method")
        self._offer_on_demand(name)
        available, ours = getattr(self, f"all_methods{suffix}"), self._crosscheck.methods
        if name and name not in available:
            name = next((m.name for m in ours.values() if m.family == name and m.name in available), name)
        if name in ours and name in available:
            setattr(self, f"_{selector}", name)  # thermosteam's setter would respell a fit's name.
            return
        try:
            self._assign(selector, name)
        except ValueError:
            if name in available:
                raise
            other = {*self.all_methods, *getattr(self, "all_methods_P", ())} - available
            hint = f"Select it with .{'method' if suffix else 'method_P'}." if name in other else ""
            raise self._unavailable(name, available, hint) from None

    def _reroute(self, before: str | None, was_ours: bool) -> None:
        """Follow a change of ``method`` with ``method_P``, where there is one."""

    @property
    def method(self) -> str | None:
        return super().method

    @method.setter
    def method(self, name: str | None) -> None:
        before, was_ours, route = self._method, bool(self._selected()), self.__dict__.get("_method_P")
        self._choose("method", name)
        self._reroute(before, was_ours)
        self._after_assignment(was_ours)
        moved = self.__dict__.get("_method_P") == NEGLECT_P != route
        if moved and route and self._method in self._crosscheck.methods:
            warn(
                f"{self._method} on {self._subject()} would be bypassed by method_P = {route!r}, which "
                f"ignores .method. So method_P is now {NEGLECT_P!r}, which neglects the pressure.",
                BypassWarning,
            )

    def _with_ours(
        self, ranked: list[str], current: str | None, valid: Callable[[Method], bool]
    ) -> list[str]:
        names = [*ranked, *(name for name, method in self._crosscheck.methods.items() if valid(method))]
        return sorted(names, key=lambda name: name != current)

    def valid_methods(self, T: float | None = None) -> list[str]:
        def valid(method: Method) -> bool:
            return method.by_temperature and (T is None or method.limits.holds(T))

        return self._with_ours(super().valid_methods(T), self._method, valid)


class PressureListing(PureListing):
    """For the properties that thermo takes at a pressure too."""

    _selectors = ("method", "method_P")
    _method_P: str | None
    add_tabular_data_P = _yielding("add_tabular_data_P", 3)

    def _reroute(self, before: str | None, was_ours: bool) -> None:
        name, route = self._method, self._method_P
        if not (name and (was_ours or self._selected())) or "method" not in self._quantity.selectors:
            return
        if route is None or route in self.__dict__.get("tabular_data_P", ()):
            return  # The user has seen to the pressure.
        detach(self)
        attachment = self._crosscheck
        if attachment.displaced and attachment.displaced[0] == name:
            self._method_P, attachment.displaced = attachment.displaced[1], None
        elif (self._selected() or route not in self.all_methods_P) and route_for(self, name) != route:
            self._method_P = route_for(self, name)
            attachment.displaced = attachment.displaced or (before, route)

    @property
    def method_P(self) -> str | None:
        return super().method_P

    @method_P.setter
    def method_P(self, name: str | None) -> None:
        was_ours = bool(self._selected())
        self._choose("method_P", name)
        self._after_assignment(was_ours)
        self._crosscheck.displaced = None

    def valid_methods_P(self, T: float | None = None, P: float | None = None) -> list[str]:
        def valid(method: Method) -> bool:
            if T is None or P is None or not method.by_pressure:
                return method.by_pressure
            doubt = method.doubt_at(self, T, P)
            return not (doubt and issubclass(doubt[1], RangeWarning))

        return self._with_ours(super().valid_methods_P(T, P), self._method_P, valid)

    def _base_calculate_P(self, T: float, P: float, method: str) -> float | None:
        """Where thermo's ``calculate_P`` sends the methods that it does not know."""
        if method == NEGLECT_P and not self._subclassed:
            return self.T_dependent_property(T)  # as thermo does; a second call would slow its default
        ours = self._crosscheck.methods.get(method)
        if ours is None or not ours.by_pressure:
            return super()._base_calculate_P(T, P, method)
        value, doubt = ours.at(self, T, P)
        self._warn(method, doubt)
        return value


class LiquidVolumeListing(PressureListing):
    def __call__(self, T: float, P: float | None = None) -> float | None:
        # ViscosityLiquid tests for the exact class VolumeLiquid, and calls any other without a pressure.
        return self.T_dependent_property(T) if P is None and not self._subclassed else super().__call__(T, P)
