"""The properties of a pure fluid at any T and P, in the phase that its equation decides."""

from ..core.errors import BeyondReferenceError
from ..core.properties import DENSITY, GAS_DENSITY, LIQUID_DENSITY, Phase
from ..core.state_properties import StateProperty
from .grades.revised_transport import anchored_kind
from .library import coolprop, state
from .pure import Fluid, positive

_DENSITY_OF = {"gas": GAS_DENSITY, "liquid": LIQUID_DENSITY}


def stable_phase(fluid: Fluid, T: float, P: float) -> Phase:
    """Above the critical temperature it is a gas, however dense."""
    return "liquid" if fluid.T_triple <= T < fluid.Tc and P > fluid.vapor_pressure(T) else "gas"


def molar_density(fluid: Fluid, T: float, P: float, phase: Phase) -> float:
    """Raises ``NoSuchStateError`` where that phase does not exist."""
    return fluid.value(_DENSITY_OF[phase], T, P) * 1000 / fluid.MW


def state_value(fluid: Fluid, quantity: StateProperty, T: float, density: float) -> float:
    """At a molar density. A transport property that data contradict is corrected."""
    if quantity.kind is DENSITY:
        return density * fluid.MW / 1000
    current, library = state(fluid.name, True), coolprop()
    current.update(library.DmolarT_INPUTS, density, T)
    if quantity.coolprop_reading == "joule_thomson":  # CoolProp has no method for it.
        try:
            return float(current.first_partial_deriv(library.iT, library.iP, library.iHmolar))
        except (ValueError, RuntimeError) as error:
            raise BeyondReferenceError(f"CoolProp has no value here ({error})") from None
    value = positive(getattr(current, quantity.coolprop_reading))
    corrected = anchored_kind(fluid.CAS, quantity.kind)
    return corrected.correct(value, T, density) if corrected else value
