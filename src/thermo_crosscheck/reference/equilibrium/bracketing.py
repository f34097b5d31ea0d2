"""A vapor fraction found by flashes alone: slow, but it needs no first guess, and admits a second liquid."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import TypeAlias

from ...core.errors import NoSuchStateError
from ..limits import is_solid
from ..state import Equilibrium, Feed, Share
from .flash import flash_mixture

_POINTS = 30
_Flash: TypeAlias = Callable[[float, Equilibrium | None], Equilibrium]
_Point: TypeAlias = tuple[float, Equilibrium]


def _is_same(first: Share, second: Share) -> bool:
    one, other = first.state, second.state
    return abs(one.density / other.density - 1) < 1e-3 and math.dist(one.xs, other.xs) < 1e-3


def _lever(wetter: Equilibrium, drier: Equilibrium, beta: float) -> Equilibrium | None:
    """Between two sides of one state. They differ where a binary boils off a whole liquid at once."""
    weight = (beta - wetter.vapor_fraction) / (drier.vapor_fraction - wetter.vapor_fraction)
    shares = [share._replace(fraction=weight * share.fraction) for share in drier.shares]
    for share in wetter.shares:
        fraction = (1 - weight) * share.fraction
        index = next((index for index, other in enumerate(shares) if _is_same(share, other)), None)
        if index is None:
            shares.append(share._replace(fraction=fraction))
        elif share.liquid == shares[index].liquid:
            shares[index] = shares[index]._replace(fraction=shares[index].fraction + fraction)
        else:
            # Nothing has boiled: a dense fluid has only changed its label.
            return None
    return drier._replace(shares=tuple(shares))


def _is_dry(found: Equilibrium, beta: float) -> bool:
    return found.vapor_fraction > beta or found.vapor_fraction == 1


def _scan(flash: _Flash, dry: float, wet: float) -> Iterator[_Point]:
    for index in range(_POINTS + 1):
        value = dry * (wet / dry) ** (index / _POINTS)
        try:
            found = flash(value, None)
        except NoSuchStateError:
            return
        yield value, found
        if any(is_solid(share.state, share.liquid) for share in found.shares if share.fraction > 0.01):
            return


def _bisect(flash: _Flash, beta: float, first: _Point, second: _Point) -> Equilibrium | None:
    (wet, wetter), (dry, drier) = sorted((first, second), key=lambda point: point[1].vapor_fraction)
    while abs(dry / wet - 1) > 1e-10:
        middle = math.sqrt(dry * wet)
        found = flash(middle, max(drier, wetter, key=lambda side: len(side.shares)))
        if _is_dry(found, beta):
            dry, drier = middle, found
        else:
            wet, wetter = middle, found
    return _lever(wetter, drier, beta)


def bracket(feed: Feed, beta: float, T: float | None, P: float | None) -> Equilibrium | None:
    """The first state with this vapor fraction as the gas is compressed at T, or cooled at P."""
    fluids = feed.equation.fluids

    def flash(value: float, near: Equilibrium | None) -> Equilibrium:
        return flash_mixture(feed, T or value, P or value, near)

    if T:
        ends = max(1e-6, 0.1 * math.exp(min(fluid.ln_vapor_pressure(T) for fluid in fluids))), 1e8
    else:
        ends = feed.equation.never_splits_above, 0.9 * min(fluid.T_triple for fluid in fluids)
    for first, second in pairwise(_scan(flash, *ends)):
        crosses = _is_dry(first[1], beta) != _is_dry(second[1], beta)
        if crosses and (found := _bisect(flash, beta, first, second)):
            return found
    return None
