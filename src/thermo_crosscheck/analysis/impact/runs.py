"""All the runs of one ``impact`` call: which outputs get a verdict, and the notes that go with them."""

import math
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from ...core.properties import REFERENCE
from ...plugin.watching.visits import Point
from .run import AS_IS, SHOWN_PERCENT, Run, Seen, listed

UNREACHED = "the switch did not reach it"
MAYBE_UNREACHED = "it does not move, but may rest on something that was not switched"
UNREPEATABLE = "it differs between two runs as it is"
POOR_PAIR = "the reference is poor for a pair of its fluids"

_REPEATABLE = {"target": 1e-8, "function": 1e-8, "script": 1e-13}
"""A function's solver may start from where the last run left it. A script's starts afresh."""
_SMALL_SCATTER = 1e-3


def _by_text(remarks: Iterable[tuple[str, str]]) -> list[str]:
    """Each remark once, after the names of all the runs that it concerns."""
    runs: dict[str, list[str]] = {}
    for label, text in remarks:
        runs.setdefault(text, []).append(label)
    return [f"{listed(labels)}: {text}" for text, labels in runs.items()]


@dataclass
class Runs:
    form: Literal["target", "function", "script"]
    whole: dict[str, Run]
    """As it is, and under each method."""
    alone: dict[str, Run]
    """Under each part of the method ``explained``."""
    again: Run
    baseline: str
    explained: str | None
    first_states: list[Point] = field(default_factory=list)
    """Of the targets."""
    remarks: list[str] = field(default_factory=list)

    @property
    def _subject(self) -> str:
        return "script" if self.form == "script" else "function"

    @cached_property
    def _succeeded(self) -> dict[str, Run]:
        return {label: run for label, run in self.whole.items() if not run.failure}

    @cached_property
    def outputs(self) -> list[Hashable]:
        return list({name: None for run in self.whole.values() for name in run.values})

    @cached_property
    def _seen(self) -> list[Seen]:
        return [run.seen for run in self.whole.values() if run.seen]

    @cached_property
    def _scatter(self) -> dict[Hashable, float]:
        first = self.whole[AS_IS]
        failed = first.failure or self.again.failure
        return {} if failed else first.changes_from(self.again, _REPEATABLE[self.form])

    @cached_property
    def _is_passed_by(self) -> bool:
        """Whether no switch has reached the function, so that 0 % would be no finding."""
        runs = list(self._succeeded.values())
        moved = any(run.changes_from(runs[0]).keys() - self._scatter.keys() for run in runs[1:])
        unseen = self.form == "target" and all(each.watched and not each.used for each in self._seen)
        return len(runs) > 1 and (unseen or any(each.stale for each in self._seen)) and not moved

    def _unrepeatable(self) -> list[Hashable]:
        if self.form != "function":
            return list(self._scatter) if self.form == "script" else []
        as_is, baseline = self.whole[AS_IS], self.whole[self.baseline]
        moves = baseline.changes_from(as_is)
        return [
            name
            for name, size in self._scatter.items()
            if not size < min(_SMALL_SCATTER * abs(as_is.values.get(name, 0)), moves.get(name, 0) / 100)
        ]

    @cached_property
    def no_verdict(self) -> dict[Hashable, str]:
        """By output, why no deviation can be given."""
        baseline, as_is = self.whole[self.baseline], self.whole[AS_IS]
        found: dict[Hashable, str] = {}
        if baseline.is_partial and not (as_is.failure or baseline.failure):
            moved = baseline.changes_from(as_is, SHOWN_PERCENT / 100)
            found |= {name: MAYBE_UNREACHED for name in self.outputs if name not in moved}
        if baseline.poor_pairs:
            found |= dict.fromkeys(baseline.changes_from(as_is), POOR_PAIR)
        found |= dict.fromkeys(self._beyond_target, UNREACHED)
        if self._is_passed_by:
            found |= dict.fromkeys(self.outputs, UNREACHED)
        found |= dict.fromkeys(self._unrepeatable(), UNREPEATABLE)
        return {name: found[name] for name in self.outputs if name in found}

    @cached_property
    def _beyond_target(self) -> list[Hashable]:
        runs = self.whole.values()
        return [name for name in self.outputs if any(name in run.beyond_target for run in runs)]

    def points(self, label: str) -> set[Point]:
        run = self.whole[label]
        if not (run.seen and run.seen.watched):
            return set()
        # A function that is not seen, and yet has answers that differ, reads plain attributes such as H.
        return run.seen.points or set(() if self._is_passed_by or run.failure else self.first_states)

    def notes(self) -> list[str]:
        parts = (
            self._on_pairs(),
            self._on_reach(),
            self._on_repeating(),
            self._on_gaps(),
            self._on_methods(),
        )
        return list(dict.fromkeys(note for part in parts for note in part))

    def _withheld(self, reason: str) -> list[Hashable]:
        return [name for name, why in self.no_verdict.items() if why == reason]

    def _on_pairs(self) -> Iterator[str]:
        yield from _by_text((label, pair) for label, run in self.whole.items() for pair in run.poor_pairs)
        if self._withheld(POOR_PAIR):
            yield (
                f"No deviation is given for what {self.baseline} moves, since your own model "
                "may be the better one here. Compare both with measurements."
            )

    def _on_reach(self) -> Iterator[str]:
        if self._is_passed_by:
            yield (
                f"The function does not seem to read {'the target' if self.form == 'target' else 'an object'}"
                ", or it keeps its answer in a cache. No deviation is given, since 0 % would not mean that "
                "the methods agree."
            )
        if strangers := sorted(name for each in self._seen for name in each.strangers):
            effect = f" No deviation is given for {listed(self._beyond_target)}." * bool(self._beyond_target)
            yield (
                f"The function uses a {listed(strangers)} that is no target, and so is not switched.{effect} "
                "To switch every object, leave out the target: impact(function)."
            )
        if REFERENCE in self.whole and (holders := sorted(n for each in self._seen for n in each.holders)):
            yield (
                f"The function uses a {listed(holders)} that holds the target. Its equation of state is "
                "switched only if it is a target itself."
            )
        if any(each.stale for each in self._seen):
            yield "The function reads a state flashed earlier, which no switch reaches. Flash inside it."
        if self.form != "script" and (unmoved := self._withheld(MAYBE_UNREACHED)):
            yield (
                f"No deviation is given for what does not move ({listed(unmoved)}), since it may rest on "
                "something that was not switched."
            )
        if not all(each.watched for each in self._seen):
            yield f"The states that the {self._subject} visits cannot be seen while a profiler runs."
        elif self._succeeded and not (self._is_passed_by or any(map(self.points, self.whole))):
            yield "No state was seen, nor any range checked. What another thread does cannot be seen."

    def _on_repeating(self) -> Iterator[str]:
        first, opening = self.whole[AS_IS], f"The {self._subject} is not repeatable"
        if bool(first.failure) != bool(self.again.failure):
            yield f"{opening}: of two runs as it is, one failed. {first.failure or self.again.failure}"
        if unrepeatable := self._withheld(UNREPEATABLE):
            yield f"{opening}: two runs as it is differ in {listed(unrepeatable)}. Those get no deviation."
        if small := {n: size for n, size in self._scatter.items() if self.no_verdict.get(n) != UNREPEATABLE}:
            sizes = (f"{name} by {size:.2g}" if size > 0 else str(name) for name, size in small.items())
            yield (
                f"{opening}: two runs as it is differ, in {listed(sizes)}. "
                "Differences of that size are not the methods'."
            )

    def _on_gaps(self) -> Iterator[str]:
        runs = self._succeeded
        if self.whole[self.baseline].failure:
            yield f"The baseline, {self.baseline}, failed, so there are no deviations."
        elif self.explained and not {AS_IS, self.explained} <= runs.keys():
            yield f"There are no causes: they need both runs, {AS_IS} and {self.explained}."
        if runs and not self.outputs:
            yield "The script prints no number, and leaves none in a top-level variable. Print its answer."
        finite = {
            label: {n for n, x in run.values.items() if math.isfinite(x)} for label, run in runs.items()
        }
        # A script's variables may hold NaN on purpose.
        names = set().union(*finite.values()) if self.form == "script" else set(self.outputs)
        yield from _by_text(
            (label, f"the {self._subject} gave no finite number for {listed(lacking)}.")
            for label in runs
            if (lacking := [name for name in self.outputs if name in names and name not in finite[label]])
        )

    def _on_methods(self) -> Iterator[str]:
        yield from self.remarks
        as_is = self.whole[AS_IS]
        for label, run in self._succeeded.items():
            if label != AS_IS and not (self._is_passed_by or as_is.failure or run.changes_from(as_is)):
                yield f"{label} changes no output."
        yield from _by_text((label, remark) for label, run in self.whole.items() for remark in run.remarks)
