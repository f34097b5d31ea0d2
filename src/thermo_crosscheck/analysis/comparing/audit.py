"""``audit``: every method for every fluid, ranked against the reference."""

import gc
import multiprocessing
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...core.errors import NoSuchStateError
from ...core.properties import PROPERTIES, REFERENCE_EOS, Property, find_properties
from ...core.ranges import Array
from ...plugin.inspection.fluids import PureSubject, subjects
from ...plugin.inspection.method_functions import hastened, pure_candidates
from ...plugin.properties.reference_methods import REFERENCE_CORRECTED
from ...reference.identifiers.identify import identify
from ...reference.identifiers.stand_ins import chemicals_name
from ...reference.library import names_by_CAS
from ..states.method_names import THERMOS_COOLPROP
from .arguments import as_states
from .audit_result import DEFAULTS_COLUMNS
from .audit_result import FAR as FAR
from .audit_result import Audit as Audit
from .grids import NoReferenceError, default_span, reference_grid, saturation_heat_grid
from .judging import Case, Judgement, Request, Row, judge
from .pure_cases import even_steps, reference_case, reference_fluid
from .statistics import WIDE


class _Findings(NamedTuple):
    """What a worker sends back for one fluid."""

    summary: list[Row]
    defaults: list[Row]
    objections: list[str]
    failures: list[NoSuchStateError]


def _case(subject: PureSubject, quantity: Property, T: Array | None) -> Case:
    """Every method on one grid, in the property's own state."""
    fluid = reference_fluid(subject.name, subject.CAS, quantity)
    T = even_steps(default_span(fluid, quantity, quantity.state)) if T is None else T
    grid = reference_grid(fluid, quantity, T, quantity.state)
    if all(grid.reasons):
        raise NoSuchStateError(f"No {quantity.name} of {subject.name}: {grid.reasons[0]}.")
    candidates = pure_candidates(subject.objects[quantity], quantity, subject.MW, False, False, ())
    chosen = Request().choose(candidates, REFERENCE_EOS, REFERENCE_CORRECTED)
    known = dict(zip(grid.T.tolist(), grid.baseline.tolist(), strict=True))
    common = [
        judge(hastened(c, fluid, quantity, False, known), grid, flag=False)
        for c in chosen
        if not (c.along_saturation or (c.record and quantity.phase and c.record.state != quantity.state))
    ]
    apart = [judge(c, saturation_heat_grid(fluid, T), flag=False) for c in chosen if c.along_saturation]
    return reference_case(subject, quantity, common + apart, common)


def _cases(
    fluids: Iterable[PureSubject], quantities: Sequence[Property], T: Array | None
) -> tuple[list[Case], list[NoSuchStateError]]:
    cases, failures = [], []
    for subject in fluids:
        for quantity in (quantity for quantity in quantities if quantity in subject.objects):
            try:
                cases.append(_case(subject, quantity, T))
            except NoSuchStateError as error:
                failures.append(error)
    return cases, failures


def audit_cases(
    fluids: Iterable[PureSubject], quantities: Sequence[Property] = PROPERTIES, T: Array | None = None
) -> tuple[list[Case], list[str]]:
    """A case for each fluid and property that has a reference, and why the others have none."""
    cases, failures = _cases(fluids, quantities, T)
    return cases, list(dict.fromkeys(map(str, failures)))


def _default_row(case: Case) -> list[Row]:
    default, ranked = next((j for j in case.judgements if j.candidate.default), None), case.ranked()
    if not (default and ranked):
        return []
    # thermo's COOLPROP has no rank against itself, but selecting it does mend a poor default.
    widest = max(case.standing(j).coverage for j in ranked)
    own = [
        j
        for j in case.judgements
        if j.candidate.name == THERMOS_COOLPROP and case.standing(j).coverage >= WIDE * widest
    ]
    rivals = [j for j in (ranked[0], *own) if case.standing(j).common_aape >= 0]
    best = None if case.objection else min(rivals, key=lambda j: case.standing(j).common_aape)
    independent = next((j for j in ranked if best and not j.candidate.from_reference), None)
    shared = ~np.isnan(default.values + (best or default).values)

    def error(judged: Judgement | None) -> float:
        deviations = np.abs(judged.deviations[shared]) if judged else np.array([])
        return float(np.nanmean(deviations)) if np.isfinite(deviations).any() else np.nan

    row: Row = {"fluid": case.fluid, "property": case.quantity.name}
    for role, judged in (("default", default), ("best", best), ("independent", independent)):
        row |= {role: judged.candidate.name if judged else "", f"{role}_aape": error(judged)}
    return [
        {**row, "default_coverage": case.standing(default).coverage, **case.basis._asdict(), "CAS": case.CAS}
    ]


def _audit_one(target: object, quantities: Sequence[Property], T: Array | None) -> _Findings:
    cases, failures = _cases(subjects(target)[0], quantities, T)
    return _Findings(
        [row for case in cases for row in case.summary_rows()],
        [row for case in cases for row in _default_row(case)],
        [case.objection for case in cases if case.objection],
        failures,
    )


def one_or_many(fluids: object) -> list[object]:
    return list(fluids) if isinstance(fluids, Iterable) and not isinstance(fluids, str) else [fluids]


def common_fluids() -> tuple[list[str], list[str]]:
    """The CAS numbers of the fluids that both libraries know, and CoolProp's names for the rest."""
    known = [CAS for CAS in names_by_CAS() if chemicals_name(CAS)]
    return known, [name for CAS, name in names_by_CAS().items() if CAS not in known]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _results(
    work: Callable[[object], _Findings], targets: Sequence[object], workers: int, progress: bool
) -> Iterator[_Findings]:
    from rich.console import Console
    from rich.progress import track

    # The first fluid loads thermo's tables here, so that forked workers start with them.
    yield work(targets[0])
    # A user's object may hold functions that do not pickle, so only names go to other processes.
    parallel = workers > 1 and len(targets) > 4 and all(isinstance(target, str) for target in targets)
    with ExitStack() as stack:
        if parallel:
            context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
            # A collection in a worker would copy every page of the tables that it shares with us.
            pool = ProcessPoolExecutor(min(workers, len(targets) - 1), context, gc.freeze)
            stack.callback(pool.shutdown, cancel_futures=True)
        results = pool.map(work, targets[1:]) if parallel else map(work, targets[1:])
        console = Console(stderr=True)
        shown = progress and (console.is_terminal or console.is_jupyter)
        yield from track(
            results, "Auditing", len(targets) - 1, console=console, transient=True, disable=not shown
        )


def audit(
    fluids: object = None,
    properties: str | Iterable[str] | None = None,
    *,
    T: ArrayLike | None = None,
    workers: int | None = None,
    progress: bool = True,
) -> Audit:
    """Rank every method for each fluid and property, on all cores.

    ``fluids`` are names or thermo objects, with any methods of the user's own; by default, every fluid that
    both thermo and CoolProp know. ``properties`` are names, or ``"all"``; by default, the papers' seven.
    Without ``T``, the points are 201 even steps over the reference's range.
    Outside Linux, call it under ``if __name__ == "__main__":``, or with ``workers=1``.
    """
    quantities = find_properties(properties or ()) or PROPERTIES
    temperatures, _ = as_states(T, None)
    if workers is not None and workers < 1:
        raise ValueError(f"workers must be 1 or more, not {workers}.")
    notes = []
    targets: Sequence[object]
    if fluids is None:
        targets, lacking = common_fluids()
        notes = [f"thermo does not know {', '.join(lacking)}."] if lacking else []
    else:
        targets = [identify(fluid)[0] if isinstance(fluid, str) else fluid for fluid in one_or_many(fluids)]
        targets = list({fluid if isinstance(fluid, str) else id(fluid): fluid for fluid in targets}.values())
    if not targets:
        raise ValueError("There is no fluid to audit.")
    work = partial(
        _audit_one, quantities=quantities, T=None if temperatures is None else temperatures.ravel()
    )
    found = list(_results(work, targets, workers or _cores(), progress))
    summary, failures = (
        [row for one in found for row in one.summary],
        [e for one in found for e in one.failures],
    )
    if not summary:
        raise ValueError(f"Nothing can be audited. {' '.join(map(str, failures[:3]))}")
    defaults = pd.DataFrame([row for one in found for row in one.defaults], columns=DEFAULTS_COLUMNS)
    return Audit(
        pd.DataFrame(summary)
        .drop(columns="flagged")
        .astype({"rank": "Int64"})
        .set_index(["fluid", "property", "method"]),
        defaults.set_index(["fluid", "property"]),
        [*notes, *dict.fromkeys(map(str, failures))],
        tuple(dict.fromkeys(text for one in found for text in one.objections)),
        frozenset(str(error) for error in failures if isinstance(error, NoReferenceError)),
    )
