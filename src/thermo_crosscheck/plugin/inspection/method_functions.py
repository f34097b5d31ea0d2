"""Every method of a thermo object as a plain function, to be judged without disturbing the object."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import repeat
from typing import NamedTuple, cast

import numpy as np
from chemicals import Vm_to_rho, mixing_simple, zs_to_ws

from ...core.equation import AS_PRINTED, Correlation
from ...core.errors import NoSuchStateError
from ...core.notices import DisputedWarning, Doubt, FallbackWarning
from ...core.properties import ATMOSPHERE, DILUTE_GAS, PRESSURE, REFERENCE, REFERENCE_EOS, Property
from ...core.ranges import Array, Range
from ...mixtures import models
from ...reference.pure import Fluid
from ..properties.attaching import private_copy
from ..properties.correlation_methods import CorrelationMethod, VirialVolumeMethod
from ..properties.listing import NEGLECT_P, PureListing, default_method
from ..properties.local_method import Method
from ..properties.mixture import MixtureComputing
from ..properties.reference_methods import ReferenceMethod
from ..protocols import MixtureProperty, PureProperty

ANY_TEMPERATURE = Range(0.0, math.inf)
ABOUT_THE_SOURCE = (FallbackWarning, DisputedWarning)
"""These doubts are about no one point, so they make a note and not a flag."""
_FROM_REFERENCE = ("HEOS_FIT", "REFPROP", "COOLPROP", "IAPWS", REFERENCE, models.CORRESPONDING_STATES)
_ALONG_SATURATION = {"ZABRANSKY_SPLINE_SAT", "ZABRANSKY_QUASIPOLYNOMIAL_SAT"}
"""thermo's VDI_TABULAR is also said to be along saturation, but is the saturated liquid's Cp."""


class Point(NamedTuple):
    T: float
    P: float
    zs: tuple[float, ...] = ()


def _no_doubt(point: Point) -> str:
    return ""


@dataclass(frozen=True)
class Candidate:
    name: str
    value: Callable[[Point], float]
    """In SI units, densities in kg/m³. It may raise anything."""
    limits: Range = ANY_TEMPERATURE
    default: bool = False
    from_reference: bool = False
    """Whether it is the reference, or a fit to it, so that its agreement proves little."""
    record: Correlation | None = None
    doubt: Callable[[Point], str] = _no_doubt
    """About the pressure or the phase."""
    values: Callable[[Array, Array], Array] | None = None
    """The same as ``value`` for arrays of T and P, only faster. It raises if any point fails."""

    @property
    def along_saturation(self) -> bool:
        """Whether it gives a liquid's heat capacity along the saturation line, Cσ, in place of Cp."""
        return self.name in _ALONG_SATURATION


def rests_on_reference(method: str) -> bool:
    """Whether a method is a reference equation, or a fit to one."""
    return method.startswith(_FROM_REFERENCE)


def _text(doubt: Doubt) -> str:
    return doubt[0] if doubt and doubt[1] not in ABOUT_THE_SOURCE else ""


def _ours(obj: PureProperty, method: Method, at_pressure: bool, MW: float | None) -> Candidate:
    record = method.correlation if isinstance(method, CorrelationMethod | VirialVolumeMethod) else None

    def value(point: Point) -> float:
        result = method.at(obj, point.T, point.P)[0] if at_pressure else method.f(point.T)
        return MW / 1000 / result if MW else result

    def doubt(point: Point) -> str:
        if not at_pressure:
            return "" if math.isnan(point.P) else _text(method.pressure_doubt(point.T, point.P))
        return "" if isinstance(method, ReferenceMethod) else _text(method.at(obj, point.T, point.P)[1])

    fitted = record is not None and record.fitted_to_reference
    return Candidate(
        method.name,
        value,
        method.limits if record else ANY_TEMPERATURE,
        from_reference=fitted or rests_on_reference(method.name),
        record=record,
        doubt=doubt,
    )


def _thermos(obj: PureProperty, name: str, at_pressure: bool, MW: float | None, default: bool) -> Candidate:
    calculate, calculate_P = obj.calculate, obj.calculate_P if at_pressure else None
    least, most, kg_per_mol = obj.property_min, obj.property_max, MW and MW / 1000

    def value(point: Point) -> float:
        result = calculate_P(point[0], point[1], name) if calculate_P else calculate(point[0], name)
        if result is None or not least <= result <= most:
            raise ValueError(f"it gives {result and format(result, '.4g')}, which thermo rejects")
        return kg_per_mol / result if kg_per_mol else result

    def values(T: Array, P: Array) -> Array:
        each = (
            map(calculate_P, T.tolist(), P.tolist(), repeat(name))
            if calculate_P
            else map(calculate, T.tolist(), repeat(name))
        )
        results = np.fromiter(each, float, len(T))
        if not max(least, 0) < results.min() <= results.max() <= most:
            raise ValueError("thermo rejects a value")
        return kg_per_mol / results if kg_per_mol else results

    low, high = obj.T_limits.get(name, (None, None))
    if at_pressure and name == "COOLPROP":
        high = None  # For a gas's conductivity it is Tc, which thermo ignores at a pressure.
    return Candidate(
        name,
        value,
        Range(low or 0.0, high or math.inf),
        default,
        rests_on_reference(name),
        values=values,
    )


def pure_candidates(
    source: PureProperty,
    quantity: Property,
    MW: float,
    at_pressure: bool,
    as_printed: bool,
    fits: Sequence[Correlation],
) -> list[Candidate]:
    """The methods of a pure fluid's property object. ``at_pressure`` adds those chosen by ``method_P``."""
    obj = cast(PureListing, private_copy(source, as_printed))
    for fit in fits:
        if fit.method in obj._crosscheck.fits or fit.method not in obj._crosscheck.methods:
            obj._add_fit(fit)
    by_pressure: set[str] = set()
    default = default_method(obj)
    if "method" not in quantity.selectors or (at_pressure and "method_P" in quantity.selectors):
        by_pressure = obj.all_methods_P - {NEGLECT_P}
        default = ranked if (ranked := default_method(obj, "method_P")) in by_pressure else default
    elif at_pressure and quantity.phase and REFERENCE_EOS in obj._crosscheck.methods:
        by_pressure = {REFERENCE_EOS}  # thermo's object takes no pressure, but the reference does.
    pieces = {piece for joined in getattr(obj, "piecewise_methods", {}).values() for piece in joined[0]}
    ours, mass = obj._crosscheck.methods, MW if quantity.is_density else None
    return [
        _ours(obj, ours[name], name in by_pressure, mass)
        if name in ours
        else _thermos(obj, name, name in by_pressure, mass, name == default)
        for name in sorted((obj.all_methods | by_pressure) - (pieces - {default}))
    ]


def hastened(
    candidate: Candidate,
    fluid: Fluid | None,
    quantity: Property,
    at_pressure: bool,
    known: Mapping[float, float] | None = None,
) -> Candidate:
    """thermo's ``COOLPROP`` method on a reused state: the same values, twenty times as fast.

    ``known`` holds the reference's values in the property's own state, by temperature, for every point.
    """
    if candidate.name != "COOLPROP" or not fluid or quantity.state == "ideal gas":
        return candidate
    by_pressure = at_pressure and "method_P" in quantity.selectors

    def value(point: Point) -> float:
        # At saturation a point's P is the vapor pressure, and thermo keeps a liquid under 1 atm at least.
        if known and not (quantity.phase == "liquid" and point.P < ATMOSPHERE):
            return known[point.T]
        if not quantity.phase:
            return point.P if quantity.kind is PRESSURE else fluid.value(quantity, point.T, "saturation")
        if by_pressure or quantity.phase == "gas":
            return fluid.value(quantity, point.T, point.P)
        try:
            return fluid.value(quantity, point.T, ATMOSPHERE if point.P < ATMOSPHERE else "saturation")
        except NoSuchStateError:  # Next to the triple point, 1 atm freezes it.
            return fluid.value(quantity, point.T, "saturation")

    return replace(candidate, value=value, values=None)


def mixture_candidates(source: MixtureProperty, quantity: Property, as_printed: bool) -> list[Candidate]:
    """The methods of a mixture's property object."""
    obj = cast(MixtureComputing, private_copy(source, as_printed))
    ours, default = obj._crosscheck.methods, default_method(obj)

    def value(name: str, point: Point) -> float:
        T, P, zs = point
        result = obj.calculate(T, P, list(zs), zs_to_ws(list(zs), obj.MWs), name)
        return float(Vm_to_rho(result, mixing_simple(zs, obj.MWs)) if quantity.is_density else result)

    def doubt(name: str, point: Point) -> str:
        if name in ours:
            return _text(obj._evaluate(*point, name)[1])
        neglected = quantity.is_transport and quantity.phase == "gas" and not DILUTE_GAS.holds(point.P)
        return "it is a mixing rule for low pressures" if neglected else ""

    return [
        Candidate(
            name,
            partial(value, name),
            default=name == default,
            from_reference=name == REFERENCE_EOS,
            doubt=partial(doubt, name),
        )
        for name in sorted(obj.all_methods)
        if as_printed or not name.endswith(AS_PRINTED)
    ]
