"""Which parameters each pair of some fluids has. They are fixed when the record is made."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

from ...core.pair_parameters import FittedPair
from ..library import names_by_CAS
from .parameters import Pair, citation, is_combining_rule, named_pair, stored_pair
from .table import entry, fingerprint

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Mixing:
    """Every pair of some fluids. It holds the numbers, so a saved one outlasts any change to their source."""

    pairs: tuple[Pair, ...] = ()

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[object, ...]:
        return Mixing.from_json, (self.as_json(),)

    @cached_property
    def _hash(self) -> int:
        return hash(self.pairs)

    @cached_property
    def _by_CASs(self) -> dict[tuple[str, ...], Pair]:
        return {CASs: pair for pair in self.pairs for CASs in (pair.CASs, pair.CASs[::-1])}

    def pair(self, first: str, second: str) -> Pair:
        """The pair of two CAS numbers. Its own order may be the other one."""
        return self._by_CASs[first, second]

    def among(self, CASs: Sequence[str]) -> "Mixing":
        """Without the pairs of other fluids."""
        kept = tuple(pair for pair in self.pairs if pair.CASs[0] in CASs and pair.CASs[1] in CASs)
        return self if len(kept) == len(self.pairs) else Mixing(kept)

    def with_fits(self, fits: Iterable[FittedPair]) -> "Mixing":
        """With those of a user's fits that are for the reference and for these fluids."""
        fitted = {frozenset(fit.CASs): fit for fit in fits if fit.model == "REFERENCE"}
        return Mixing(
            tuple(
                named_pair(fit.CASs, "user", fit.parameters)
                if (fit := fitted.get(frozenset(pair.CASs)))
                else pair
                for pair in self.pairs
            )
        )

    def as_json(self) -> dict[str, Any]:
        pairs = [{"CASs": list(p.CASs), "origin": p.origin, "parameters": p.parameters} for p in self.pairs]
        return {"version": FORMAT_VERSION, "pairs": pairs}

    @staticmethod
    def from_json(saved: Mapping[str, Any]) -> "Mixing":
        if saved.get("version") != FORMAT_VERSION:
            raise ValueError(
                f"These pair parameters were saved in format {saved.get('version')}, and this version of "
                f"thermo-crosscheck reads format {FORMAT_VERSION}. Upgrade it to load them."
            )
        return Mixing(
            tuple(named_pair(tuple(p["CASs"]), p["origin"], p["parameters"]) for p in saved["pairs"])
        )


def _chosen(first: str, second: str, revised: bool) -> Pair:
    stored, known = stored_pair(first, second), entry(first, second)
    if not known:
        return stored
    if fingerprint(stored) != known.stored and not _is_filler(stored):
        return stored._replace(origin="user")
    return known.revised if revised and known.revised else stored


def _is_filler(stored: Pair) -> bool:
    """Whether ``apply_simple_mixing_rule`` made it. Programs call that only so that CoolProp will answer."""
    return (citation(stored.CASs) or "").startswith("N/A") and is_combining_rule(stored)


def mixing(CASs: Sequence[str], *, revised: bool = True, fits: Iterable[FittedPair] = ()) -> Mixing:
    """The pairs of ``REFERENCE``, or with ``revised=False`` CoolProp's own, as they are at this moment.

    A pair that the user has changed in CoolProp's library is followed. ``fits`` go before everything.
    """
    known = sorted({CAS for CAS in CASs if CAS in names_by_CAS()})
    chosen = Mixing(tuple(_chosen(first, second, revised) for first, second in combinations(known, 2)))
    return chosen.with_fits(fits) if fits else chosen
