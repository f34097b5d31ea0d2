"""Listing and selecting our methods on a pure fluid's property object."""

from collections.abc import Callable, Collection
from functools import cache
from typing import Any, NamedTuple

from thermo.utils.t_dependent_property import json_correlation_lookup

from ...core.equation import Correlation
from ...core.properties import PROPERTIES, Property
from . import thermo_models
from .attachment import Guest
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
            or thermo_models.is_stored(self, method.natives)
            or not (
                method.name in self.correlations
                or method.name in self.local_methods
                or method.name in self.tabular_data
            )
        )

    def _after_switch(self, was_ours: bool) -> None:
        # The selected method alone is also held as thermo's own model, which is what gets saved.
        for name, method in self._crosscheck.methods.items():
            if method.natives and (name == self._method) != thermo_models.is_stored(self, method.natives):
                (thermo_models.store if name == self._method else thermo_models.discard)(
                    self, name, method.natives
                )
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
        thermo_models.discard(self, name, self._crosscheck.methods.pop(name).natives)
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
            thermo_models.discard(self, name, method.natives)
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
