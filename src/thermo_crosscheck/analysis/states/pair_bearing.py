"""The weakest pair of a mixture that bears on some states, and what it makes the reference worth."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...reference.pair_uncertainty import Bearing, ResultKind, weakest
from ...reference.pairs.grades import LEVELS
from ...reference.pairs.mixing import mixing

SOUND_REFERENCE = "reference correlation"


class FeedState(NamedTuple):
    zs: Sequence[float]
    T: float
    P: float
    phase: str
    """``gas``, ``liquid``, ``bubble`` or ``dew``. Anything else is an equilibrium of several phases."""


def bearings(CASs: Sequence[str], states: Iterable[FeedState], revised: bool = True) -> list[Bearing | None]:
    """One for each state. Without ``revised``, the pairs are CoolProp's own."""
    pairs = mixing(CASs, revised=revised)
    kinds: dict[str, ResultKind] = {"gas": "gas", "liquid": "liquid", "bubble": "bubble", "dew": "dew"}
    return [weakest(pairs, CASs, zs, kinds.get(phase, "equilibrium"), T, P) for zs, T, P, phase in states]


def weakest_of(found: Iterable[Bearing | None]) -> Bearing | None:
    return max(
        filter(None, found), key=lambda each: (each.poor, LEVELS.index(each.level), each.error), default=None
    )


def _is_sound(pair: Bearing | None) -> bool:
    return pair is None or (pair.level == "good" and not pair.grade.revised)


def mixture_grade(pair: Bearing | None, transport: bool) -> str:
    """The pair's grade, unless CoolProp's own pairs are good. A transport model is an estimate at best."""
    if transport:
        return "poor" if pair and pair.poor else "estimate"
    return SOUND_REFERENCE if not pair or _is_sound(pair) else pair.level


def mixture_source(pair: Bearing | None) -> str:
    """Of the equation of state, in a few words."""
    if not pair:
        return "CoolProp's mixture equation"
    whose = (
        "the mixture equation with our revised pairs" if pair.grade.revised else "CoolProp's mixture equation"
    )
    return f"{whose}, whose weakest pair is {'an ' * (pair.level == 'estimate')}{pair.level}"


def pair_notes(pair: Bearing | None) -> list[str]:
    if not pair or _is_sound(pair):
        return []
    return [no_verdict(pair) or str(pair)]


def no_verdict(pair: Bearing | None) -> str:
    """The warning, where the pair is too poor for the reference to judge another model."""
    return f"{pair} So a deviation from the reference is no verdict on a model." if pair and pair.poor else ""
