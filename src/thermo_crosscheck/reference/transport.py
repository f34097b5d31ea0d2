"""What the mixture models read from CoolProp: transport equations at any density, and a pair's attraction."""

import math
from collections.abc import Sequence

from ..core.properties import Property
from .library import coolprop, state
from .pure import Fluid, positive
from .readings import READINGS

_VIRIAL_DENSITY = 1e-2
"""[mol/m³] Low enough to leave out the third virial coefficient, and high enough for rounding."""


class TransportEquation:
    """A pure fluid's viscosity or conductivity equation."""

    def __init__(self, fluid: Fluid, quantity: Property) -> None:
        self._name, self._read = fluid.name, READINGS[quantity].read
        self._DT = coolprop().DmolarT_INPUTS

    def __call__(self, T: float, molar_density: float) -> float:
        """The value whether or not the state is stable; NaN where the equation has none."""
        current = state(self._name, True)
        try:
            current.update(self._DT, molar_density, T)
            return self._read(current)
        except (ValueError, RuntimeError):
            return math.nan


def mixing_rule(
    fluids: Sequence[Fluid], quantity: Property, T: float, molar_density: float, zs: Sequence[float]
) -> float:
    """CoolProp's own value for a mixture, by a rule that its maintainers call highly approximate."""
    current = state("&".join([fluid.name for fluid in fluids]), True)
    if len(zs) > 1:
        current.set_mole_fractions(list(zs))
    current.update(coolprop().DmolarT_INPUTS, molar_density, T)
    return positive(lambda: READINGS[quantity].read(current))


def second_virials(first: Fluid, second: Fluid, T: float) -> tuple[float, float, float] | None:
    """B₁₁, B₂₂ and B₁₂ [m³/mol], or None if CoolProp lacks the pair."""
    try:
        pair = state(f"{first.name}&{second.name}", True)
    except (ValueError, RuntimeError):
        return None
    pair.set_mole_fractions([0.5, 0.5])
    virials = []
    for current in (state(first.name, True), state(second.name, True), pair):
        current.update(coolprop().DmolarT_INPUTS, _VIRIAL_DENSITY, T)
        virials.append((current.compressibility_factor() - 1) / _VIRIAL_DENSITY)
    B11, B22, equimolar = virials
    return B11, B22, 2 * equimolar - (B11 + B22) / 2
