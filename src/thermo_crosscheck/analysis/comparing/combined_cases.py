"""From the cases that were asked for to one comparison, or to the reason that there is none."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeAlias

import numpy as np

from ...core.errors import NoSuchStateError, RangeError
from ...core.notices import PairWarning, warn
from ...core.user_terms import UserTerms
from ...reference.identifiers.typed_names import typed_names
from .grids import NoReferenceError
from .judging import Case, Request
from .measured_cases import FarDataError
from .result import Comparison

Builder: TypeAlias = Callable[[], Case]


def _nothing_judged(cases: list[Case]) -> RangeError:
    reasons = [
        f"{case.quantity.name} ({judged.candidate.name}): {judged.reasons[0]}"
        for case in cases
        for judged in case.judgements[:1]
    ]
    outside = any(judged.outside for case in cases for judged in case.judgements)
    hint = " --extrapolate, or extrapolate=True, judges a method anyway." * outside
    return RangeError(f"No point can be compared for {cases[0].fluid}. {'; '.join(reasons)}.{hint}")


def _has_values(case: Case) -> bool:
    return any(np.isfinite(judged.values).any() for judged in case.judgements)


def _why_empty(case: Case) -> list[str]:
    first = case.judgements[0]
    reading_notes = first.grid.data.notes if first.grid.data else []
    return [f"No {case.quantity.name} of {case.fluid}: {first.reasons[0]}.", *reading_notes]


def gather(
    builders: Iterable[Builder], request: Request, target: object, notes: Sequence[str] = ()
) -> Comparison:
    """What cannot be compared is an error if it is all that was asked for, and a note otherwise."""
    cases: list[Case] = []
    failures: list[ValueError] = []
    for build in builders:
        try:
            cases.append(build())
        except (NoSuchStateError, FarDataError) as error:
            failures.append(error)
    if not cases and isinstance(failures[0], NoReferenceError):
        raise NoReferenceError(f"{failures[0]} Measurements can take its place: see data= or --data.")
    far = [error for error in failures if isinstance(error, FarDataError)]
    if not cases or (far and not any(map(_has_values, cases))):
        raise (far or failures)[0]
    request.check_names()
    cases = [case for case in cases if case.judgements]
    judged = [case for case in cases if _has_values(case)]
    if not judged:
        raise _nothing_judged(cases) if cases else ValueError("There is no method to compare.")
    left_out = [note for case in cases if not _has_values(case) for note in _why_empty(case)]
    left_out += [note for error in far for note in error.reading_notes]
    owner = None if isinstance(target, str | Mapping) else target
    for objection in dict.fromkeys(case.objection for case in judged if case.has_poor_pair):
        warn(objection, PairWarning)
    notes = [*notes, *map(str, failures), *left_out]
    return Comparison(judged, owner, notes, request.methods is not None, UserTerms(names=typed_names(target)))
