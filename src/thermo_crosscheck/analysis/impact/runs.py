"""All the runs of one ``impact`` call, and what the user must know beside their numbers."""

import math
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from ...core.properties import REFERENCE
from ...plugin.watching.visits import Point, Visits
from .single_run import Plan, Run

AS_IS = "as is"
ROUNDING = 1e-10
"""An output smaller than this in every run is taken for the residual of a solver."""
_REPEATABLE = 1e-8


def _listed(names: Iterable[object]) -> str:
    return ", ".join(map(str, dict.fromkeys(names)))


def _by_text(remarks: Iterable[tuple[str, str]]) -> list[str]:
    """Each remark once, after the names of all the runs that it concerns."""
    runs: dict[str, list[str]] = {}
    for label, text in remarks:
        runs.setdefault(text, []).append(label)
    return [f"{_listed(labels)}: {text}" for text, labels in runs.items()]


def _changes(first: Run, second: Run, tolerance: float = 0.0) -> dict[Hashable, float]:
    """By output, how far two runs are apart; NaN if only one has a number."""
    found = {}
    for name in {**first.values, **second.values}:
        a, b = (run.values.get(name, math.nan) for run in (first, second))
        same = math.isclose(a, b, rel_tol=tolerance, abs_tol=ROUNDING if tolerance else 0.0)
        if not (same or (math.isnan(a) and math.isnan(b))):
            found[name] = abs(a - b)
    return found


class Runs(NamedTuple):
    plans: dict[str, Plan]
    whole: dict[str, Run]
    """As it is, and under each method."""
    alone: dict[str, Run]
    """Under each part of the method ``explained``."""
    again: Run
    baseline: str
    explained: str | None
    first_states: list[Point]
    selected: list[str]
    """Our methods that the targets came with."""

    @property
    def succeeded(self) -> dict[str, Run]:
        return {label: run for label, run in self.whole.items() if not run.failure}

    @property
    def visits(self) -> dict[str, Visits]:
        return {label: run.seen.visits for label, run in self.whole.items() if run.seen}

    @property
    def stale(self) -> bool:
        return any(each.stale for each in self.visits.values())

    @property
    def scatter(self) -> dict[Hashable, float]:
        first = self.whole[AS_IS]
        return {} if first.failure or self.again.failure else _changes(first, self.again, _REPEATABLE)

    @property
    def unreached(self) -> bool:
        """Whether the switches have passed the function by, so that 0 % would be no finding."""
        runs, scatter = list(self.succeeded.values()), self.scatter
        moved = any(_changes(runs[0], run).keys() - scatter.keys() for run in runs[1:])
        unseen = all(each.watched and not each.used for each in self.visits.values())
        return len(runs) > 1 and (unseen or self.stale) and not moved

    def points(self, label: str) -> set[Point]:
        visits = self.visits.get(label)
        if not (visits and visits.watched):
            return set()
        # A function that is not seen, and yet has answers that differ, reads plain attributes such as H.
        return visits.points or set(() if self.unreached or self.whole[label].failure else self.first_states)

    def notes(self) -> list[str]:
        parts = (self._on_reach(), self._on_repeating(), self._on_gaps(), self._on_methods())
        return list(dict.fromkeys(note for part in parts for note in part))

    def _on_reach(self) -> Iterator[str]:
        visits = self.visits.values()
        strangers = sorted(name for each in visits for name in each.strangers)
        if self.unreached:
            yield (
                "The function does not seem to read the target, or it keeps its answer in a cache. "
                "No deviation is given, since 0 % would not mean that the methods agree."
            )
        if strangers:
            yield (
                f"The function uses a {_listed(strangers)} that is no target, and so is not switched. "
                "Build it outside the function, and give it as a target."
            )
        if REFERENCE in self.plans and (holders := sorted(name for each in visits for name in each.holders)):
            yield (
                f"The function uses a {_listed(holders)} that holds the target. Its equation of state is "
                "switched only if it is a target itself."
            )
        if self.stale:
            yield "The function reads a state flashed earlier, which no switch reaches. Flash inside it."
        if not all(each.watched for each in visits):
            yield "The states that the function visits cannot be seen while a profiler runs."
        elif self.succeeded and not (self.unreached or any(map(self.points, self.whole))):
            yield "No state was seen, nor any range checked. What another thread does cannot be seen."

    def _on_repeating(self) -> Iterator[str]:
        first = self.whole[AS_IS]
        if bool(first.failure) != bool(self.again.failure):
            reason = first.failure or self.again.failure
            yield f"The function is not repeatable: of two runs as it is, one failed. {reason}"
        if scatter := self.scatter:
            sizes = (f"{name} by {size:.2g}" if size > 0 else str(name) for name, size in scatter.items())
            yield (
                f"The function is not repeatable: two runs as it is differ, in {_listed(sizes)}. "
                "Differences of that size are not the methods'."
            )

    def _on_gaps(self) -> Iterator[str]:
        runs = self.succeeded
        if self.whole[self.baseline].failure:
            yield f"The baseline, {self.baseline}, failed, so there are no deviations."
        elif self.explained and not {AS_IS, self.explained} <= runs.keys():
            yield f"There are no causes: they need both runs, {AS_IS} and {self.explained}."
        names = {name: None for run in runs.values() for name in run.values}
        yield from _by_text(
            (label, f"the function gave no finite number for {_listed(lacking)}.")
            for label, run in runs.items()
            if (lacking := [name for name in names if not math.isfinite(run.values.get(name, math.nan))])
        )

    def _on_methods(self) -> Iterator[str]:
        if self.selected:
            yield f"The target came with {_listed(self.selected)} selected. Each method goes on top of that."
        for label, run in self.succeeded.items():
            if plan := self.plans.get(label):
                yield from (f"{label} leaves {name} as it is. {why}" for name, why in plan.lacking.items())
                if not (self.unreached or self.whole[AS_IS].failure or _changes(self.whole[AS_IS], run)):
                    yield f"{label} changes no output."
        yield from _by_text(
            (label, remark) for label, run in self.whole.items() if run.seen for remark in run.seen.remarks
        )
