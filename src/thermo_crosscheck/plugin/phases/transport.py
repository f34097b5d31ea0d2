"""A reference phase's viscosity and conductivity, which come from the package's property objects."""

from chemicals.utils import normalize

from ...core.notices import FallbackWarning, quiet
from ...core.properties import CORRESPONDING_STATES, Property
from ...mixtures.blend import Condition, Phase
from ...mixtures.components import by_CAS
from ...mixtures.models import METHODS, model_for
from ..protocols import MixtureProperty, PureProperty
from .phase import ReferencePhase

_SPOILT = 0.1


def _is_placeholder(pure: PureProperty, T: float) -> bool:
    """Above a component's critical point, thermo's liquid has a fixed 1e-5 Pa s or 1e-4 W/(m K)."""
    value = pure.T_dependent_property(T)
    return value is not None and value <= (pure._extrapolation_min or 0.0)


def _rests_on_placeholder(phase: ReferencePhase, quantity: Property, mixing: MixtureProperty) -> bool:
    """Whether thermo's mixing rule gives much else without the components that have one."""
    if quantity.phase != "liquid" or mixing.method in METHODS[quantity]:
        return False
    if all(phase.T < fluid.Tc for fluid in phase._state.feed.equation.fluids):
        return False
    with quiet():
        real = [not _is_placeholder(pure, phase.T) for pure in mixing.pure_objs()]
        if all(real):
            return False
        zs, ws = ([x * keep for x, keep in zip(xs, real, strict=True)] for xs in (phase.zs, phase.ws()))
        without = any(zs) and mixing.mixture_property(phase.T, phase.P, normalize(zs), normalize(ws))
        value = mixing.mixture_property(phase.T, phase.P, phase.zs, phase.ws())
    return not (value and without) or abs(value / without - 1) > _SPOILT


def _by_model(phase: ReferencePhase, quantity: Property) -> float:
    model = model_for(quantity, CORRESPONDING_STATES, tuple(map(by_CAS, phase.CASs)), tuple(phase.zs))
    found = Condition(Phase.LIQUID if phase.phase == "l" else Phase.GAS, phase._state.density)
    value = model.value_in(found, phase.T, phase.P)
    for doubt in model.caveats_in(found, phase.T):
        phase._warn(doubt)
    return value


def transport(phase: ReferencePhase, quantity: Property) -> float | None:
    """Our own model answers for a phase with no package, and where thermo's placeholder would spoil it."""
    package = getattr(phase, "correlations", None)
    mixing: MixtureProperty | None = getattr(package, f"{quantity.thermo_class}Mixture", None)
    if mixing is None or not mixing.pure_objs():
        return _by_model(phase, quantity)
    if not _rests_on_placeholder(phase, quantity, mixing):
        return mixing.mixture_property(phase.T, phase.P, phase.zs, phase.ws())
    reason = f"thermo has no {quantity.name} for a dissolved gas, so {CORRESPONDING_STATES} stands in"
    phase._warn((reason, FallbackWarning))
    return _by_model(phase, quantity)
