"""The parameters of one pair of fluids, and CoolProp's library of them."""

import math
import re
from collections.abc import Mapping
from functools import cache
from typing import Literal, NamedTuple, TypeAlias

from ..library import coolprop, names_by_CAS, state

Origin: TypeAlias = Literal["CoolProp", "missing", "revised", "user"]

REDUCING = ("betaT", "gammaT", "betaV", "gammaV")
"""The parameters of the reducing functions of Kunz and Wagner, by CoolProp's names."""


class Term(NamedTuple):
    """The part n xᵏ (1 − x)ᵐ (300 K/T)ᵗ of a pair's excess term. x is the first fluid's mole fraction."""

    k: int
    m: int
    t: int
    n: float

    @property
    def name(self) -> str:
        return f"excess_{self.k}_{self.m}_{self.t}"


class Pair(NamedTuple):
    """For the fluids in the order of ``CASs``. The defaults are the Lorentz-Berthelot rule."""

    CASs: tuple[str, str]
    origin: Origin = "missing"
    betaT: float = 1.0
    gammaT: float = 1.0
    betaV: float = 1.0
    gammaV: float = 1.0
    Fij: float = 0.0
    """The weight of CoolProp's departure function for the pair."""
    excess: tuple[Term, ...] = ()

    @property
    def parameters(self) -> dict[str, float]:
        """By name, as a ``FittedPair`` holds them."""
        named = {name: getattr(self, name) for name in (*REDUCING, "Fij")}
        return named | {term.name: term.n for term in self.excess}

    def reducing(self, first: str) -> tuple[float, float, float, float]:
        """βT, γT, βV and γV, with this fluid as the first."""
        if first == self.CASs[0]:
            return self.betaT, self.gammaT, self.betaV, self.gammaV
        return 1 / self.betaT, self.gammaT, 1 / self.betaV, self.gammaV

    def ordered(self, first: str) -> "Pair":
        """With this fluid as the first. The two fluids alone mix just as before."""
        if first == self.CASs[0]:
            return self
        terms = tuple(sorted(Term(m, k, t, n) for k, m, t, n in self.excess))
        return Pair((first, self.CASs[0]), self.origin, *self.reducing(first), self.Fij, terms)


def named_pair(CASs: tuple[str, str], origin: Origin, parameters: Mapping[str, float]) -> Pair:
    """The inverse of :attr:`Pair.parameters`. A parameter that is not given keeps its default."""
    plain, terms = {}, []
    for name, value in parameters.items():
        if exponents := re.fullmatch(r"excess_(\d)_(\d)_(\d)", name):
            k, m, t = map(int, exponents.groups())
            terms.append(Term(k, m, t, float(value)))
        elif name in REDUCING and not value > 0:
            raise ValueError(f"{name} must be positive, not {value:g}.")
        elif name in (*REDUCING, "Fij"):
            plain[name] = float(value)
        else:
            raise ValueError(
                f"The reference has no pair parameter {name!r}. It has {', '.join(REDUCING)} and Fij, "
                "and terms named like excess_1_0_1."
            )
    return Pair(CASs, origin, **plain, excess=tuple(sorted(terms)))


@cache
def _library_key(CAS: str) -> str:
    """CoolProp's own number, which differs from ours for the spin isomers."""
    return str(coolprop().get_fluid_param_string(names_by_CAS()[CAS], "CAS"))


def citation(CASs: tuple[str, str]) -> str | None:
    """CoolProp's key for the source of a pair, if its library has the two fluids in this order."""
    try:
        return str(coolprop().get_mixture_binary_pair_data(*map(_library_key, CASs), "BibTeX"))
    except ValueError:
        return None


def stored_pair(first: str, second: str) -> Pair:
    """What CoolProp's library has at this moment, in its order. Users can change it, so nothing is cached."""
    for CASs in ((first, second), (second, first)):
        if citation(CASs) is None:
            continue
        read, keys = coolprop().get_mixture_binary_pair_data, [_library_key(CAS) for CAS in CASs]
        try:
            values = [float(read(*keys, name)) for name in (*REDUCING, "F")]
        except ValueError:
            # Lemmon and Jacobsen's pairs are stored in another form, which a state converts.
            binary = coolprop().AbstractState("HEOS", "&".join(names_by_CAS()[CAS] for CAS in CASs))
            values = [binary.get_binary_interaction_double(0, 1, name) for name in (*REDUCING, "Fij")]
        betaT, gammaT, betaV, gammaV, Fij = values
        return Pair(CASs, "CoolProp", betaT, gammaT, betaV, gammaV, Fij)
    return Pair((min(first, second), max(first, second)))


@cache
def reducing_state(CAS: str) -> tuple[float, float]:
    """The temperature and molar volume that a fluid's own equation is reduced with."""
    fluid = state(names_by_CAS()[CAS])
    return fluid.T_reducing(), 1 / fluid.rhomolar_reducing()


def linear_rule(first: str, second: str) -> tuple[float, float]:
    """The γT and γV that make the reducing temperature and volume linear in the mole fractions."""
    (T1, V1), (T2, V2) = reducing_state(first), reducing_state(second)
    return (T1 + T2) / 2 / math.sqrt(T1 * T2), 4 * (V1 + V2) / (math.cbrt(V1) + math.cbrt(V2)) ** 3


def is_combining_rule(pair: Pair) -> bool:
    """Whether the parameters are just Lorentz-Berthelot's or the linear rule, and so fitted to nothing."""
    if (pair.betaT, pair.betaV, pair.Fij, pair.excess) != (1, 1, 0, ()):
        return False
    # GERG-2008 worked out the linear rule with its own critical points.
    rules = ((1.0, 1.0, 1e-9), (*linear_rule(*pair.CASs), 4e-3))
    return any(
        abs(pair.gammaT / gammaT - 1) < slack / 4 and abs(pair.gammaV / gammaV - 1) < slack
        for gammaT, gammaV, slack in rules
    )
