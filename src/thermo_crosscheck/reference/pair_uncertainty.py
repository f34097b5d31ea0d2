"""Which pair bears on a result, and by how much it may move it.

An error ε in a pair acts like an excess Gibbs energy ε xᵢ xⱼ of the liquid. So it moves a bubble
pressure by ε (xᵢ yⱼ + xⱼ yᵢ − xᵢ xⱼ). It moves a dew pressure and a liquid's density in proportion to xᵢ xⱼ,
and a gas's density in proportion to yᵢ yⱼ and to the density.
These are orders of magnitude, which decide whether to warn.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from ..core.notices import Doubt, PairWarning
from ..core.properties import GAS_CONSTANT
from .pairs.grades import FAIR, LEVELS, PairGrade, pair_grade, percent
from .pairs.mixing import Mixing
from .pairs.parameters import Pair
from .species import species

ResultKind: TypeAlias = Literal["gas", "liquid", "bubble", "dew", "equilibrium"]
"""A property of one phase; a bubble or dew point of a feed; or any equilibrium of it."""

_TOLERANCES = {"gas": 0.005, "liquid": 0.01, "equilibrium": 0.03}
"""A weak pair that moves a result by less than this is not worth a warning."""
_RESULTS = {"gas": "The gas's density", "liquid": "The liquid's density", "equilibrium": "This equilibrium"}
_PRESENT = 1e-3
"""The least xᵢ xⱼ at which a pair is named, though it hardly moves the result."""
_LIQUID_SHARE = 0.1
"""The error of a liquid's density, as a share of that of its bubble pressure."""
_REACH = 1.25
"""A pair that was fitted here counts as an estimate beyond this factor from its temperatures."""


class Bearing(NamedTuple):
    """The weakest pair that bears on a result. ``str`` gives the sentences for a user."""

    grade: PairGrade
    error: float
    """About how far the pair may move the result, as a fraction."""
    poor: bool
    """Whether that is too far for the result to be a reference: then warn, and give no verdict."""
    result: str

    @property
    def level(self) -> str:
        return self.grade.level

    @property
    def doubt(self) -> Doubt:
        """The warning to give, if any. Like other doubts, its text has no final full stop."""
        return (str(self).removesuffix("."), PairWarning) if self.poor else None

    def __str__(self) -> str:
        if self.poor:
            return f"{self.grade} {self.result} may be off by {percent(self.error)}, or by more."
        return f"{self.grade} It hardly moves this result." if self.grade.is_weak else str(self.grade)


class _Graded(NamedTuple):
    i: int
    j: int
    grade: PairGrade
    size: float
    """The deviation as a logarithm."""
    fades: bool
    """Whether our revision dies away above its measurements, and leaves the pair that its authors fitted."""


def _fades(pair: Pair) -> bool:
    return bool(pair.excess) and min(term.t for term in pair.excess) >= 3


@lru_cache(maxsize=256)
def _graded(mixing: Mixing, CASs: tuple[str, ...], only_weak: bool) -> list[_Graded]:
    graded = [(pair, pair_grade(pair)) for pair in mixing.among(CASs).pairs]
    return [
        _Graded(CASs.index(grade.CASs[0]), CASs.index(grade.CASs[1]), grade, _size(grade), _fades(pair))
        for pair, grade in graded
        if not only_weak or grade.is_weak or grade.revised
    ]


def _size(grade: PairGrade) -> float:
    return 0.0 if grade.level == "user's" else math.log1p(grade.deviation)


def _at(pair: _Graded, T: float | None) -> _Graded:
    """A fit of ours, far from its measurements, is only an estimate."""
    grade, span = pair.grade, pair.grade.T_range
    if not (T and span and grade.revised) or span.low / _REACH < T < span.high * _REACH or grade.is_weak:
        return pair
    if pair.fades and T > span.high:
        return pair
    source = f"{grade.source} at {span}, far from this temperature"
    return pair._replace(grade=PairGrade(grade.CASs, "estimate", source, FAIR, revised=True), size=FAIR)


def _weakest(
    pairs: Iterable[_Graded],
    kind: str,
    T: float | None,
    zs: Sequence[float],
    share: Callable[[int, int], float],
) -> Bearing | None:
    found, tolerance = [], _TOLERANCES[kind]
    for pair in pairs:
        i, j, grade, size, _ = _at(pair, T)
        # A density cannot be wrong by the orders of magnitude that a solubility can.
        error = math.expm1(share(i, j) * (size if kind == "equilibrium" else min(size, 0.5)))
        if error > 0.1 * tolerance or zs[i] * zs[j] >= _PRESENT:
            found.append(Bearing(grade, error, grade.is_weak and error > tolerance, _RESULTS[kind]))
    return max(found, key=lambda each: (each.poor, LEVELS.index(each.grade.level), each.error), default=None)


def _equilibrium_share(xs: Sequence[float], ys: Sequence[float]) -> Callable[[int, int], float]:
    """It is 1 for the typical binary, which the deviation was measured on."""

    def share(i: int, j: int) -> float:
        liquid = xs[i] * xs[j]
        return min(1.0, max(2 * (xs[i] * ys[j] + xs[j] * ys[i] - liquid), 4 * liquid))

    return share


def _gas_share(CASs: Sequence[str], ys: Sequence[float], T: float, P: float) -> Callable[[int, int], float]:
    def share(i: int, j: int) -> float:
        first, second = species(CASs[i]), species(CASs[j])
        # The cross virial coefficient goes with Vc (Tc/T)², and a quarter of the deviation is in that Tc.
        virial = math.sqrt(first.Vc * second.Vc) * first.Tc * second.Tc / T**2
        return ys[i] * ys[j] * min(1.5 * virial * P / (GAS_CONSTANT * T), 1.0)

    return share


def _by_raoult(CASs: Sequence[str], zs: Sequence[float], T: float, sign: int) -> list[float]:
    """The first bubble of a liquid, or with a negative sign the first drop of a gas."""
    logs = [sign * species(CAS).ln_vapor_pressure(T) for CAS in CASs]
    top = max(log for log, z in zip(logs, zs, strict=True) if z > 0)
    amounts = [z * math.exp(min(log - top, 0.0)) for z, log in zip(zs, logs, strict=True)]
    total = sum(amounts)
    return [amount / total for amount in amounts]


def weakest(
    mixing: Mixing,
    CASs: Sequence[str],
    zs: Sequence[float] | None = None,
    kind: ResultKind = "equilibrium",
    T: float | None = None,
    P: float | None = None,
    *,
    only_weak: bool = False,
) -> Bearing | None:
    """The weakest pair that bears on one kind of result for a feed; None if no pair does.

    Without ``zs`` every pair counts in full. A gas without ``T`` and ``P`` is at 298 K and 1 atm.
    ``only_weak`` skips the pairs that cannot be poor, for a caller that only wants the warning.
    """
    CASs = tuple(CASs)
    if not (pairs := _graded(mixing, CASs, only_weak)):
        return None
    xs = [0.5] * len(CASs) if zs is None else zs
    if kind == "gas":
        return _weakest(pairs, kind, T, xs, _gas_share(CASs, xs, T or 298.15, P or 101325.0))
    if kind == "liquid":
        return _weakest(pairs, kind, T, xs, lambda i, j: 4 * _LIQUID_SHARE * xs[i] * xs[j])
    if zs is None:
        return _weakest(pairs, "equilibrium", T, xs, lambda i, j: 1.0)
    at = T or 0.75 * sum(z * species(CAS).Tc for CAS, z in zip(CASs, zs, strict=True))
    shares = []
    if kind != "dew":
        shares.append(_equilibrium_share(zs, _by_raoult(CASs, zs, at, 1)))
    if kind != "bubble":
        drop = _by_raoult(CASs, zs, at, -1)
        shares.append(_equilibrium_share(drop, drop))
    return _weakest(pairs, "equilibrium", T, zs, lambda i, j: max(share(i, j) for share in shares))


def weakest_in(
    mixing: Mixing,
    CASs: Sequence[str],
    T: float,
    P: float,
    gas: Sequence[float] | None,
    liquids: Sequence[Sequence[float]],
    *,
    only_weak: bool = False,
    at_dew: bool = False,
) -> Bearing | None:
    """The same for a state whose phases are known. ``gas`` and each of ``liquids`` are mole fractions.

    A dew point does not depend on how well a gas dissolves in the drop, if little of it does.
    """
    if not liquids:
        return weakest(mixing, CASs, gas, "gas", T, P, only_weak=only_weak)
    if gas is None and len(liquids) == 1:
        return weakest(mixing, CASs, liquids[0], "liquid", T, P, only_weak=only_weak)
    if not (pairs := _graded(mixing, tuple(CASs), only_weak)):
        return None
    phases = [*liquids, *([] if gas is None else [gas])]
    shares = [_equilibrium_share(xs, xs if gas is None or at_dew else gas) for xs in liquids]
    if at_dew and gas:
        # The drop's fugacity in the gas has the cross virial coefficient in it, however little there is.
        shares += [
            _gas_share(CASs, [max(each) for each in zip(gas, xs, strict=True)], T, P) for xs in liquids
        ]
    most = [max(fractions) for fractions in zip(*phases, strict=True)]
    return _weakest(pairs, "equilibrium", T, most, lambda i, j: max(share(i, j) for share in shares))
