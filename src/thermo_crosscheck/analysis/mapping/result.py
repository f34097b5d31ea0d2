"""The result of ``deviation_map``."""

import math
from collections import Counter
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ...core import notebook
from ...core.notices import PairWarning, warn
from ...core.ranges import Array, Mask
from ...core.safe_writing import PathLike
from ...core.user_terms import UserTerms
from ...reference.equilibrium.phase_envelope import Boundary
from ...reference.pair_uncertainty import Bearing
from ...reference.system import system
from ..states.models import StateModels
from ..states.outcomes import Evaluation, Outcome, Status
from ..states.pair_bearing import (
    SOUND_REFERENCE,
    FeedState,
    bearings,
    mixture_grade,
    mixture_source,
    no_verdict,
    pair_notes,
    weakest_of,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CONTOURS = (1, 5, 10)
"""In %."""
_SHARES = {"other_phase": Status.OTHER_PHASE, "out_of_range": Status.OUT_OF_RANGE, "failed": Status.FAILED}
_LEGEND = "aape, max_ape and bias are deviations in %. The columns after them are shares of the area, in %."
_FLUID_PHASES, _MOST_FEEDS = ("gas", "liquid", "two-phase"), 400
_LEVELS = ("disputed", "estimate", "reference correlation")


def _where(outcome: Outcome, status: Status) -> Mask:
    return np.array([each is status for each in outcome.statuses])


class DeviationMap:
    """Methods set beside the reference on a grid of temperatures ``T`` and pressures ``P``."""

    terms = UserTerms()
    """The names and units of the figure and the title."""
    _pair: Bearing | None = None

    def __init__(self, models: StateModels, T: Array, P: Array, log_P: bool, evaluation: Evaluation) -> None:
        self.fluid, self.property, self.T, self.P = models.title, models.quantity.name, T, P
        self.grades = models.grades
        """Of CoolProp's models behind the reference."""
        self._kind, self._CASs, self._zs = models.quantity.kind, models.CASs, models.zs
        self._subject = " ".join(filter(None, [models.reference.phase, self._kind.name]))
        self._is_model = len(models.CASs) > 1 and models.reference.quantity.is_transport
        self._notes, self._log_P, self._evaluation = models.notes, log_P, evaluation
        self._states = [each.ravel() for each in np.meshgrid(T, P, indexing="ij")]
        # Each point stands for its cell as it is drawn.
        self._areas = np.outer(np.gradient(T), np.gradient(np.log(P) if log_P else P)).ravel()
        if models.CASs[1:]:
            states = zip(*(each.tolist() for each in self._states), evaluation.phases, strict=True)
            feeds = [FeedState(models.zs, *state) for state in states if state[2] in _FLUID_PHASES]
            self._pair = weakest_of(bearings(models.CASs, feeds[:: 1 + len(feeds) // _MOST_FEEDS]))
            self._notes = [*self._notes, *pair_notes(self._pair)]
            if warning := no_verdict(self._pair):
                warn(warning, PairWarning)

    @cached_property
    def grade(self) -> str:
        """The lowest grade behind the reference. For a mixture it may be that of its weakest pair."""
        if (of_pair := mixture_grade(self._pair, False)) == "poor" or (
            of_pair != SOUND_REFERENCE and not self._is_model
        ):
            return of_pair
        levels = {graded.level for graded in self.grades} | ({"estimate"} if self._is_model else set())
        return next(level for level in _LEVELS if level in levels)

    @cached_property
    def reference(self) -> str:
        """What the reference is, in a few words."""
        if self._is_model:
            return "the model CORRESPONDING_STATES (an estimate)"
        if len(self._CASs) > 1:
            return mixture_source(self._pair if mixture_grade(self._pair, False) != SOUND_REFERENCE else None)
        sources = ", ".join(dict.fromkeys(graded.source for graded in self.grades))
        better = ", ".join({graded.better_method for graded in self.grades if graded.better_method})
        return f"CoolProp ({self.grade}: {sources})" + f", corrected to {better}" * bool(better)

    @cached_property
    def points(self) -> pd.DataFrame:
        """One row a method and state, in SI. ``deviation`` is in %; a row with a ``reason`` has none."""
        reference, (T, P) = self._evaluation.reference, self._states
        frames = [
            pd.DataFrame(
                {
                    "T": T,
                    "P": P,
                    "method": name,
                    "value": outcome.values,
                    "reference": reference,
                    "deviation": outcome.deviations,
                    "reason": outcome.reasons,
                    "difference": outcome.values - reference,
                    "phase": self._evaluation.phases,
                    "status": [status.value for status in outcome.statuses],
                    "flag": outcome.flags,
                }
            )
            for name, outcome in self._evaluation.methods.items()
        ]
        return pd.concat(frames, ignore_index=True)

    def _summary_row(self, outcome: Outcome) -> dict[str, float]:
        judged = ~np.isnan(outcome.deviations)
        counted = ~np.isnan(self._evaluation.reference) & ~_where(outcome, Status.NEAR_ZERO)
        total, size = self._areas[counted].sum(), np.abs(outcome.deviations)

        def share(mask: Mask) -> float:
            return float(100 * self._areas[mask].sum() / total) if total else math.nan

        def mean(values: Array) -> float:
            return (
                float(np.average(values[judged], weights=self._areas[judged])) if judged.any() else math.nan
            )

        return {
            "n": int(judged.sum()),
            "aape": mean(size),
            "max_ape": float(size[judged].max()) if judged.any() else math.nan,
            "bias": mean(outcome.deviations),
            **{f"within_{level}": share(size <= level) for level in CONTOURS},
            **{name: share(_where(outcome, status)) for name, status in _SHARES.items()},
        }

    @cached_property
    def summary(self) -> pd.DataFrame:
        """One row a method. ``within_5`` is the percentage of the area that is within 5 %.

        The area is all of the map where the reference has a value that is not near zero. So a state in the
        wrong phase, or outside a method's range, is in no mean, and is within no contour.
        """
        methods = self._evaluation.methods
        return pd.DataFrame(map(self._summary_row, methods.values()), pd.Index(list(methods), name="method"))

    def _remarks(self, name: str, outcome: Outcome) -> list[str]:
        total, remarks = len(outcome.reasons), []
        for status in _SHARES.values():
            reasons = Counter(
                why for why, each in zip(outcome.reasons, outcome.statuses, strict=True) if each is status
            )
            if reasons:
                reason = reasons.most_common(1)[0][0]
                cause = (
                    "it and the reference disagree on the phase" if status is Status.OTHER_PHASE else reason
                )
                remarks.append(f"{name}: {reasons.total()} of {total} points are in no mean: {cause}.")
        if flags := list(filter(None, outcome.flags)):
            remarks.append(
                f"{name}: {len(flags)} of {total} points are judged, but flagged, as: {flags[-1]}."
            )
        near_zero = _where(outcome, Status.NEAR_ZERO)
        if near_zero.any():
            gaps = np.abs(outcome.values - self._evaluation.reference) * self._kind.shown_per_SI
            overall = gaps[near_zero | ~np.isnan(outcome.deviations)].mean()
            remarks.append(
                f"{name}: at {near_zero.sum()} points the reference is too near zero for a percentage. "
                f"There the difference is at most {gaps[near_zero].max():.2g} {self._kind.shown_unit}; "
                f"over the whole map its mean is {overall:.2g}."
            )
        return remarks

    @cached_property
    def notes(self) -> list[str]:
        """What the reference rests on, and what was left out."""
        notes, reasons = list(self._notes), Counter(filter(None, self._evaluation.reasons))
        if reasons:
            causes = "; ".join(reason for reason, _ in reasons.most_common(2))
            notes.append(f"{reasons.total()} of {len(self._areas)} points have no reference value: {causes}.")
        return notes + [text for pair in self._evaluation.methods.items() for text in self._remarks(*pair)]

    @cached_property
    def boundary(self) -> Boundary:
        """The reference's saturation line or phase envelope, and its critical point."""
        return system(tuple(self._CASs)).envelope(self._zs, max(2 * self.P[-1], 500e5)).joined()

    @property
    def title(self) -> str:
        T, P = self.terms.T.span(self.T[0], self.T[-1], 5), self.terms.P.span(self.P[0], self.P[-1], 5)
        return f"{self.terms.name(self.fluid)}, {self.property}, {T} and {P}: deviation from {self.reference}"

    def figure(self, on_screen: bool = False) -> "Figure":
        """The map, neither shown nor saved."""
        from ...plotting.maps import Panel, draw_map

        shape = len(self.T), len(self.P)
        panels = [
            Panel(
                name,
                outcome.deviations.reshape(shape),
                _where(outcome, Status.OTHER_PHASE).reshape(shape),
                _where(outcome, Status.NEAR_ZERO).reshape(shape),
                _where(outcome, Status.OUT_OF_RANGE).reshape(shape),
                _where(outcome, Status.FAILED).reshape(shape),
                {level: float(self.summary[f"within_{level}"][name]) for level in CONTOURS},
            )
            for name, outcome in self._evaluation.methods.items()
        ]
        phases = np.reshape(self._evaluation.phases, shape)
        heading = f"{self.terms.name(self.fluid)}: {self._subject}", f"Deviation from {self.reference}"
        return draw_map(
            heading, self.T, self.P, self._log_P, phases, panels, self.boundary, on_screen, self.terms
        )

    def plot(self, path: PathLike | None = None) -> "Figure":
        """One panel a method, with contours at 1, 5 and 10 %. With ``path``, the figure is saved."""
        from ...plotting.canvas import save

        return save(self.figure(on_screen=path is None), path)

    def _shown(self) -> pd.DataFrame:
        return self.summary.drop(columns=[name for name in _SHARES if not self.summary[name].any()])

    def __repr__(self) -> str:
        return "\n".join(
            [self.title, self._shown().to_string(float_format="{:.2f}".format), _LEGEND, *self.notes]
        )

    def _repr_html_(self) -> str:
        return notebook.block(
            notebook.heading(self.title),
            notebook.table(self._shown(), "{:.2f}".format),
            notebook.paragraph(_LEGEND),
            notebook.bullets(self.notes),
        )
