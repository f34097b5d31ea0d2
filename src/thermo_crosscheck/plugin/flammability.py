"""``HA_1999`` in ``chemicals``, and the lower limit as a thermo property object."""

from collections.abc import Callable
from typing import cast

import thermo
from chemicals import safety
from thermo.utils import TDependentProperty

from ..core.errors import RangeError
from ..core.notices import Once, quiet
from ..core.properties import ATMOSPHERE
from ..core.ranges import checked
from ..flammability import Basis, limit_at_25
from ..papers import ha_1999
from ..papers.ha_1999 import ALCOHOLS, LAWS, METHOD, T_STANDARD, TEMPERATURES, find_alcohol
from .layering import json_path
from .protocols import Chemical, Saved

_CORRELATIONS: dict[str, Callable[[int], float]] = {"LFL": ha_1999.lower_limit, "UFL": ha_1999.upper_limit}


def add_to_chemicals() -> None:
    """Add ``HA_1999`` as the last source of ``chemicals.LFL`` and ``UFL``, so that no default changes."""
    import pandas as pd

    safety.LFL_methods(CASRN=ALCOHOLS[0].CAS)  # The tables load on first use.
    for limit, correlation in _CORRELATIONS.items():
        values = [correlation(alcohol.carbons) for alcohol in ALCOHOLS]
        CASs = pd.Index([alcohol.CAS for alcohol in ALCOHOLS], dtype=object)
        getattr(safety, f"{limit}_sources")[METHOD] = pd.DataFrame({limit: values}, CASs)


def remove_from_chemicals() -> None:
    for limit in _CORRELATIONS:
        vars(safety).get(f"{limit}_sources", {}).pop(METHOD, None)


def select_limits(chemical: object, assign: Callable[[object, str, object], None]) -> dict[str, str]:
    """Set a ``Chemical``'s limits, which do not follow its ``LFL_source`` by themselves."""
    if not isinstance(chemical, thermo.Chemical):
        raise ValueError(
            f"use() applies {METHOD} to a Chemical. For a package, pass the limits to "
            "constants.with_new_constants(LFLs=..., UFLs=...)."
        )
    alcohol = find_alcohol(chemical.CAS if any(a.CAS == chemical.CAS for a in ALCOHOLS) else chemical.name)
    for limit, correlation in _CORRELATIONS.items():
        assign(chemical, limit, correlation(alcohol.carbons))
        assign(chemical, f"{limit}_source", METHOD)
    return dict.fromkeys(_CORRELATIONS, METHOD)


class LowerFlammabilityLimit(TDependentProperty):  # type: ignore[misc]
    """An alcohol's lower limit in air (a mole fraction) against temperature, as a thermo property object.

    The methods are ``HA_1999`` and ``ZABETAKIS``. **Both lie above the measured limits, the unsafe side.**
    ``basis`` is the limit at 25 °C, as for ``lower_flammability_limit``.
    """

    name = "Lower flammability limit"
    units = "-"
    property_min, property_max = 1e-12, 1 - 1e-12
    ranked_methods = LAWS
    custom_args = ("basis",)
    extra_correlations_internal = frozenset(LAWS)
    non_json_attributes = (*TDependentProperty.non_json_attributes, "_once")
    hash_ignore_props = frozenset({*TDependentProperty.hash_ignore_props, "_once"})

    def __init__(
        self, CASRN: str, basis: Basis = "measured", extrapolation: str | None = "linear", **kwargs: object
    ) -> None:
        self.CASRN, self.basis = find_alcohol(CASRN).CAS, limit_at_25(CASRN, "LFL", basis)
        self._once = Once()
        super().__init__(extrapolation, **kwargs)

    def _custom_as_json(self, saved: Saved, cache: object) -> None:
        super()._custom_as_json(saved, cache)
        saved["py/object"] = json_path(LowerFlammabilityLimit)

    def _custom_from_json(self, *args: object) -> None:
        super()._custom_from_json(*args)
        self._once = Once()

    def load_all_methods(self, load_data: bool = True) -> None:
        self.all_methods: set[str] = set()
        self.T_limits: dict[str, tuple[float, float]] = {}
        low, high, _ = TEMPERATURES
        for law in LAWS:
            # Both laws are straight lines.
            slope = ha_1999.apply_law(law, find_alcohol(self.CASRN), low + 1, self.basis) - self.basis
            self.add_correlation(
                law, "DIPPR100", low, high, select=False, A=self.basis - slope * low, B=slope
            )

    def T_dependent_property(self, T: float) -> float | None:
        """The limit, or None. thermo would pass on a negative one from its extrapolation."""
        value: float | None = super().T_dependent_property(T)
        possible = value is not None and 0 < value < 1
        if self._method in LAWS and not TEMPERATURES.holds(T):
            outcome = "the value is extrapolated" if possible else "there is no value"
            text = f"{self._method}: T = {T:g} K is outside its range, {TEMPERATURES}, so {outcome}."
            self._once.warn(self._method, text)
        return value if possible else None


def flash_point(
    fuel: str | Chemical, *, basis: Basis = "measured", law: str = METHOD, P: float = ATMOSPHERE
) -> float:
    """The temperature [K] at which an alcohol's saturated vapor in air reaches the lower limit.

    ``fuel`` is a name, or a ``Chemical`` whose own ``VaporPressure`` is then used. It is an estimate of the
    flash point, up to 6 K off. For methanol to propanol the law is carried below its range, to about 10 °C.
    """
    from scipy.optimize import brentq

    is_chemical = isinstance(fuel, thermo.Chemical)
    alcohol = find_alcohol(cast(Chemical, fuel).CAS if is_chemical else cast(str, fuel))
    vapor_pressure = cast(Chemical, fuel if is_chemical else thermo.Chemical(alcohol.CAS)).VaporPressure
    lower, P = limit_at_25(alcohol.CAS, "LFL", basis), checked(P, "P")

    def excess(T: float) -> float:
        saturated = vapor_pressure.T_dependent_property(T)
        if saturated is None:
            raise RangeError(f"The vapor pressure of {alcohol.name} has no value at {T:g} K.")
        return float(saturated / P - ha_1999.apply_law(law, alcohol, T, lower, extrapolate=True))

    low, high = T_STANDARD - 60, T_STANDARD + 150
    with quiet():
        if excess(low) * excess(high) > 0:
            raise RangeError(
                f"Saturated {alcohol.name} vapor does not reach the limit in {low:g}-{high:g} K."
            )
        found = float(brentq(excess, low, high, xtol=1e-9))
    excess(found)  # Any warning about the vapor pressure there is the user's to see.
    return found
