"""How far CoolProp can be trusted for one fluid and property.

1. An equation that was fitted to this fluid's measurements is a *reference correlation*. thermo's handbook
   fits do not overrule it: they are older, and copy one another.
2. A general method (Chung's, corresponding states, entropy scaling, friction theory) is an *estimate*, and
   is set against the witnesses: thermo's methods that rest on data for this fluid.
3. The witness that thermo ranks first leads. It *contradicts* CoolProp if CoolProp is over 5 % from it on
   more than half of their common range. Temperatures where most other witnesses are nearer to CoolProp
   count for CoolProp.
4. If on half of the temperatures against CoolProp a second witness is twice as near to the first as
   CoolProp is, the estimate is *disputed*.
"""

import json
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ...core.errors import NoSuchStateError
from ...core.notices import quiet
from ...core.properties import VISCOSITY, Kind, Property
from ...core.ranges import Array, Mask, Range
from ..library import coolprop, state
from ..pure import ZERO_DENSITY, Fluid, find_fluid

Level: TypeAlias = Literal["reference correlation", "estimate", "disputed"]

TOLERANCE = 5.0
"""In %. Good measurements of a transport property agree within about half of this."""
_TEMPERATURES = 12
_HOTTEST_LIQUID = 0.95
"""Of Tc. Nearer to it, few fits follow the liquid."""
_GENERAL_METHODS = {
    "Chung": "Chung's method",
    "ECS": "extended corresponding states",
    "rhosr-CS": "entropy scaling",
}
"""By the type of model in CoolProp's file of a fluid."""
_GENERAL_PAPERS = {"QuinonesCisneros-JPCB-2006": "friction theory"}
"""A general theory whose terms CoolProp stores as it does those of a fluid's own correlation."""
_DATA_BASED = (
    "REFPROP_FIT",
    "DIPPR_PERRY_8E",
    "VDI_PPDS",
    "DUTT_PRASAD",
    "VISWANATH_NATARAJAN_3",
    "VISWANATH_NATARAJAN_2",
    "VDI_TABULAR",
)
"""In thermo's order of preference."""


class Witness(NamedTuple):
    """One of thermo's data-based methods: the gas at 1 atm or less, or the saturated liquid."""

    name: str
    value: Callable[[float], float]
    limits: Range
    """Where both it and CoolProp hold."""


@dataclass(frozen=True)
class Grade:
    fluid: str
    quantity: Property
    level: Level
    source: str
    """CoolProp's own citation."""
    general_method: str = ""
    """What makes it an estimate."""
    witnesses: tuple[str, ...] = ()
    """The methods of thermo's that contradict CoolProp, the best supported first."""
    deviations: tuple[tuple[float, float], ...] = field(default=(), repr=False)
    """T, and CoolProp's deviation in % from the best-supported witness, if that contradicts it."""

    @property
    def disputed(self) -> bool:
        return self.level == "disputed"

    @property
    def contradicted(self) -> bool:
        """True of every disputed reference, and of an estimate that one witness alone contradicts."""
        return bool(self.witnesses)

    @property
    def better_method(self) -> str | None:
        return self.witnesses[0] if self.witnesses else None

    def deviation_at(self, T: float) -> float:
        """CoolProp's deviation in % from the better method, roughly; 0 if there is none."""
        if not self.deviations:
            return 0.0
        temperatures, deviations = np.array(self.deviations).T
        return float(np.interp(T, temperatures, deviations))

    def contradicted_at(self, T: float) -> bool:
        return abs(self.deviation_at(T)) > TOLERANCE

    @property
    def sentence(self) -> str:
        subject = f"CoolProp's {self.quantity.name.replace('-', ' ')} of {self.fluid}"
        if not self.general_method:
            return f"{subject} is a reference correlation ({self.source})."
        estimate = f"an estimate by {self.general_method} ({self.source})"
        if not self.contradicted:
            return f"{subject} is {estimate}."
        T, worst = max(self.deviations, key=lambda point: abs(point[1]))
        gap = (
            f"up to {abs(worst):.0f} % {'above' if worst > 0 else 'below'} thermo's {self.better_method} "
            f"(at {T:.0f} K)"
        )
        if not self.disputed:
            return f"{subject} is {estimate}, and is {gap}, which is better supported."
        agreeing = _listed(self.witnesses[1:])
        return f"{subject} is disputed: it is {estimate}, and is {gap}, which is borne out by {agreeing}."


def _listed(names: tuple[str, ...]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


_types_by_paper: dict[tuple[str, Kind], str] = {}


def _model_type(fluid: Fluid, quantity: Property) -> str:
    """Empty for a fluid's own correlation. A fluid's file is slow to fetch, so one is read for each paper."""
    key = fluid.citation(quantity), quantity.kind
    if key not in _types_by_paper:
        models = json.loads(coolprop().get_fluid_param_string(fluid.name, "JSON"))[0]["TRANSPORT"]
        model = models[quantity.kind.name]
        _types_by_paper[key] = (model[0] if isinstance(model, list) else model).get("type", "")
    return _types_by_paper[key]


def _has_own_dilute_term(fluid: Fluid, quantity: Property) -> bool:
    """No general method has one. It tells R134a's own equation from the estimates of the same paper."""
    dilute = state(fluid.name, True)
    try:
        dilute.update(coolprop().DmolarT_INPUTS, ZERO_DENSITY, fluid.Tc)
        parts = (
            dilute.viscosity_contributions
            if quantity.kind is VISCOSITY
            else dilute.conductivity_contributions
        )
        return bool(parts()["dilute"] > 0)
    except (ValueError, RuntimeError):
        return False


def _general_method(fluid: Fluid, quantity: Property) -> str:
    if not quantity.is_transport:
        return ""
    if fluid.citation(quantity) in _GENERAL_PAPERS:
        return _GENERAL_PAPERS[fluid.citation(quantity)]
    if _has_own_dilute_term(fluid, quantity):
        return ""
    kind = _model_type(fluid, quantity)
    return _GENERAL_METHODS.get(kind, kind)


def witnessed_value(fluid: Fluid, quantity: Property, T: float) -> float:
    """CoolProp's value in the state that the witnesses describe."""
    if quantity.phase == "gas":
        return fluid.at_atmosphere_or_saturated(quantity, T)
    return fluid.value(quantity, T, "saturation")


@cache
def witnesses(fluid: Fluid, quantity: Property) -> tuple[Witness, ...]:
    """They come from an object of our own, so that nothing a user selects or adds can reach them."""
    import thermo

    with quiet():
        stock = getattr(thermo, quantity.thermo_class)(CASRN=fluid.CAS, MW=fluid.MW, Tc=fluid.Tc)
    hottest = fluid.T_max if quantity.phase == "gas" else _HOTTEST_LIQUID * fluid.Tc

    def witness(name: str) -> Witness:
        low, high = stock.T_limits[name]
        limits = Range(max(low, fluid.T_triple), min(high, hottest))
        return Witness(name, lambda T: float(stock.calculate(T, name)), limits)

    found = [witness(name) for name in _DATA_BASED if name in stock.all_methods]
    return tuple(each for each in found if each.limits.low < each.limits.high)


def _sampled(value: Callable[[float], float], limits: Range, T: Array) -> Array:
    def sample(T: float) -> float:
        try:
            result = value(T) if limits.holds(T) else math.nan
        except (NoSuchStateError, ValueError, TypeError, ArithmeticError):
            return math.nan
        return result if result > 0 else math.nan

    return np.array([sample(each) for each in T.tolist()])


def _cross_examined(estimate: Grade, fluid: Fluid) -> Grade:
    heard = witnesses(fluid, estimate.quantity)
    if not heard:
        return estimate
    leader, *others = heard
    T = np.linspace(leader.limits.low, leader.limits.high, _TEMPERATURES)
    reference = _sampled(lambda T: witnessed_value(fluid, estimate.quantity, T), leader.limits, T)
    leading = _sampled(leader.value, leader.limits, T)
    deviations = 100 * (reference / leading - 1)
    known = np.isfinite(deviations)
    against: Mask = np.abs(deviations) > TOLERANCE
    if 2 * against.sum() <= known.sum():
        return estimate
    values = np.array([_sampled(other.value, other.limits, T) for other in others]).reshape(-1, len(T))
    for_coolprop = (np.abs(values - reference) < np.abs(values - leading)).sum(axis=0)
    against &= 2 * for_coolprop <= np.isfinite(values).sum(axis=0)
    if 2 * against.sum() <= known.sum():
        return estimate
    seconding = against & (2 * np.abs(values - leading) < np.abs(reference - leading))
    seconded = 2 * seconding.any(axis=0).sum() >= against.sum()
    seconders = [
        other.name for other, where in zip(others, seconding, strict=True) if seconded and where.any()
    ]
    return replace(
        estimate,
        level="disputed" if seconded else "estimate",
        witnesses=(leader.name, *seconders),
        deviations=tuple(zip(T[known].tolist(), deviations[known].tolist(), strict=True)),
    )


@cache
def grade(CAS: str, quantity: Property) -> Grade | None:
    """The grade of CoolProp's model, or None if it has none.

    >>> from thermo_crosscheck.core.properties import LIQUID_VISCOSITY
    >>> [grade(CAS, LIQUID_VISCOSITY).level for CAS in ("7732-18-5", "115-07-1", "109-66-0")]
    ['reference correlation', 'estimate', 'disputed']
    """
    fluid = find_fluid(CAS)
    if not fluid or not fluid.has(quantity):
        return None
    source, method = fluid.citation(quantity), _general_method(fluid, quantity)
    if not method:
        return Grade(fluid.name, quantity, "reference correlation", source)
    return _cross_examined(Grade(fluid.name, quantity, "estimate", source, method), fluid)
