"""The ideal-gas part of a state, from thermo's heat capacities and with thermo's zero of H and S."""

from collections.abc import Sequence
from math import log
from typing import Protocol

from ..core.errors import NoSuchStateError
from ..core.properties import ATMOSPHERE, GAS_CONSTANT
from .state import Equilibrium

T_ZERO = 298.15
"""Each pure ideal gas has H = 0 at this temperature, and S = 0 there at 1 atm."""


class HeatCapacity(Protocol):
    """thermo's ``HeatCapacityGas``."""

    CASRN: str

    def T_dependent_property(self, T: float) -> float | None: ...
    def T_dependent_property_integral(self, T1: float, T2: float) -> float | None: ...
    def T_dependent_property_integral_over_T(self, T1: float, T2: float) -> float | None: ...


def _missing(obj: HeatCapacity, T: float) -> NoSuchStateError:
    return NoSuchStateError(f"The HeatCapacityGas of {obj.CASRN or 'a component'} has no value at {T:g} K.")


# An absent component is never asked, so that its range does not matter.
def heat_capacity(objects: Sequence[HeatCapacity], T: float, zs: Sequence[float]) -> float:
    total = 0.0
    for obj, z in zip(objects, zs, strict=True):
        if z:
            if (value := obj.T_dependent_property(T)) is None:
                raise _missing(obj, T)
            total += z * value
    return total


def enthalpy(objects: Sequence[HeatCapacity], T: float, zs: Sequence[float]) -> float:
    total = 0.0
    for obj, z in zip(objects, zs, strict=True):
        if z:
            if (value := obj.T_dependent_property_integral(T_ZERO, T)) is None:
                raise _missing(obj, T)
            total += z * value
    return total


def unmixed_entropy(
    objects: Sequence[HeatCapacity], T: float, P: float, zs: Sequence[float], R: float
) -> float:
    """``R`` is the equation's own. With two values, a liquid's entropy would change with ln P."""
    total = -R * log(P / ATMOSPHERE)
    for obj, z in zip(objects, zs, strict=True):
        if z:
            if (value := obj.T_dependent_property_integral_over_T(T_ZERO, T)) is None:
                raise _missing(obj, T)
            total += z * value
    return float(total)


def mixing_entropy(zs: Sequence[float]) -> float:
    return float(-GAS_CONSTANT * sum([z * log(z) for z in zs if z]))


def entropy_of_phases(objects: Sequence[HeatCapacity], found: Equilibrium, zs: Sequence[float]) -> float:
    """Of all the phases together, each as an ideal gas."""
    T, P, shares = found
    S = unmixed_entropy(objects, T, P, zs, shares[0].state.R)
    if shares[0].state.xs[1:]:
        S += sum([fraction * mixing_entropy(state.xs) for fraction, state, _ in shares])
    return S
