"""``audit``: every method for every fluid, ranked against the reference."""

import gc
import multiprocessing
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...core.errors import NoSuchStateError
from ...core.properties import PROPERTIES, REFERENCE_EOS, Property, find_property
from ...core.ranges import Array
from ...plugin.inspection.fluids import PureSubject, subjects
from ...plugin.inspection.methods import hastened, pure_candidates
from ...reference.identify import identify
from ...reference.library import names_by_CAS
from .compare import as_states
from .grids import default_span, reference_grid
from .judging import Case, Judgement, Request, judge, rank
from .pure_cases import even_steps, reference_fluid

FAR = 1.0
"""thermo's default is far from the best if its mean error is this many percentage points more."""

Rows = list[dict[str, Any]]


@dataclass(repr=False)
class Audit:
    summary: pd.DataFrame
    """By fluid, property and method, best first, with the columns of a comparison's summary."""
    defaults: pd.DataFrame
    """By fluid and property: thermo's default beside the best method, on the points that both cover."""
    notes: list[str]
    """What could not be audited."""

    def poor_defaults(self, margin: float = FAR) -> pd.DataFrame:
        """Where the default's mean error is ``margin`` percentage points over the best's, worst first."""
        gap = (self.defaults.default_aape - self.defaults.best_aape).sort_values(ascending=False)
        return self.defaults.loc[gap[gap > margin].index]

    def __repr__(self) -> str:
        poor = self.poor_defaults()
        head = f"thermo's default is far from the best in {len(poor)} of {len(self.defaults)} cases."
        return "\n".join([head, poor.to_string(float_format="{:.3g}".format) if len(poor) else ""]).strip()


def _case(subject: PureSubject, quantity: Property, T: Array | None) -> Case:
    """Every method on one grid, in the property's own state."""
    fluid = reference_fluid(subject.name, subject.CAS, quantity)
    T = even_steps(default_span(fluid, quantity, quantity.state)) if T is None else T
    grid = reference_grid(fluid, quantity, T, quantity.state)
    if all(grid.reasons):
        raise NoSuchStateError(f"No {quantity.name} of {subject.name}: {grid.reasons[0]}.")
    candidates = pure_candidates(subject.objects[quantity], quantity, subject.MW, False, False, ())
    judgements = [
        judge(hastened(c, fluid, quantity, at_pressure=False), grid, flag=False)
        for c in Request().choose(candidates, REFERENCE_EOS)
        if not (c.record and quantity.phase and c.record.state != quantity.state)
    ]
    return Case(subject.name, quantity, REFERENCE_EOS, judgements, rank(judgements), CAS=subject.CAS)


def audit_cases(
    fluids: Iterable[PureSubject], quantities: Sequence[Property] = PROPERTIES, T: Array | None = None
) -> tuple[list[Case], list[str]]:
    """A case for each fluid and property that has a reference, and why the others have none."""
    cases, notes = [], []
    for subject in fluids:
        for quantity in (quantity for quantity in quantities if quantity in subject.objects):
            try:
                cases.append(_case(subject, quantity, T))
            except NoSuchStateError as error:
                notes.append(str(error))
    return cases, list(dict.fromkeys(notes))


def _default_row(case: Case) -> Rows:
    ranked = sorted(
        (j for j in case.judgements if case.standings[j.candidate.name].rank > 0),
        key=lambda j: case.standings[j.candidate.name].rank,
    )
    default = next((j for j in case.judgements if j.candidate.default), None)
    if not (default and ranked):
        return []
    independent = next((j for j in ranked if not j.candidate.from_reference), None)
    shared = ~np.isnan(default.values + ranked[0].values)

    def error(judged: Judgement | None) -> float:
        deviations = np.abs(judged.deviations[shared]) if judged else np.array([])
        return float(np.nanmean(deviations)) if np.isfinite(deviations).any() else np.nan

    row = {"fluid": case.fluid, "property": case.quantity.name}
    for role, judged in (("default", default), ("best", ranked[0]), ("independent", independent)):
        row |= {role: judged.candidate.name if judged else "", f"{role}_aape": error(judged)}  # type: ignore[dict-item]
    return [{**row, "default_coverage": case.standings[default.candidate.name].coverage}]


def _audit_one(target: Any, quantities: list[Property], T: Array | None) -> tuple[Rows, Rows, list[str]]:
    cases, notes = audit_cases(subjects(target)[0], quantities, T)
    summary = [row for case in cases for row in case.summary_rows()]
    return summary, [row for case in cases for row in _default_row(case)], notes


def one_or_many(fluids: Any) -> list[Any]:
    return list(fluids) if isinstance(fluids, Iterable) and not isinstance(fluids, str) else [fluids]


def common_fluids() -> tuple[list[str], list[str]]:
    """The CAS numbers of the fluids that both libraries know, and CoolProp's names for the rest."""
    known = []
    for CAS in names_by_CAS():
        with suppress(ValueError):
            known += [CAS] if identify(CAS)[0] == CAS else []
    return known, [name for CAS, name in names_by_CAS().items() if CAS not in known]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _results(
    work: Any, targets: list[Any], workers: int, progress: bool
) -> Iterator[tuple[Rows, Rows, list[str]]]:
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
    fluids: Any = None,
    properties: str | Iterable[str] | None = None,
    *,
    T: ArrayLike | None = None,
    workers: int | None = None,
    progress: bool = True,
) -> Audit:
    """Rank every method for each fluid and property, on all cores.

    ``fluids`` are names or thermo objects, with any methods of the user's own; by default, every fluid that
    both thermo and CoolProp know. Without ``T``, the points are 201 even steps over the reference's range.
    Outside Linux, call it under ``if __name__ == "__main__":``, or with ``workers=1``.
    """
    named = [properties] if isinstance(properties, str) else properties
    quantities = list(dict.fromkeys(map(find_property, named))) if named else list(PROPERTIES)
    temperatures, _ = as_states(T, None)
    if workers is not None and workers < 1:
        raise ValueError(f"workers must be 1 or more, not {workers}.")
    notes = []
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
    summary, defaults, remarks = (
        [row for rows in part for row in rows]
        for part in zip(*_results(work, targets, workers or _cores(), progress), strict=True)
    )
    if not summary:
        raise ValueError(f"Nothing can be audited. {' '.join(remarks[:3])}")
    columns = ["fluid", "property", "default", "default_aape", "best", "best_aape"]
    return Audit(
        pd.DataFrame(summary)
        .drop(columns="flagged")
        .astype({"rank": "Int64"})
        .set_index(["fluid", "property", "method"]),
        pd.DataFrame(defaults, columns=None if defaults else columns).set_index(["fluid", "property"]),
        [*notes, *remarks],
    )
