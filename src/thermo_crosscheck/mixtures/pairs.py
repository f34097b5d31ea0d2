"""How strongly unlike molecules attract each other, as the reference equation's mixture knows it.

Berthelot's rule, ε₁₂ = √(ε₁ε₂), overstates the attraction between a polar molecule and a nonpolar one, or a
fluorocarbon and a hydrocarbon, by 10 % and more. The second virial coefficient comes from the same pair
potential as the viscosity does, so the correction is read from there. No transport data enter it.

Only the attraction is weakened, and the repulsive cores stay as they are. In a Lennard-Jones potential a well
that is shallower by a factor k then lies further out, by k^(-1/12) (Hirschfelder, Curtiss and Bird 1954).
"""

import math
from functools import lru_cache
from typing import NamedTuple

from ..reference.pure import Fluid, find_fluid
from ..reference.transport import second_virials
from .association import associating

_QUANTUM_OMEGA = -0.02
"""Only helium, the hydrogens and neon have an acentric factor below this."""
_LIMITS = (0.7, 1.1)
"""Beyond these, the equation's B₁₂ reflects the form of its mixing rule more than the molecules."""
_REDUCED_T = 2.0
"""Where B₁₂ is read, over the pair's Tc: B still depends on the attraction, and little on shape."""


class UnlikePair(NamedTuple):
    """Corrections to the rules of Berthelot and Lorentz."""

    depth: float = 1.0
    """ε₁₂/√(ε₁ε₂)."""
    diameter: float = 1.0
    """σ₁₂ over the mean of σ₁ and σ₂."""


def _tsonopoulos(Tc_over_T: float, Vc: float, omega: float) -> float:
    """The second virial coefficient of a nonpolar gas. Tsonopoulos, AIChE J. 20, 263 (1974)."""
    t = Tc_over_T
    simple = 0.1445 - 0.330 * t - 0.1385 * t**2 - 0.0121 * t**3 - 0.000607 * t**8
    shape = 0.0637 + 0.331 * t**2 - 0.423 * t**3 - 0.008 * t**8
    return Vc / (0.291 - 0.08 * omega) * (simple + omega * shape)


def _energy(B: float, Vc: float, omega: float) -> float:
    """The Tc/T of the nonpolar gas that has this second virial coefficient."""
    # By bisection, which ends at a bound if there is no root, and spares importing SciPy.
    low, high = 0.1, 3.0
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if _tsonopoulos(middle, Vc, omega) > B else (low, middle)
    return low


def _from_virials(first: Fluid, second: Fluid) -> float:
    # Both equations of a pair of refrigerants end near 1.3 Tc. Beyond that, B₁₂ rests on no measurement.
    T = min(_REDUCED_T * math.sqrt(first.Tc * second.Tc), max(first.T_max, second.T_max))
    virials = second_virials(first, second, T)
    if virials is None:
        return 1.0
    B11, B22, B12 = virials
    Vc, omega = ((math.cbrt(first.Vc) + math.cbrt(second.Vc)) / 2) ** 3, (first.omega + second.omega) / 2
    like = _energy(B11, first.Vc, first.omega) * _energy(B22, second.Vc, second.omega)
    return min(max(_energy(B12, Vc, omega) / math.sqrt(like), _LIMITS[0]), _LIMITS[1])


@lru_cache(maxsize=4096)
def unlike_pair(first_CAS: str, second_CAS: str) -> UnlikePair:
    """Uncorrected where CoolProp lacks the pair, and with a quantum gas, whose B₁₂ is repulsion."""
    if first_CAS > second_CAS:
        return unlike_pair(second_CAS, first_CAS)
    first, second = find_fluid(first_CAS), find_fluid(second_CAS)
    if not (first and second) or first is second or min(first.omega, second.omega) < _QUANTUM_OMEGA:
        return UnlikePair()
    depth = _from_virials(first, second)
    # Hydrogen bonds already swell the diameter that is read from a viscosity: by 9 % in cold steam.
    return UnlikePair(depth, 1.0 if associating([first_CAS, second_CAS]) else depth ** (-1 / 12))
