"""The stable state with a given vapor fraction.

Equal fugacities are not enough: a wet gas has a dew point for its water and another for its hydrocarbons.
"""

import math
from collections.abc import Sequence
from contextlib import suppress

from ...core.errors import NoSuchStateError
from ...reference.state import Equilibrium
from ...reference.system import System
from .search import Line, is_stable

_FIRST_DROP = 1e-7


def _is_solid(system: System, found: Equilibrium) -> bool:
    return any(system.is_solid(state, liquid) for _, state, liquid in found.shares)


def _among_equilibria(
    system: System, zs: Sequence[float], VF: float, start: Equilibrium, isothermal: bool
) -> Equilibrium:
    """Warms or expands the feed from ``start``, or the reverse, until so much of it is vapor."""
    aim = min(max(VF, _FIRST_DROP), 1 - _FIRST_DROP)

    def at(x: float, near: Equilibrium | None) -> Equilibrium:
        T, P = (start.T, start.P * math.exp(-10 * x)) if isothermal else (start.T * math.exp(x), start.P)
        return system.equilibrium(T, P, zs, near)

    line = Line(at, lambda found: found.vapor_fraction - aim)
    point = line.point(0.0)
    for _ in range(50):
        before, point = point, line.point(point.x - math.copysign(0.02, point.miss), point.equilibrium)
        if (before.miss > 0) != (point.miss > 0):
            return line.between(before, point, rough=_FIRST_DROP / 2)
    raise NoSuchStateError(f"no stable state with a vapor fraction of {VF:g} was found")


def saturated(
    system: System, zs: Sequence[float], VF: float, T: float | None, P: float | None
) -> Equilibrium:
    """A gas and one liquid, at T or at P. Raises ``NoSuchStateError`` if there is no such state."""
    try:
        first = system.saturation(zs, VF, T, P)
    except NoSuchStateError as error:
        raise NoSuchStateError(f"The reference equation has no such state: {error}.") from None
    if len(first.shares[0].state.xs) == 1 or is_stable(system, zs, first):
        return first
    near = None
    with suppress(NoSuchStateError):
        near = _among_equilibria(system, zs, VF, first, T is not None)
        if is_stable(system, zs, found := system.saturation(zs, VF, T, P, near)):
            return found
    if near and len(near.liquids) > 1 and not _is_solid(system, near):
        raise NoSuchStateError(
            f"A vapor fraction of {VF:g} is reached at {near.T:.6g} K and {near.P:.6g} Pa, but with two "
            "liquids, which thermo's vapor-fraction flash cannot hold. Flash at T and P, or at P and H."
        )
    # What undercuts it then is a liquid that would be solid, and the caller warns of that.
    if _is_solid(system, first):
        return first
    raise NoSuchStateError(f"The reference equation gave no stable state with a vapor fraction of {VF:g}.")
