"""What the mixture models read from CoolProp: transport equations at any density, and a pair's attraction."""

import math
from collections.abc import Sequence
from typing import TypeAlias

from ..core.errors import NoSuchStateError
from ..core.properties import GAS_DENSITY, LIQUID_DENSITY, Property
from .grades.revised_transport import Anchored
from .library import coolprop, state
from .pure import ZERO_DENSITY, Fluid, positive
from .readings import READINGS
from .system import system

_VIRIAL_DENSITY = 1e-2
"""[mol/m³] Low enough to leave out the third virial coefficient, and high enough for rounding."""
_CELLS_PER_E = 50
"""Intervals of interpolation in one unit of ln T."""

_Cubic: TypeAlias = tuple[float, float, float, float]


class TransportEquation:
    """A pure fluid's viscosity or conductivity equation, corrected where it is ``anchored``."""

    def __init__(self, fluid: Fluid, quantity: Property, anchored: Anchored | None) -> None:
        self._anchored = anchored
        self._cubics: dict[int, _Cubic | None] = {}
        self._name, self._read = fluid.name, READINGS[quantity].read
        self._DT = coolprop().DmolarT_INPUTS

    def __call__(self, T: float, molar_density: float) -> float:
        """The value whether or not the state is stable; NaN where the equation has none."""
        current = state(self._name, True)
        try:
            current.update(self._DT, molar_density, T)
            value = self._read(current)
            return self._anchored.correct(value, T, molar_density) if self._anchored else value
        except (ValueError, RuntimeError):
            return math.nan

    def _cubic(self, cell: int) -> _Cubic | None:
        """Newton's form through four points of a cell; None if a fifth shows a kink."""
        a, b, c, d, check = (
            self(math.exp((cell + node / 3) / _CELLS_PER_E), ZERO_DENSITY) for node in (0, 1, 2, 3, 1.5)
        )
        if not abs((9 * (b + c) - a - d) / 16 - check) < 1e-8 * check:
            return None
        return a, b - a, (c - 2 * b + a) / 2, (d - 3 * (c - b) - a) / 6

    def dilute(self, T: float) -> float:
        """At zero density. Two of every three calls ask for it, so it is interpolated, to eight digits."""
        position = math.log(T) * _CELLS_PER_E
        cell = math.floor(position)
        try:
            cubic = self._cubics[cell]
        except KeyError:
            cubic = self._cubics[cell] = self._cubic(cell)
        if cubic is None:
            return self(T, ZERO_DENSITY)
        x, (a, b, c, d) = 3 * (position - cell), cubic
        return a + x * (b + (x - 1) * (c + (x - 2) * d))


def mixing_rule(
    fluids: Sequence[Fluid], quantity: Property, T: float, molar_density: float, zs: Sequence[float]
) -> float:
    """CoolProp's own value for a mixture, by a rule that its maintainers call highly approximate."""
    names = [fluid.name for fluid in fluids]
    try:
        current = state("&".join(names), True)
    except (ValueError, RuntimeError):
        raise NoSuchStateError(f"CoolProp lacks mixing parameters for {', '.join(names)}") from None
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


def saturated_densities(fluid: Fluid, T: float) -> tuple[float, float]:
    """Of the vapor and the liquid [mol/m³], at the nearest temperature at which there are both."""
    held, to_molar = min(max(T, fluid.T_triple), fluid.Tc), 1000 / fluid.MW
    gas, liquid = (fluid.value(density, held, "saturation") for density in (GAS_DENSITY, LIQUID_DENSITY))
    return gas * to_molar, liquid * to_molar


def liquid_density(fluid: Fluid, T: float, P: float) -> float:
    """[mol/m³], at ``P`` or at the vapor pressure if that is higher."""
    return system((fluid.CAS,)).state(T, max(P, fluid.vapor_pressure(T)), [1.0], True).density
